import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parse as parseJsonc } from 'jsonc-parser'
import { parse as parseToml } from 'smol-toml'
import { Report } from '../diagnostics.js'
import { readText } from './text-file.js'

export interface Assets {
  directory?: string
  html_handling?: string
  not_found_handling?: string
  run_worker_first?: boolean | string[]
}

export interface WranglerConfig {
  file: string
  main?: string
  build?: { command?: string }
  assets?: Assets
  env?: Record<string, { assets?: Assets }>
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
