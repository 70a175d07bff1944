import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { type ParseError, parse as parseJsonc, printParseErrorCode } from 'jsonc-parser'
import { parse as parseToml, TomlError } from 'smol-toml'
import { type Place, Report, startOf } from '../diagnostics.js'
import { placeAfter, readLeniently } from './text-file.js'

export interface Assets {
  directory?: string
  html_handling?: string
  not_found_handling?: string
  run_worker_first?: boolean | string[]
}

/** The keys of a Wrangler configuration that bear on how a Worker is bundled, loaded and served. */
export interface WranglerSettings {
  name?: string
  main?: string
  assets?: Assets
  compatibility_date?: string
  compatibility_flags?: string[]
  build?: { command?: string }
  no_bundle?: boolean
  find_additional_modules?: boolean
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

export interface WranglerConfig extends WranglerSettings {
  file: string
  /** The Wrangler environment whose settings these are, unless they are the top level's. */
  environment?: string
  /** The Vite environment that builds this Worker, where Vite has said so. */
  viteEnvironment?: string
  env?: Record<string, WranglerSettings | undefined>
}

/** In Wrangler's own order of preference. */
export const CONFIG_NAMES = ['wrangler.json', 'wrangler.jsonc', 'wrangler.toml']

const UNCHECKED =
  "so the Worker's entry and settings are not checked, nor whether a static asset answers ahead of a private route"

/** The nearest Wrangler configuration within the package. */
export function findWranglerConfig(folder: string): WranglerConfig | undefined {
  const file = findWranglerFile(folder)
  return file ? readWranglerConfig(file) : undefined
}

export function findWranglerFile(folder: string): string | undefined {
  const file = CONFIG_NAMES.map((name) => join(folder, name)).find(existsSync)
  const isTop = existsSync(join(folder, 'package.json')) || dirname(folder) === folder
  return file || isTop ? file : findWranglerFile(dirname(folder))
}

/** A file that cannot be read gives a warning, and no settings. */
export function readWranglerConfig(file: string, report = new Report()): WranglerConfig {
  const giveUp = (place: Place, cause: string, hint: string): WranglerConfig => {
    report.warn(place, `This configuration cannot be read (${cause}), ${UNCHECKED}.`, hint)
    return { file }
  }
  const MEND = 'Correct it, since Wrangler cannot read it either.'
  try {
    const text = readLeniently(file)
    if (file.endsWith('.toml')) return { ...parseToml(text), file }
    const errors: ParseError[] = []
    const settings = parseJsonc(text, errors, { allowTrailingComma: true })
    const [first] = errors
    if (!first) return { ...settings, file }
    const place = placeAfter(file, text.slice(0, first.offset))
    return giveUp(place, printParseErrorCode(first.error), MEND)
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (!(error instanceof TomlError))
      return giveUp(startOf(file), code ?? message, 'Check that it is a readable file in UTF-8.')
    const { line, column } = error
    return giveUp({ file, line, column }, message.replace(/\n.*/s, ''), MEND)
  }
}

/** The Worker of one environment, which inherits all but the variables and the bindings. */
export function inEnvironment({ env, ...top }: WranglerConfig, name?: string): WranglerConfig {
  if (!name) return top
  const { vars, define, kv_namespaces, d1_databases, r2_buckets, ...inherited } = top
  return { ...(env?.[name] ? inherited : top), ...env?.[name], environment: name }
}

/** The absolute path of the Worker's entry module. */
export function entryOf(config: WranglerConfig | undefined): string | undefined {
  return typeof config?.main === 'string' ? resolve(dirname(config.file), config.main) : undefined
}

/** Where the configuration first holds this text outside a comment line. */
export function placeInConfig({ file }: WranglerConfig, text: string): Place {
  const lines = existsSync(file) ? readLeniently(file).split(/\r\n?|\n/) : []
  const index = lines.findIndex((line) => line.includes(text) && !/^\s*(#|\/\/)/.test(line))
  const column = lines[index]?.indexOf(text)
  return column === undefined ? startOf(file) : { file, line: index + 1, column: column + 1 }
}
