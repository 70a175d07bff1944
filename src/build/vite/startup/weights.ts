import type { Rollup } from 'vite'
import { shownPath } from '../../compiler/diagnostics.js'
import { Manifests } from '../owners.js'
import { chunksOf, modulesIn, startupChunksOf } from './chunks.js'
import { isFile } from './graph.js'

/** How Cloudflare's plugin writes the import of a Wasm, text or data file. */
const OTHER_MODULE = /^__CLOUDFLARE_MODULE__[A-Za-z]+__(.*)__CLOUDFLARE_MODULE__$/

/** A package, or one of the project's own modules. */
export interface Part {
  name: string
  bytes: number
  /** Its heaviest module. */
  id: string
}

export interface Weights {
  total: number
  /** The heaviest comes first. */
  parts: Part[]
}

/** Weighs the files that start-up compiles, which on the old module registry is all of them. */
export function weigh(bundle: Rollup.OutputBundle, entry: string, compilesAll: boolean): Weights {
  const files = new Map<string, number>()
  const modules = new Map<string, number>()
  for (const chunk of compilesAll ? chunksOf(bundle) : startupChunksOf(bundle)) {
    const bytes = Buffer.byteLength(chunk.code)
    files.set(chunk.fileName, bytes)
    // A bundler knows a module's size only before minifying, so each gets its share of the file.
    const lengths = [...modulesIn([chunk])].map(([id, each]) => [id, each.renderedLength] as const)
    const sum = lengths.reduce((sum, [, length]) => sum + length, 0)
    for (const [id, length] of lengths) modules.set(id, (bytes * length) / sum)

    for (const id of [...chunk.imports, ...(compilesAll ? chunk.dynamicImports : [])]) {
      const asset = assetFor(id, bundle)
      if (!asset) continue
      files.set(asset.fileName, Buffer.byteLength(asset.source))
      modules.set(id, Buffer.byteLength(asset.source))
    }
  }
  const total = [...files.values()].reduce((sum, bytes) => sum + bytes, 0)
  return { total, parts: partsOf(modules, entry) }
}

/** The file behind such an import. Any other id stays as it is. */
export function assetPathOf(id: string): string {
  return OTHER_MODULE.exec(id)?.[1] ?? id
}

function assetFor(id: string, bundle: Rollup.OutputBundle): Rollup.OutputAsset | undefined {
  if (!OTHER_MODULE.test(id)) return undefined
  return Object.values(bundle)
    .filter((file) => file.type === 'asset')
    .find(({ originalFileNames }) => originalFileNames.includes(assetPathOf(id)))
}

function partsOf(modules: Map<string, number>, entry: string): Part[] {
  const manifests = new Manifests()
  const parts = new Map<string, Part>()
  for (const [id, bytes] of [...modules].sort((a, b) => b[1] - a[1])) {
    const file = assetPathOf(id)
    if (!isFile(file)) continue
    const owner = manifests.nameOf(file)
    const isOwn = typeof owner !== 'string' || owner === manifests.nameOf(entry)
    const name = isOwn ? shownPath(file) : owner
    const part = parts.get(name) ?? { name, bytes: 0, id }
    parts.set(name, { ...part, bytes: part.bytes + bytes })
  }
  return [...parts.values()].sort((a, b) => b.bytes - a.bytes)
}
