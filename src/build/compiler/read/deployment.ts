import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { type Report, startOf } from '../diagnostics.js'
import { chosenEnvironment } from './dev-vars.js'
import { projectFolderOf } from './project-files.js'
import { findViteConfig, readConfigPath, type ViteConfig } from './vite-config.js'
import {
  findWranglerFile,
  inEnvironment,
  readWranglerConfig,
  type WranglerConfig,
} from './wrangler.js'

/** Which Workers a project builds, and with what. */
export interface Deployment {
  root: string
  /** The Workers of the chosen Wrangler environment, the entry Worker first. */
  workers: WranglerConfig[]
  /** The entry Worker in every environment that may yet be chosen. */
  alternatives: WranglerConfig[]
  vite: Omit<ViteConfig, 'file'> | undefined
}

/** The plugin's order of preference, which is not Wrangler's. */
const PLUGIN_CONFIG_NAMES = ['wrangler.jsonc', 'wrangler.json', 'wrangler.toml']

/** The folder from which the tools run. */
export function deploymentRootOf(folder: string): string {
  const file = findWranglerFile(folder)
  return file ? dirname(file) : projectFolderOf(folder)
}

/** What the files around a folder say, without running any. It warns of what they leave open. */
export function readDeployment(folder: string, report: Report): Deployment {
  const root = deploymentRootOf(folder)
  const vite = findViteConfig(root)
  const file = vite?.hasCloudflare ? pluginConfigFileOf(vite, report) : findWranglerFile(root)
  if (!file) return { root, workers: [], alternatives: [], vite }

  const config = readWranglerConfig(file, report)
  const names = Object.keys(config.env ?? {})
  const chosen = chosenEnvironment(root)
  if (chosen && names.length && !names.includes(chosen)) {
    report.warn(
      startOf(file),
      `CLOUDFLARE_ENV names the environment ${chosen}, which is not here, so the top level is read instead.`,
      `Set it to one of: ${names.join(', ')}.`,
    )
  }
  const alternatives = [undefined, ...names].map((name) => inEnvironment(config, name))
  return { root, workers: [inEnvironment(config, chosen)], alternatives, vite }
}

function pluginConfigFileOf({ file }: ViteConfig, report: Report): string | undefined {
  const root = dirname(file)
  const path = readConfigPath(file, report) ?? process.env.CLOUDFLARE_VITE_WRANGLER_CONFIG_PATH
  return path
    ? resolve(root, path)
    : PLUGIN_CONFIG_NAMES.map((name) => join(root, name)).find(existsSync)
}
