// What can be written only once the bundler has made its files.
import { posix } from 'node:path'
import MagicString from 'magic-string'
import type { Rollup } from 'vite'
import { quote } from '../../compiler/output/code.js'
import { CHUNK } from './emit.js'

type Chunks = Record<string, Rollup.RenderedChunk>

/** `order` has the modules with side effects that load with this chunk, if their order is at risk. */
export function finishChunk(
  code: string,
  chunk: Rollup.RenderedChunk,
  chunks: Chunks,
  order: string[],
  fileOf: (reference: string) => string,
): Rollup.SourceDescription | undefined {
  const pathTo = (file: string): string =>
    quote(`./${posix.relative(posix.dirname(chunk.fileName), file)}`)
  const text = new MagicString(code)
  for (const found of code.matchAll(new RegExp(`(['"\`])${CHUNK}(.+?)\\1`, 'g'))) {
    text.update(found.index, found.index + found[0].length, pathTo(fileOf(found[2] as string)))
  }
  // Rolldown sorts only a file's direct imports, so one of them can overtake what another imports.
  for (const file of filesInOrder(chunk, chunks, order))
    text.appendLeft(0, `import ${pathTo(file)};`)
  if (!text.hasChanged()) return undefined
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }).toString() }
}

function filesInOrder(chunk: Rollup.RenderedChunk, chunks: Chunks, order: string[]): Set<string> {
  if (!order.length) return new Set()
  const imported = new Set(chunk.imports)
  const fileOf = new Map<string, string>()
  for (const file of imported) {
    if (file === chunk.fileName) continue
    for (const each of chunks[file]?.imports ?? []) imported.add(each)
    for (const id of chunks[file]?.moduleIds ?? []) fileOf.set(id, file)
  }
  return new Set(order.flatMap((id) => fileOf.get(id) ?? []))
}
