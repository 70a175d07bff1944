import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parse as parseJsonc } from 'jsonc-parser'
import type { CallExpression, Node } from 'oxc-parser'
import { parse as parseToml } from 'smol-toml'
import type { Access } from '../../declare/types.js'
import { type Place, Report } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import { triewayExport } from '../module/declarer.js'
import type { Modules } from '../module/modules.js'
import { freeReferences } from '../module/references.js'
import { type ModuleSource, nameOf } from '../module/source.js'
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

/** The options of `createApp` or `dispatcher` that bear on the build's checks. */
export interface AppSettings {
  /** The access of routes that do not state their own. */
  access: Access
  basePath: string
  isStrict: boolean
  isEmbedded: boolean
  /** The place of the call, if it is sure to have no `authenticate`. */
  lacksAuthenticate: Place | undefined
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

/** Reads the options that the Worker's entry module gives with this table, where they are literal. */
export function readAppSettings(
  config: WranglerConfig | undefined,
  root: string,
  modules: Modules,
): AppSettings {
  const main = typeof config?.main === 'string' && resolve(dirname(config.file), config.main)
  const source = main ? modules.peek(main) : undefined
  const call = source && servingCall(source, root)
  const constants = source && new Constants(source)
  const [, optionsNode] = call?.arguments ?? []
  const options = optionsNode && constants?.object(optionsNode)
  const read = (key: string): string | undefined => {
    const node = options?.properties.get(key)
    return node && constants?.string(node)
  }
  const isUnguarded = source && call && !options?.unread && !options?.properties.has('authenticate')
  return {
    access: read('access') === 'private' ? 'private' : 'public',
    basePath: read('basePath')?.replace(/\/+$/, '') ?? '',
    isStrict: read('trailingSlash') === 'strict',
    isEmbedded: !!source && !!call && triewayExport(source, call.callee)?.name === 'dispatcher',
    lacksAuthenticate: isUnguarded ? source.placeOf(call) : undefined,
  }
}

function servingCall(source: ModuleSource, root: string): CallExpression | undefined {
  const isTable = (name: string): boolean => {
    const from = source.imports.get(name)?.from ?? ''
    return resolve(dirname(source.file), from.replace(/\.js$/, '')) === join(root, '_compiled')
  }
  for (const { parents } of freeReferences(source.program, isTable)) {
    const [call] = parents
    if (call?.type !== 'CallExpression' || !isTable(nameOf(call.arguments[0] as Node))) continue
    if (triewayExport(source, call.callee)) return call
  }
  return undefined
}
