import type { Context } from 'hono'
import type { MaybePromise } from '../declare/types.js'
import type { Entry, Params } from '../hono/match-result.js'
import { pathBelow, toggleSlash } from '../match/path.js'
import {
  lazyHook,
  type Mount,
  NO_PARAMS,
  type RequestState,
  type Step,
  stateOf,
} from '../state/request.js'
import { coverHandRoutes } from './by-hand.js'
import { chainOf } from './chain.js'
import { lookup } from './lookup.js'
import { callPlugins } from './plugins.js'
import { findRoute } from './route.js'
import { run } from './run.js'

/** `entries` holds the host's own, if any. `appPath` is canonical, and without the host's prefix. */
export function createState(
  c: Context,
  mount: Mount,
  entries: Entry[],
  appPath: string,
  hostParams?: Params,
): RequestState {
  const { baseSegments } = mount
  const path = baseSegments.length ? pathBelow(baseSegments, appPath) : appPath
  let baseParams = hostParams
  for (let i = 0; path && i < baseSegments.length; i++) {
    const segment = baseSegments[i] as string
    if (segment[0] === ':')
      baseParams = { ...baseParams, [segment.slice(1)]: appPath.split('/')[i + 1] }
  }
  return {
    mount,
    entries: entries as Entry<Step>[],
    offset: entries.length,
    method: c.req.method,
    baseParams,
    appPath,
    path,
    host: undefined,
    yields: false,
    found: undefined,
    match: undefined,
    outer: stateOf(c),
    isWrapped: false,
    isAdmitted: false,
  }
}

/** Looks the route up ahead of its turn. What that throws is thrown again when its turn comes. */
export function lookAhead(c: Context, state: RequestState): boolean {
  try {
    state.found = lookup(c, state)
    return true
  } catch {
    return false
  }
}

/** Lists what the request runs, as far as that is known before any of it has, and runs it. */
export function start(c: Context, state: RequestState): MaybePromise<Response> {
  const { mount, entries, offset, appPath, path, host, baseParams } = state
  const { table, options, folders, onRequest, onResponse } = mount.pipeline
  const own = baseParams ?? NO_PARAMS
  let needsPlugins = !!(onRequest || onResponse)
  let needsCover = !!(folders || options.access === 'private' || host?.unlike)
  let { slot } = mount

  if (mount.byHand) {
    const loading = lazyHook.load?.(c, state)
    if (loading) return loading.then(() => start(c, state))
    // Where one route answers both /a and /a/, a guard for either has to see both.
    const hasAlias =
      appPath !== '/' && (path === '/' || (!host && options.trailingSlash === 'ignore'))
    const found = mount.byHand.match(
      state.method,
      appPath,
      hasAlias ? toggleSlash(appPath) : undefined,
    )
    for (const [route, params] of found) {
      if (!route.isMiddleware) {
        if (needsPlugins) entries.push([slot, own, callPlugins])
        if (needsCover) entries.push([slot, own, coverHandRoutes])
        needsPlugins = needsCover = false
      }
      entries.push([route.slot, baseParams && host ? { ...baseParams, ...params } : params])
    }
    // As in Hono, middleware can learn the route before it calls next().
    const isOnlyMiddleware = found.length && found.every(([route]) => route.isMiddleware)
    if (isOnlyMiddleware && table.isPure && lookAhead(c, state) && state.found) {
      slot = chainOf(state, state.found).after.entries.at(-1)?.[0] ?? slot
    }
  }
  if (needsPlugins && (path || !state.yields)) entries.push([mount.slot, own, callPlugins])
  entries.push([slot, own, findRoute])
  return run(c, state, offset)
}
