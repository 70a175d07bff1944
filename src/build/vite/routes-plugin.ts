import { resolve } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import { routeModulesOf } from '../compiler/check/cold-start.js'
import { BuildError } from '../compiler/diagnostics.js'
import { DevLoop } from './dev-loop.js'
import { RoutesBuild } from './routes-build.js'
import { describeInlining } from './split-check.js'

/** Builds the routes folder, if there is one, for `vite build`, the dev server and Vitest. */
export function routesPlugin(dir: string | false | undefined): Plugin {
  let config: ResolvedConfig
  let routes: RoutesBuild
  let dev: DevLoop | undefined

  return {
    name: 'trieway',
    enforce: 'pre',

    // Last, since Cloudflare's plugin tells which Worker it builds only once it has had this hook.
    configResolved: {
      order: 'post',
      async handler(resolved) {
        config = resolved
        routes = new RoutesBuild(config, dir)
        // Vitest has a dev server too, but a test run must stop at a mistake.
        const isTest = config.plugins.some(({ name }) => name.startsWith('vitest'))
        dev = config.command === 'serve' && !isTest ? new DevLoop(config, routes) : undefined
        await (dev ? dev.start() : routes.run().catch(throwWithoutStack))
      },
    },

    configureServer(server) {
      if (dev) dev.attach(server)
      else server.watcher.add(routes.inputs)
    },

    buildStart() {
      if (config.command !== 'build' || !routes.compilation) return
      for (const path of routes.inputs) this.addWatchFile(path)
    },

    load: (id) => dev?.standInFor(id),

    // Vite waits for this hook before it reloads, so the table is never older than the modules.
    async watchChange(id) {
      const file = resolve(id)
      if (dev) return dev.fileChanged(file)
      if (!routes.isInput(file)) return
      await routes.run().catch((error) => {
        if (config.command === 'build' || !(error instanceof BuildError)) throwWithoutStack(error)
        config.logger.error(error.message)
      })
    },

    hotUpdate(update) {
      return dev?.modulesToUpdate(this.environment, update)
    },

    closeBundle: () => routes.close(),

    generateBundle(_, bundle) {
      const folder = routes.compilation?.folder
      const warning = folder && describeInlining(this, bundle, routeModulesOf(folder))
      if (warning) config.logger.warn(warning)
    },
  }
}

/** Vite prints an error's stack and members, which would bury the diagnostics. */
function throwWithoutStack(error: unknown): never {
  if (!(error instanceof BuildError)) throw error
  for (const key of Object.keys(error)) Object.defineProperty(error, key, { enumerable: false })
  throw Object.assign(error, { stack: error.message })
}
