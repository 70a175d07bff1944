import { isAbsolute } from 'node:path'
import type { Rollup } from 'vite'
import { chunksOf, modulesIn, startupChunksOf } from './chunks.js'

export type Context = Pick<Rollup.PluginContext, 'getModuleIds' | 'getModuleInfo' | 'resolve'>

/** Whether an id stands for a file, and not for a plugin's virtual module or a built-in one. */
export function isFile(id: string): boolean {
  return isAbsolute(id) && !id.includes('?commonjs-')
}

/** These modules, and all that their static imports lead to, or all that lead to them. */
export function reach(
  context: Context,
  ids: Iterable<string>,
  way: 'importedIds' | 'importers' = 'importedIds',
): Set<string> {
  const found = new Set(ids)
  for (const id of found) for (const next of context.getModuleInfo(id)?.[way] ?? []) found.add(next)
  return found
}

/** The modules of a built Worker: which of them start-up runs, and by which imports. */
export class Graph {
  readonly context: Context
  /** The module that the Wrangler configuration calls `main`. */
  readonly entry: string
  readonly atStart: Map<string, Rollup.RenderedModule>
  readonly uploaded: Map<string, Rollup.RenderedModule>
  readonly #importers = new Map<string, string>()

  constructor(context: Context, bundle: Rollup.OutputBundle, entry: string) {
    this.context = context
    this.entry = entry
    this.atStart = modulesIn(startupChunksOf(bundle))
    this.uploaded = modulesIn(chunksOf(bundle))
    this.#findImporters()
  }

  /** The files from the entry to a module. It is empty where no import leads there. */
  chainTo(id: string): string[] {
    if (id !== this.entry && !this.#importers.has(id)) return []
    const chain: string[] = []
    for (let at: string | undefined = id; at; at = this.#importers.get(at)) chain.unshift(at)
    return chain.filter(isFile)
  }

  /** The shortest ways. Code that is left out or loads later explains little, so it counts as far. */
  #findImporters(): void {
    const LATER = 1e6
    const stepTo = (id: string): number =>
      this.atStart.has(id) || !isFile(id) ? 1 : this.uploaded.has(id) ? LATER : 3
    const distances = new Map([[this.entry, 0]])
    const pending = new Set([this.entry])
    for (const id of pending) {
      pending.delete(id)
      const info = this.context.getModuleInfo(id)
      const steps = [
        ...(info?.importedIds ?? []).map((next) => [next, stepTo(next)] as const),
        ...(info?.dynamicallyImportedIds ?? []).map((next) => [next, LATER ** 2] as const),
      ]
      for (const [next, step] of steps) {
        const distance = (distances.get(id) as number) + step
        if (distance >= (distances.get(next) ?? Infinity)) continue
        distances.set(next, distance)
        this.#importers.set(next, id)
        pending.add(next)
      }
    }
  }
}
