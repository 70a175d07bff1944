import { join, resolve } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import type { InlineConfig, Plugin, PluginOption, ResolvedConfig } from 'vite'
import { shownPath } from '../diagnostics.js'
import { skim } from '../read/project-files.js'
import { findViteConfig } from '../read/vite-config.js'
import { findWranglerFile } from '../read/wrangler.js'
import { RunError } from './run-error.js'
import { importVite } from './tools.js'

/** A Vite configuration that has been run. */
export interface ViteProject {
  vite: typeof import('vite')
  /** For a production build. Of the plugins, it has those that shape modules. */
  config: InlineConfig & { plugins: Plugin[] }
  /** As Cloudflare's plugin alone resolves it. Absent if that plugin refuses it. */
  resolved: ResolvedConfig | undefined
}

const SETTINGS = [
  'name',
  'enforce',
  'apply',
  'api',
  'config',
  'configEnvironment',
  'configResolved',
] as const
const MODULE_HOOKS = ['resolveId', 'resolveDynamicImport', 'load', 'transform'] as const

/** Runs the Vite configuration that builds the Worker. Beside Wrangler alone, one is for something else. */
export async function loadViteProject(root: string): Promise<ViteProject | undefined> {
  const found = findViteConfig(root)
  const hasPlugin =
    found?.hasCloudflare || skim(join(root, 'package.json')).includes('@cloudflare/vite-plugin')
  if (!found || (!hasPlugin && findWranglerFile(root))) return undefined

  const vite = await importVite(root)
  const mode = 'production'
  try {
    const env = { command: 'build', mode, isSsrBuild: true } as const
    const own = (await vite.loadConfigFromFile(env, found.file, root, 'silent'))?.config ?? {}
    const config = {
      ...own,
      configFile: false,
      mode,
      root: resolve(root, own.root ?? ''),
      logLevel: 'silent',
    } as const
    const plugins = await flatten(own.plugins)
    const isOf = (owner: string, { name }: Plugin): boolean => name?.split(':')[0] === owner
    const cloudflare = plugins.filter((plugin) => isOf('vite-plugin-cloudflare', plugin))
    const others = plugins.filter((each) => !cloudflare.includes(each) && !isOf('trieway', each))
    const resolved = await vite
      .resolveConfig({ ...config, plugins: cloudflare }, 'build', mode, mode)
      .catch(() => undefined)
    return {
      vite,
      config: { ...config, plugins: others.map(withoutOutput) },
      resolved: resolved && { ...resolved, configFile: found.file },
    }
  } catch (error) {
    const cause = stripVTControlCharacters((error as Error).message)
    throw new RunError(`Vite could not load ${shownPath(found.file)}.\n${cause}`)
  }
}

/**
 * Keeps what a plugin does to the settings and to modules. Its other hooks write, delete or upload
 * the real build's files. One that handles modules may need `buildStart` to get ready for that.
 */
function withoutOutput(plugin: Plugin): Plugin {
  const handlesModules = MODULE_HOOKS.some((hook) => plugin[hook])
  const kept = [...SETTINGS, ...(handlesModules ? [...MODULE_HOOKS, 'buildStart' as const] : [])]
  const { applyToEnvironment: applies = () => true } = plugin
  return {
    ...Object.fromEntries(kept.map((key) => [key, plugin[key]])),
    // It may answer with further plugins.
    async applyToEnvironment(environment: Parameters<typeof applies>[0]) {
      const answer = await applies.call(plugin, environment)
      return answer === true || (await flatten(answer)).map(withoutOutput)
    },
  } as Plugin
}

async function flatten(option: PluginOption): Promise<Plugin[]> {
  const value = await option
  if (Array.isArray(value)) return (await Promise.all(value.map(flatten))).flat()
  return value ? [value as Plugin] : []
}
