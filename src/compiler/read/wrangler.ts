import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parse as parseJsonc } from 'jsonc-parser'
import { parse as parseToml } from 'smol-toml'
import { type Place, Report, startOf } from '../diagnostics.js'
import { readText } from './text-file.js'

export interface Assets {
  directory?: string
  html_handling?: string
  not_found_handling?: string
  run_worker_first?: boolean | string[]
}

/** What an environment may set for itself. It inherits the rest from the top level. */
export interface WranglerSettings {
  main?: string
  assets?: Assets
  compatibility_date?: string
  compatibility_flags?: string[]
}

export interface WranglerConfig extends WranglerSettings {
  file: string
  /** The Wrangler environment whose settings these are, unless they are the top level's. */
  environment?: string
  name?: string
  build?: { command?: string }
  no_bundle?: boolean
  find_additional_modules?: boolean
  env?: Record<string, WranglerSettings | undefined>
}

/** In Wrangler's own order of preference. */
export const CONFIG_NAMES = ['wrangler.json', 'wrangler.jsonc', 'wrangler.toml']

/** The nearest Wrangler configuration within the package. A broken one is Wrangler's to report. */
export function findWranglerConfig(folder: string): WranglerConfig | undefined {
  const file = CONFIG_NAMES.map((name) => join(folder, name)).find(existsSync)
  if (!file) {
    const isTop = existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    return isTop ? undefined : findWranglerConfig(dirname(folder))
  }
  try {
    const text = readText(file, new Report()) ?? ''
    return { ...(file.endsWith('.toml') ? parseToml(text) : parseJsonc(text)), file }
  } catch {
    return { file }
  }
}

/** The Worker of one environment. Wrangler takes the top level for a name that it does not find. */
export function inEnvironment({ env, ...top }: WranglerConfig, name = ''): WranglerConfig {
  const own = env?.[name]
  return own ? { ...top, ...own, environment: name } : top
}

/** Every Worker that a configuration describes, the top level's first. */
export function environmentsOf(config: WranglerConfig): WranglerConfig[] {
  return ['', ...Object.keys(config.env ?? {})].map((name) => inEnvironment(config, name))
}

/** The absolute path of the Worker's entry module. */
export function entryOf(config: WranglerConfig | undefined): string | undefined {
  return typeof config?.main === 'string' ? resolve(dirname(config.file), config.main) : undefined
}

/** Where the configuration first holds this text outside a comment line. */
export function placeInConfig({ file }: WranglerConfig, text: string): Place {
  const lines = (readText(file, new Report()) ?? '').split(/\r\n?|\n/)
  const index = lines.findIndex((line) => line.includes(text) && !/^\s*(#|\/\/)/.test(line))
  const column = lines[index]?.indexOf(text)
  return column === undefined ? startOf(file) : { file, line: index + 1, column: column + 1 }
}
