import type { Context } from 'hono'
import { toggleSlash } from '../../routing/match/path.js'
import { notFound } from '../failure/fail.js'
import {
  type HandRoute,
  type Mount,
  NO_PARAMS,
  type RequestState,
  type Step,
} from '../state/request.js'
import { ACCESS_STEPS } from './access.js'
import { hostAgrees } from './host-path.js'
import { takesBothSlashes } from './lookup.js'
import { respell } from './miss.js'
import { callPlugins } from './plugins.js'
import { ONWARD } from './run.js'

/** Lists what was added by hand and fits the request. Returns whether any of it is a route. */
export function listHandRoutes(c: Context, state: RequestState): boolean {
  const { mount, entries, method, appPath, path, host, baseParams } = state
  const { options, folders, onRequest, onResponse } = mount.pipeline
  const own = baseParams ?? NO_PARAMS
  // Where one route answers both /a and /a/, a guard for either has to see both.
  const hasAlias = appPath !== '/' && (path === '/' || takesBothSlashes(c, state))
  let hasRoute = false
  for (const found of mount.byHand?.match(
    method,
    appPath,
    hasAlias ? toggleSlash(appPath) : undefined,
  ) ?? []) {
    const { slot, isMiddleware } = found[0]
    const params = found[1]
    if (!hasRoute && !isMiddleware) {
      hasRoute = true
      if (onRequest || onResponse) entries.push([mount.slot, own, callPlugins])
      if (folders || (options.access ?? 'public') !== 'public' || host?.unlike)
        entries.push([mount.slot, own, coverHandRoutes])
    }
    entries.push([
      slot,
      baseParams && host ? { ...baseParams, ...params } : params,
      undefined,
      isMiddleware,
    ])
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

  if (pipeline.folders) return pipeline.folders.cover(c, state, index)
  return ACCESS_STEPS[pipeline.accessOf({})]?.(c, state, index) ?? ONWARD
}

export function handRoutesAt(mount: Mount, method: string, appPath: string): HandRoute[] {
  const found = mount.byHand?.match(method, appPath) ?? []
  return found.map(([route]) => route).filter(({ isMiddleware }) => !isMiddleware)
}
