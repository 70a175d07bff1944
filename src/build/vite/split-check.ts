import { resolve } from 'node:path'
import type { Rollup } from 'vite'
import { SPLITTING_GUIDE } from '../compiler/check/cold-start.js'
import { startupChunksOf } from './startup/chunks.js'

/** Says so if the bundler has put modules that are only ever loaded by `import()` in the entry. */
export function describeInlining(
  context: Pick<Rollup.PluginContext, 'getModuleInfo'>,
  bundle: Rollup.OutputBundle,
  routeModules: ReadonlySet<string>,
): string | undefined {
  // A module that something imports directly has a warning of its own, with a place.
  const inlined = startupChunksOf(bundle)
    .flatMap(({ moduleIds }) => moduleIds)
    .filter((id) => routeModules.has(resolve(id)) && !context.getModuleInfo(id)?.importers.length)
  if (!inlined.length) return undefined
  return (
    `warning: The bundler put ${inlined.length} of ${routeModules.size} route modules in the files that are compiled at each cold start.\n` +
    `  Remove inlineDynamicImports, codeSplitting or manualChunks from Vite's output options. See ${SPLITTING_GUIDE}`
  )
}
