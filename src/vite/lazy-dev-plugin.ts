import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'
import { quote } from '../compiler/output/code.js'
import { withSlashes } from '../compiler/read/scan.js'
import { buildsWorker } from './routes-build.js'

const CHECKED = '\0trieway:checked-lazy'
const CHECK = withSlashes(fileURLToPath(new URL('../lazy/dev-check.js', import.meta.url)))
/** Settles once the Worker's entry has run, since a sub-app may count on what that sets up. */
const START = `(globalThis[Symbol.for('trieway.start')] ??= Promise.withResolvers())`

/** Under `vite dev`, gives the project a `lazy()` that checks its `paths` as the Worker starts. */
export function lazyDevPlugin(): Plugin {
  return {
    name: 'trieway:lazy-dev',
    enforce: 'pre',
    apply: (_, { command, mode }) => command === 'serve' && mode !== 'test',
    applyToEnvironment: (environment) =>
      environment.config.consumer === 'server' && buildsWorker(environment.getTopLevelConfig()),

    resolveId(id, importer, options) {
      // Vite's scan for packages to bundle ahead has to find the real one.
      const isScan = (options as { scan?: boolean }).scan
      return id === 'trieway' && importer !== CHECKED && !isScan ? CHECKED : undefined
    },

    load(id) {
      if (id !== CHECKED) return undefined
      return `import { lazy as plain } from 'trieway'
        import { withCheck } from ${quote(CHECK)}
        export * from 'trieway'
        export const lazy = withCheck(plain, ${START}.promise, ${quote(this.environment.config.root)})`
    },

    transform(code, id) {
      // Cloudflare's plugin puts the Worker's `main` here, whichever configuration names it.
      const isEntry = [this.environment.config.optimizeDeps.entries].flat().includes(id)
      // No line moves, so the source map stays as it is.
      return isEntry ? { code: `${code}\n;${START}.resolve()`, map: null } : undefined
    },
  }
}
