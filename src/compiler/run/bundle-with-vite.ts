import { existsSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import type { EnvironmentOptions, Plugin, PluginOption } from 'vite'
import { specifierOf } from '../output/code.js'
import type { Project } from './project.js'
import { RunError } from './run-error.js'
import { importVite } from './tools.js'

const CONFIG_NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((end) => `vite.config.${end}`)

/** What Cloudflare's plugin uploads as modules of their own. */
const WORKER_MODULE = /\.(wasm(\?module)?|bin|txt|html|sql)$/
const DEPENDENCY = /[\\/]node_modules[\\/].*\.[cm]?js$/

/** How Vite is to build. A build that is under way knows more than its files say. */
export interface ViteSetUp {
  configFile: string
  mode?: string
  /** These go ahead of the project's own. */
  plugins?: Plugin[]
}

/** The Vite configuration that builds the Worker. Beside Wrangler alone, one is for something else. */
export function viteConfigOf({ root, settings }: Project): string | undefined {
  const file = CONFIG_NAMES.map((name) => join(root, name)).find(existsSync)
  const namesPlugin = (path: string): boolean =>
    existsSync(path) && readFileSync(path, 'utf8').includes('@cloudflare/vite-plugin')
  return file && (!settings || [file, join(root, 'package.json')].some(namesPlugin))
    ? file
    : undefined
}

/**
 * Builds the project's own code with its Vite aliases, defines and plugins, and gives the path of
 * the result. Cloudflare's plugin is left out, since it would redirect `wrangler deploy` to this
 * build. What it does for dependencies, Node's modules and Wasm is left for Wrangler to do next.
 */
export async function bundleWithVite(
  root: string,
  { configFile, mode = 'production', plugins: extra = [] }: ViteSetUp,
  entry: string,
): Promise<string> {
  const vite = await importVite(root)
  const outDir = join(dirname(entry), 'vite')
  try {
    const env = { command: 'build', mode, isSsrBuild: true } as const
    const { config = {} } = (await vite.loadConfigFromFile(env, configFile, root, 'silent')) ?? {}
    const name = Object.keys(config.environments ?? {}).find((each) => each !== 'client') ?? 'ssr'
    const plugins = (await flatten(config.plugins)).filter(
      (plugin) => !/^(trieway|vite-plugin-cloudflare)(:|$)/.test(plugin.name),
    )
    const builder = await vite.createBuilder({
      ...config,
      configFile: false,
      mode,
      root: config.root ?? root,
      logLevel: 'silent',
      builder: {},
      plugins: [leaveToWrangler(outDir), ...extra, ...plugins],
      environments: { [name]: workerEnvironment(config.environments?.[name], entry, outDir) },
      build: {},
    })
    await builder.build(builder.environments[name] as never)
  } catch (error) {
    throw new RunError(
      `Vite could not build the modules.\n${stripVTControlCharacters((error as Error).message)}`,
    )
  }
  return join(outDir, 'entry.js')
}

async function flatten(option: PluginOption): Promise<Plugin[]> {
  const value = await option
  if (Array.isArray(value)) return (await Promise.all(value.map(flatten))).flat()
  return value ? [value as Plugin] : []
}

function workerEnvironment(
  own: EnvironmentOptions | undefined,
  entry: string,
  outDir: string,
): EnvironmentOptions {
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
    build: {
      ssr: true,
      outDir,
      target: 'esnext',
      minify: false,
      copyPublicDir: false,
      rollupOptions: {
        input: entry,
        preserveEntrySignatures: 'strict',
        // One flat folder, so that a path to a file outside is the same from every chunk.
        output: { format: 'es', entryFileNames: 'entry.js', chunkFileNames: '[hash].js' },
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
