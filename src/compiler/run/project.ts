import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseEnv } from 'node:util'
import { findWranglerConfig } from '../read/wrangler.js'

/** The keys of a Wrangler configuration that bear on how a module is bundled and loaded. */
export interface WorkerSettings {
  compatibility_date?: string
  compatibility_flags?: string[]
  alias?: Record<string, string>
  define?: Record<string, string>
  rules?: unknown[]
  tsconfig?: string
  jsx_factory?: string
  jsx_fragment?: string
  vars?: Record<string, unknown>
  kv_namespaces?: { binding: string }[]
  d1_databases?: { binding: string }[]
  r2_buckets?: { binding: string }[]
}

export interface Project {
  root: string
  /** Absent if the project has no Wrangler configuration. */
  settings: WorkerSettings | undefined
}

/** The project around a folder, in the environment that `CLOUDFLARE_ENV` names. */
export function projectOf(folder: string): Project {
  const config = findWranglerConfig(folder)
  if (!config) return { root: packageRootOf(folder) ?? dirname(folder), settings: undefined }
  const settings = { ...config, ...config.env?.[process.env.CLOUDFLARE_ENV ?? ''] }
  return { root: dirname(config.file), settings: settings as WorkerSettings }
}

function packageRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, 'package.json'))) return folder
  return dirname(folder) === folder ? undefined : packageRootOf(dirname(folder))
}

/** What `env` holds as text in development, since a module may make a client with it as it loads. */
export function variablesOf({ root, settings }: Project): Record<string, unknown> {
  const file = ['.dev.vars', '.env'].map((name) => join(root, name)).find(existsSync)
  return { ...settings?.vars, ...(file ? parseEnv(readFileSync(file, 'utf8')) : {}) }
}
