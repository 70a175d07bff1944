// Cloudflare's plugin keeps its options to itself, and states the outcome in one place only: the
// wrangler.json that it adds to each Worker's bundle. So it is asked for that file ahead of time.
import { join, resolve } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import type { Deployment } from '../compiler/read/deployment.js'
import type { WranglerConfig } from '../compiler/read/wrangler.js'

/** The plugin that adds the file, from release 1.13.19 at the latest. */
const EMITTER = 'vite-plugin-cloudflare:output-config'
/** This one also changes its own settings as it does so, which would break a dev server. */
const EARLIER_EMITTER = 'vite-plugin-cloudflare'

interface OutputConfig extends Omit<WranglerConfig, 'file'> {
  configPath?: string
  targetEnvironment?: string
}

/**
 * The settings of the Worker that Cloudflare's plugin builds in a Vite environment, with
 * `CLOUDFLARE_ENV` and the plugin's options applied. Only the entry Worker has `assets`. `main` is
 * an absolute path, unless it is a name for Vite to resolve. The earliest time to ask is a
 * `configResolved` hook with `order: 'post'`.
 */
export function builtWorkerOf(
  config: ResolvedConfig,
  environmentName: string,
): WranglerConfig | undefined {
  // The plugin adds the Worker's main module after the project's own entries.
  const main = [config.environments[environmentName]?.optimizeDeps.entries].flat().at(-1)
  if (!main) return undefined
  const output = outputConfigOf(config, environmentName, main)
  if (!output?.main) return undefined
  const { configPath, targetEnvironment, assets, ...settings } = output
  return {
    ...settings,
    file: resolve(configPath ?? config.configFile ?? join(config.root, 'package.json')),
    environment: targetEnvironment ?? process.env.CLOUDFLARE_ENV,
    viteEnvironment: environmentName,
    main,
    // The directory is the client's output, which holds an earlier build or nothing.
    assets: assets && { ...assets, directory: undefined },
  }
}

/** Every Worker that Cloudflare's plugin builds in this run, if it tells of any. */
export function builtDeploymentOf(config: ResolvedConfig): Deployment | undefined {
  const workers = Object.keys(config.environments)
    .flatMap((name) => builtWorkerOf(config, name) ?? [])
    .sort((a, b) => Number(!a.assets) - Number(!b.assets))
  const vite = { hasCloudflare: true, hasTrieway: true, publicDir: config.publicDir || undefined }
  return workers.length
    ? { root: resolve(config.root), workers, alternatives: [], vite }
    : undefined
}

function outputConfigOf(
  config: ResolvedConfig,
  name: string,
  main: string,
): OutputConfig | undefined {
  const emitters = config.command === 'build' ? [EMITTER, EARLIER_EMITTER] : [EMITTER]
  const hook = config.plugins.find(
    (plugin: Plugin) => emitters.includes(plugin.name) && plugin.generateBundle,
  )?.generateBundle
  const generateBundle = typeof hook === 'object' ? hook.handler : hook
  const files = new Map<string, string>()
  const context = {
    environment: { name, config: { ...config, ...config.environments[name] } },
    emitFile: ({ fileName, source }: { fileName: string; source: string }) =>
      files.set(fileName, source),
  }
  // Earlier releases keep the chunk's name as `main`, so it is the name that is there already.
  const bundle = { [main]: { type: 'chunk', isEntry: true, name: 'index', fileName: main } }
  const level = process.env.WRANGLER_LOG
  // Wrangler would say each time which .dev.vars it has read.
  process.env.WRANGLER_LOG = 'error'
  try {
    const pending = generateBundle?.call(context as never, {} as never, bundle as never, false)
    Promise.resolve(pending).catch(() => {})
    return JSON.parse(files.get('wrangler.json') ?? '')
  } catch {
    return undefined
  } finally {
    if (level === undefined) delete process.env.WRANGLER_LOG
    else process.env.WRANGLER_LOG = level
  }
}
