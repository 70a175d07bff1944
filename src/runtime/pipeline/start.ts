import type { Context } from 'hono'
import { pathBelow } from '../../routing/match/path.js'
import type { MaybePromise } from '../declare/types.js'
import type { Entry, Params } from '../hono/match-result.js'
import {
  lazyHook,
  type Mount,
  NO_PARAMS,
  type RequestState,
  type Step,
  stateOf,
} from '../state/request.js'
import { listHandRoutes } from './by-hand.js'
import { Forecast } from './forecast.js'
import { lookup } from './lookup.js'
import { callPlugins } from './plugins.js'
import { findRoute, listRoute, refusePath } from './route.js'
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
  const outer = stateOf(c)
  return {
    mount,
    entries: entries as Entry<Step>[],
    offset: entries.length,
    method: outer?.method ?? c.req.method,
    baseParams,
    appPath,
    path,
    host: undefined,
    yields: false,
    found: undefined,
    match: undefined,
    params: undefined,
    routeIndex: 0,
    outer,
    isWrapped: false,
    hasUser: undefined,
  }
}

/** Lists what the request runs, as far as that is known before any of it has, and runs it. */
export function start(c: Context, state: RequestState): MaybePromise<Response> {
  const { mount, entries, offset } = state
  const { table, onRequest, onResponse } = mount.pipeline
  const own = state.baseParams ?? NO_PARAMS
  let hasHandRoute = false
  if (mount.byHand?.added.length) {
    const loading = lazyHook.load?.(c, state)
    if (loading) return startAfter(c, state, loading)
    hasHandRoute = listHandRoutes(c, state)
  }

  let last: Step | undefined = findRoute
  if (onRequest || onResponse) {
    if (!hasHandRoute && (state.path || !state.yields)) entries.push([mount.slot, own, callPlugins])
  } else if (!hasHandRoute && (table.isPure || entries.length === offset)) {
    // Nothing ahead can change the route, so middleware can know it before next(), as in Hono.
    last = listAhead(c, state)
  }
  if (last) {
    const [handler] = mount.slot
    entries.push([[handler, new Forecast(handler, mount, state.method, state.appPath)], own, last])
  }
  return run(c, state, offset)
}

function startAfter(c: Context, state: RequestState, loading: Promise<unknown>): Promise<Response> {
  return loading.then(() => start(c, state))
}

/** Returns the step that has to stand in for the route, if it cannot be listed. */
function listAhead(c: Context, state: RequestState): Step | undefined {
  try {
    state.found ??= lookup(c, state) ?? null
    if (!state.found || state.method === 'OPTIONS') return findRoute
    listRoute(state, state.entries.length, state.found)
    return undefined
  } catch (error) {
    return (_, same, index) => refusePath(same, index, error)
  }
}
