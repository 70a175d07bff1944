import { basename, resolve, sep } from 'node:path'
import type { Logger, Plugin, ViteDevServer } from 'vite'
import { compile, emit } from './compiler/build.js'
import { BuildError, formatDiagnostic } from './compiler/diagnostics.js'

export interface TriewayOptions {
  /** The routes folder, from Vite's root. Default: `routes`. */
  dir?: string
}

/** Builds the routes before Vite or Vitest starts, and again on each change. */
export function trieway({ dir = 'routes' }: TriewayOptions = {}): Plugin {
  let root: string
  let logger: Logger
  let server: ViteDevServer | undefined
  let watched: string[] = []

  const rebuild = async (): Promise<void> => {
    const compilation = compile(root)
    watched = [root, ...compilation.folder.dependencies]
    await emit(compilation, {})
    for (const warning of compilation.warnings) logger.warn(formatDiagnostic(warning))
  }

  return {
    name: 'trieway',
    enforce: 'pre',

    async configResolved(config) {
      root = resolve(config.root, dir)
      logger = config.logger
      await rebuild()
    },

    configureServer(devServer) {
      server = devServer
      server.watcher.add(root)
    },

    buildStart() {
      if (!server) for (const path of watched) this.addWatchFile(path)
    },

    // Vite waits for this hook before it reloads, so the table is never older than the modules.
    async watchChange(id) {
      const file = resolve(id)
      const isInput = watched.some((path) => file === path || file.startsWith(path + sep))
      if (!isInput || basename(file).startsWith('_compiled.')) return
      try {
        await rebuild()
      } catch (error) {
        if (!(error instanceof BuildError) || !server) throw error
        logger.error(error.message)
        server.ws.send({
          type: 'error',
          err: { message: error.message, stack: '', plugin: 'trieway' },
        })
      }
    },
  }
}

export default trieway
