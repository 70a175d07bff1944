import { writeFile } from 'node:fs/promises'
import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import type { BuildEnvironmentOptions, EnvironmentOptions, Plugin, Rollup } from 'vite'
import { specifierOf } from '../output/code.js'
import { RunError } from './run-error.js'
import type { ViteProject } from './vite-project.js'

const BUILT_ENTRY = 'built.js'

/** What Cloudflare's plugin uploads as modules of their own. */
const WORKER_MODULE = /\.(wasm(\?module)?|bin|txt|html|sql)$/
const DEPENDENCY = /[\\/]node_modules[\\/].*\.[cm]?js$/

/**
 * Builds the project's own code with its Vite aliases, defines and plugins, and gives the path of
 * the result. Cloudflare's plugin is left out, since it would redirect `wrangler deploy` to this
 * build. What it does for dependencies, Node's modules and Wasm is left for Wrangler to do next.
 */
export async function bundleWithVite(
  { vite, config }: ViteProject,
  environmentName: string | undefined,
  entry: string,
): Promise<string> {
  const outDir = dirname(entry)
  const name =
    environmentName ??
    Object.keys(config.environments ?? {}).find((each) => each !== 'client') ??
    'ssr'
  try {
    const builder = await vite.createBuilder({
      ...config,
      builder: {},
      plugins: [leaveToWrangler(outDir), ...config.plugins, buildInMemory(name, entry)],
      environments: { [name]: workerEnvironment(config.environments?.[name]) },
      build: {},
    })
    const { output } = (await builder.build(
      builder.environments[name] as never,
    )) as Rollup.RollupOutput
    for (const file of output) {
      if (file.type === 'chunk') await writeFile(join(outDir, file.fileName), file.code)
    }
  } catch (error) {
    throw new RunError(
      `Vite could not build the modules.\n${stripVTControlCharacters((error as Error).message)}`,
    )
  }
  return join(outDir, BUILT_ENTRY)
}

function workerEnvironment(own: EnvironmentOptions | undefined): EnvironmentOptions {
  return {
    consumer: 'server',
    define: own?.define,
    keepProcessEnv: true,
    resolve: {
      conditions: [
        'workerd',
        'worker',
        'module',
        'browser',
        'production',
        ...(own?.resolve?.conditions ?? []),
      ],
      noExternal: true,
    },
  }
}

/** Has the last word on the build's options, since a plugin may name a folder of its own to empty. */
function buildInMemory(name: string, entry: string): Plugin {
  const build: BuildEnvironmentOptions = {
    ssr: true,
    write: false,
    target: 'esnext',
    minify: false,
    rollupOptions: {
      input: entry,
      // Rolldown would otherwise import node:module, which a Worker may lack. Rollup ignores it.
      platform: 'neutral',
      preserveEntrySignatures: 'strict',
      // One flat folder, so that a path to a file outside is the same from every chunk.
      output: { format: 'es', entryFileNames: BUILT_ENTRY, chunkFileNames: '[hash].js' },
    },
  }
  return {
    name: 'trieway:build-in-memory',
    enforce: 'post',
    configEnvironment: {
      order: 'post',
      handler(each, options) {
        if (each === name) options.build = build
      },
    },
  }
}

function leaveToWrangler(outDir: string): Plugin {
  return {
    name: 'trieway:leave-to-wrangler',
    enforce: 'pre',
    async resolveId(source, importer, options) {
      if (/^(cloudflare|node):/.test(source) || isBuiltin(source))
        return { id: source, external: true }
      const resolved = await this.resolve(source, importer, { ...options, skipSelf: true })
      if (!importer || !resolved || !isAbsolute(resolved.id)) return resolved
      const { id } = resolved
      if (!WORKER_MODULE.test(id) && !DEPENDENCY.test(id)) return resolved
      return { id: specifierOf(outDir, id.replace(/\?module$/, '')), external: 'absolute' }
    },
  }
}
