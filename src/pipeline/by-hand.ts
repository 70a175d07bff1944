import { notFound } from '../failure/fail.js'
import { toggleSlash } from '../match/path.js'
import {
  type HandRoute,
  type Mount,
  NO_PARAMS,
  type RequestState,
  type Step,
} from '../state/request.js'
import { checkAccess } from './access.js'
import { hostAgrees } from './host-path.js'
import { respell } from './miss.js'
import { callPlugins } from './plugins.js'
import { ONWARD } from './run.js'

/** Lists what was added by hand and fits the request. Returns whether any of it is a route. */
export function listHandRoutes({
  mount,
  entries,
  method,
  appPath,
  path,
  host,
  baseParams,
}: RequestState): boolean {
  const { options, folders, onRequest, onResponse } = mount.pipeline
  const own = baseParams ?? NO_PARAMS
  // Where one route answers both /a and /a/, a guard for either has to see both.
  const hasAlias =
    appPath !== '/' && (path === '/' || (!host && options.trailingSlash === 'ignore'))
  let hasRoute = false
  for (const found of mount.byHand?.match(
    method,
    appPath,
    hasAlias ? toggleSlash(appPath) : undefined,
  ) ?? []) {
    const params = found[1]
    if (!hasRoute && !found[0].isMiddleware) {
      hasRoute = true
      if (onRequest || onResponse) entries.push([mount.slot, own, callPlugins])
      if (folders || options.access === 'private' || host?.unlike)
        entries.push([mount.slot, own, coverHandRoutes])
    }
    entries.push([found[0].slot, baseParams && host ? { ...baseParams, ...params } : params])
  }
  return hasRoute
}

/** Gives the routes that were added by hand the access and the middleware of the path's folders. */
const coverHandRoutes: Step = (c, state, index) => {
  const { mount, method, host, appPath } = state
  const { pipeline } = mount
  const routesAt = (each: string): string =>
    `${handRoutesAt(mount, method, each).map(({ order }) => order)}`
  if (host?.unlike && !hostAgrees(host.unlike, (seen) => routesAt(seen) === routesAt(appPath))) {
    return respell(c) ?? notFound(c, state)
  }

  const isPrivate = pipeline.folders?.cover(c, state, index) ?? pipeline.isPrivate({})
  return isPrivate ? checkAccess(c, state, index) : ONWARD
}

export function handRoutesAt(mount: Mount, method: string, appPath: string): HandRoute[] {
  const found = mount.byHand?.match(method, appPath) ?? []
  return found.map(([route]) => route).filter(({ isMiddleware }) => !isMiddleware)
}
