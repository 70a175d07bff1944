import { dirname, join, resolve } from 'node:path'
import type { CallExpression, Node } from 'oxc-parser'
import type { Access } from '../../declare/types.js'
import type { Place } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import { triewayExport } from '../module/declarer.js'
import type { Modules } from '../module/modules.js'
import { nameOf, type ParsedModule } from '../module/parsed-module.js'
import { freeReferences } from '../module/references.js'
import { entryOf, type WranglerConfig } from './wrangler.js'

/** The options of `createApp` or `dispatcher` that bear on the build's checks. */
export interface AppSettings {
  /** The access of routes that do not state their own. */
  access: Access
  basePath: string
  trailingSlash: string
  isEmbedded: boolean
  /** The place of the call, if it is sure to have no `authenticate`. */
  lacksAuthenticate: Place | undefined
}

export const DEFAULT_SETTINGS: AppSettings = {
  access: 'public',
  basePath: '',
  trailingSlash: 'redirect',
  isEmbedded: false,
  lacksAuthenticate: undefined,
}

/** The literal options that a Worker's entry module gives with this table, if it serves the table. */
export function readAppSettings(
  worker: WranglerConfig,
  root: string,
  modules: Modules,
): AppSettings | undefined {
  const main = entryOf(worker)
  const parsed = main ? modules.peek(main) : undefined
  const call = parsed && servingCall(parsed, root)
  if (!call) return undefined
  const constants = new Constants(parsed)
  const [, optionsNode] = call.arguments
  const options = optionsNode && constants.object(optionsNode)
  const read = (key: string): string | undefined => {
    const node = options?.properties.get(key)
    return node && constants.string(node)
  }
  const isUnguarded = !options?.unread && !options?.properties.has('authenticate')
  return {
    access: read('access') === 'private' ? 'private' : 'public',
    basePath: read('basePath')?.replace(/\/+$/, '') ?? '',
    trailingSlash: read('trailingSlash') ?? DEFAULT_SETTINGS.trailingSlash,
    isEmbedded: triewayExport(parsed, call.callee)?.name === 'dispatcher',
    lacksAuthenticate: isUnguarded ? parsed.placeOf(call) : undefined,
  }
}

function servingCall(parsed: ParsedModule, root: string): CallExpression | undefined {
  const isTable = (name: string): boolean => {
    const from = parsed.imports.get(name)?.from ?? ''
    return resolve(dirname(parsed.file), from.replace(/\.js$/, '')) === join(root, '_compiled')
  }
  for (const { parents } of freeReferences(parsed.program, isTable)) {
    const [call] = parents
    if (call?.type !== 'CallExpression' || !isTable(nameOf(call.arguments[0] as Node))) continue
    if (triewayExport(parsed, call.callee)) return call
  }
  return undefined
}
