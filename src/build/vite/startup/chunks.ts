import type { Rollup } from 'vite'

export function chunksOf(bundle: Rollup.OutputBundle): Rollup.OutputChunk[] {
  return Object.values(bundle).filter((file) => file.type === 'chunk')
}

/** A plugin can emit further entries, as `defer` does. The runtime starts at none of those. */
export function entryChunkOf(bundle: Rollup.OutputBundle): Rollup.OutputChunk | undefined {
  const entries = chunksOf(bundle).filter(
    ({ isEntry, facadeModuleId }) => isEntry && !facadeModuleId?.startsWith('\0trieway:defer'),
  )
  // Cloudflare's plugin gives the Worker's entry this name.
  return entries.find(({ name }) => name === 'index') ?? entries[0]
}

/** The Worker's entry chunk, and what that imports statically. */
export function startupChunksOf(bundle: Rollup.OutputBundle): Rollup.OutputChunk[] {
  const entry = entryChunkOf(bundle)
  const found = new Set(entry ? [entry] : [])
  for (const chunk of found) {
    for (const name of chunk.imports) {
      if (bundle[name]?.type === 'chunk') found.add(bundle[name])
    }
  }
  return [...found]
}

/** The modules of which tree-shaking has left any code in these chunks. */
export function modulesIn(chunks: Rollup.OutputChunk[]): Map<string, Rollup.RenderedModule> {
  const modules = chunks.flatMap((chunk) => Object.entries(chunk.modules))
  return new Map(modules.filter(([, { renderedLength }]) => renderedLength > 0))
}
