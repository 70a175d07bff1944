import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'
import { quote } from '../compiler/output/code.js'
import { withSlashes } from '../compiler/read/scan.js'
import { buildsWorker } from './routes-build.js'

const DEV_ENTRY = '\0trieway:dev-entry'
const fileAt = (path: string): string =>
  quote(withSlashes(fileURLToPath(new URL(path, import.meta.url))))
/** Settles once the Worker's entry has run, since a sub-app may count on what that sets up. */
const START = `(globalThis[Symbol.for('trieway.start')] ??= Promise.withResolvers())`

/**
 * Under `vite dev`, stands in for the entry of `trieway`. There, `lazy()` checks its `paths` as the
 * Worker starts, and a 500 shows its cause.
 */
export function devEntryPlugin(): Plugin {
  return {
    name: 'trieway:dev-entry',
    enforce: 'pre',
    apply: (_, { command, mode }) => command === 'serve' && mode !== 'test',
    applyToEnvironment: (environment) =>
      environment.config.consumer === 'server' && buildsWorker(environment.getTopLevelConfig()),

    resolveId(id, importer, options) {
      // Vite's scan for packages to bundle ahead has to find the real one.
      const isScan = (options as { scan?: boolean }).scan
      return id === 'trieway' && importer !== DEV_ENTRY && !isScan ? DEV_ENTRY : undefined
    },

    load(id) {
      if (id !== DEV_ENTRY) return undefined
      return `import * as plain from 'trieway'
        import { withCauses } from ${fileAt('../../runtime/failure/dev-page.js')}
        import { withCheck } from ${fileAt('../../runtime/lazy/dev-check.js')}
        export * from 'trieway'
        export const createApp = withCauses(plain.createApp)
        export const dispatcher = withCauses(plain.dispatcher)
        export const lazy = withCheck(plain.lazy, ${START}.promise, ${quote(this.environment.config.root)})`
    },

    transform(code, id) {
      // Cloudflare's plugin puts the Worker's `main` here, whichever configuration names it.
      const isEntry = [this.environment.config.optimizeDeps.entries].flat().includes(id)
      // No line moves, so the source map stays as it is.
      return isEntry ? { code: `${code}\n;${START}.resolve()`, map: null } : undefined
    },
  }
}
