// Whose a module is, and what its package.json says about it.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, isAbsolute, join } from 'node:path'
import picomatch from 'picomatch'
import { remember } from '../compiler/module/remember.js'
import { pathFrom } from '../compiler/output/code.js'

interface Manifest {
  folder: string
  name?: unknown
  type?: unknown
  sideEffects?: unknown
}

/** Every request needs these two, so they never wait. */
export const ALWAYS_NEEDED: string[] = ['hono', 'trieway']

/** The file behind a module's id. A virtual module has none. */
export function fileOf(id: string): string | undefined {
  const file = id.replace(/^\0|\?.*/g, '')
  return isAbsolute(file) ? file : undefined
}

/** The installed package that holds a module. A linked workspace package is the project's own. */
export function packageOf(id: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(fileOf(id) ?? '')?.[1]
}

/** The nearest package.json, which is the one that a bundler asks about side effects. */
export function manifestFileOf(path: string): string | undefined {
  const folder = dirname(path)
  const file = join(folder, 'package.json')
  if (existsSync(file)) return file
  return folder === path ? undefined : manifestFileOf(folder)
}

/** Reads each package.json once, so it serves for one build. */
export class Manifests {
  readonly #byFolder = new Map<string, Manifest | undefined>()

  /** Only a statement in the nearest package.json can clear a module. */
  mayHaveSideEffects(id: string): boolean {
    const file = fileOf(id)
    const { folder = '', sideEffects } = this.#around(id) ?? {}
    if (!file || !Array.isArray(sideEffects)) return sideEffects !== false
    return sideEffects.some((glob) => {
      if (typeof glob !== 'string' || !glob) return true
      // As bundlers read it, a pattern without a slash holds in every folder.
      const pattern = glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`
      return picomatch.isMatch(pathFrom(folder, file), pattern, { dot: true })
    })
  }

  /** The name by which `except` knows a module. */
  nameOf(id: string): unknown {
    return packageOf(id) ?? this.#around(id)?.name
  }

  /** Whether Node would take the file for an ES module. Its view of CommonJS depends on that. */
  isNodeModule(id: string): boolean {
    return /\.m[jt]s$/.test(fileOf(id) ?? '') || this.#around(id)?.type === 'module'
  }

  #around(id: string): Manifest | undefined {
    const file = fileOf(id)
    if (!file) return undefined
    return remember(this.#byFolder, dirname(file), () => {
      const manifest = manifestFileOf(file)
      return manifest ? { ...readJson(manifest), folder: dirname(manifest) } : undefined
    })
  }
}

/** A broken file states nothing, and is the bundler's to report. */
function readJson(file: string): object {
  try {
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''))
  } catch {
    return {}
  }
}
