import type { Context } from 'hono'
import { pathBelow } from '../../routing/match/path.js'
import type { Params } from '../hono/entry.js'
import type { List } from '../hono/list.js'
import type { Host } from '../host/host.js'
import type { Mount, RequestState, Step } from './request.js'

/** The state becomes the list's owner. `appPath` is canonical, and without the host's prefix. */
export function createState(
  c: Context,
  mount: Mount,
  list: List,
  appPath: string,
  host?: Host,
  hostParams?: Params,
): RequestState {
  const { baseSegments } = mount
  const path = baseSegments.length ? pathBelow(baseSegments, appPath) : appPath
  const outer = list.owner as RequestState | undefined
  const state: RequestState = {
    mount,
    list: list as List<Step>,
    host,
    outer,
    method: outer?.method ?? c.req.method,
    baseParams:
      path && baseSegments.length ? withBase(hostParams, baseSegments, appPath) : hostParams,
    appPath,
    path,
    found: undefined,
    match: undefined,
    listed: undefined,
    isWrapped: false,
    hasUser: undefined,
    keepsHeaders: false,
  }
  list.owner = state
  return state
}

/** Adds the values of the base path's placeholders. */
function withBase(params: Params | undefined, base: string[], appPath: string): Params | undefined {
  for (const [i, segment] of base.entries()) {
    if (segment[0] === ':') params = { ...params, [segment.slice(1)]: appPath.split('/')[i + 1] }
  }
  return params
}
