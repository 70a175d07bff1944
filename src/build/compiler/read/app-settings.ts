import type { Access } from '../../../runtime/declare/types.js'
import { formatPlace, type Place } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import type { Modules } from '../module/modules.js'
import { type AppCall, findAppCalls } from './app-calls.js'
import { mountsOf } from './app-mounts.js'
import { entryOf, type WranglerConfig } from './wrangler.js'

/** The options of `createApp` or `dispatcher` that bear on the build's checks. */
export interface AppSettings {
  /** The access of routes that do not state their own. */
  access: Access
  /** All that stands before a route's pattern: a host's prefix, `.basePath()` and the option. */
  basePath: string
  trailingSlash: string
  isEmbedded: boolean
  checksResponses: boolean
  /** The place of the call, if it is sure to have no `authenticate`. */
  lacksAuthenticate: Place | undefined
  /** The settings above that are only assumed. */
  doubts: Doubt[]
}

export interface Doubt {
  options: ('access' | 'basePath')[]
  reason: string
  /** Absent if no app was found. */
  place?: Place
}

export const DEFAULT_SETTINGS: AppSettings = {
  access: 'public',
  basePath: '',
  trailingSlash: 'redirect',
  isEmbedded: false,
  checksResponses: false,
  lacksAuthenticate: undefined,
  doubts: [
    {
      options: ['access', 'basePath'],
      reason: `no createApp or dispatcher call for these routes was found from Wrangler's main module`,
    },
  ],
}

/** The settings with which a Worker serves this table, if it is seen to serve it. */
export function readAppSettings(
  worker: WranglerConfig,
  root: string,
  modules: Modules,
): AppSettings | undefined {
  const main = entryOf(worker)
  const entry = main ? modules.peek(main) : undefined
  const [first, ...others] = entry ? findAppCalls(entry, root, modules) : []
  if (!first) return undefined
  const settings = settingsOf(first, modules)
  for (const other of others) {
    const rival = settingsOf(other, modules)
    const options = (['access', 'basePath'] as const).filter((key) => rival[key] !== settings[key])
    const reason = `${formatPlace(other.place)} serves the routes with other options`
    if (options.length) settings.doubts.push({ options, reason, place: first.place })
    else settings.doubts.push(...rival.doubts)
  }
  return settings
}

function settingsOf(app: AppCall, modules: Modules): AppSettings {
  const { parsed, call, isEmbedded, place } = app
  const constants = new Constants(parsed)
  const [, optionsNode] = call.arguments
  const { properties, unread } = optionsNode ? constants.object(optionsNode) : {}
  const read = (key: string): string | undefined => {
    const node = properties?.get(key)
    return node && constants.string(node)
  }

  const doubts: Doubt[] = []
  for (const key of ['access', 'basePath'] as const) {
    const node = read(key) === undefined && (properties?.get(key) ?? unread)
    if (!node) continue
    const reason = `${constants.excerpt(node)} is computed`
    const same = doubts.find((doubt) => doubt.reason === reason)
    if (same) same.options.push(key)
    else doubts.push({ options: [key], reason, place: constants.placeOf(node) })
  }
  // A dispatcher's basePath counts from the start of the path, wherever its host is mounted.
  const mounts = isEmbedded ? [''] : mountsOf(app, modules)
  const known = mounts.filter((mount) => mount !== undefined)
  if (known.length !== 1 || mounts.length !== 1) {
    const reason =
      known.length > 1
        ? `the app is served at ${known.map((mount) => mount || '/').join(' and ')}`
        : 'the source does not show for certain where the app is mounted'
    doubts.push({ options: ['basePath'], reason, place })
  }

  const access = read('access')
  const stated = properties?.get('checkResponses')
  const check = stated && constants.resolve(stated)
  return {
    access: access === 'private' || access === 'optional' ? access : 'public',
    basePath: (known[0] ?? '') + (read('basePath')?.replace(/\/+$/, '') ?? ''),
    trailingSlash: read('trailingSlash') ?? DEFAULT_SETTINGS.trailingSlash,
    isEmbedded,
    checksResponses: check?.type === 'Literal' && check.value === true,
    lacksAuthenticate: unread || properties?.has('authenticate') ? undefined : place,
    doubts,
  }
}
