import type { Context } from 'hono'
import { toggleSlash } from '../../routing/match/path.js'
import { notFound } from '../failure/fail.js'
import { Entry, NO_PARAMS } from '../hono/entry.js'
import { hostAgrees } from '../host/spelling.js'
import { ACCESS_STEPS } from '../pipeline/access.js'
import { takesBothSlashes } from '../pipeline/lookup.js'
import { respell } from '../pipeline/miss.js'
import { callPlugins } from '../pipeline/plugins.js'
import { ONWARD } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'
import type { Fit, HandRoutes } from './routes.js'

/** What was added by hand and fits the request. */
export function fitsOf(c: Context, state: RequestState, byHand: HandRoutes): Fit[] {
  const { method, appPath, path } = state
  // Where one route answers both /a and /a/, a guard for either has to see both.
  const hasAlias = appPath !== '/' && (path === '/' || takesBothSlashes(c, state))
  return byHand.match(method, appPath, hasAlias ? toggleSlash(appPath) : undefined)
}

/** Lists them, with the plugins and the guards ahead of the first route. Returns whether there is one. */
export function listFits(state: RequestState, fits: Fit[]): boolean {
  const { mount, list, host, baseParams } = state
  const { accessOf, folders, onRequest, onResponse } = mount.pipeline
  let hasRoute = false
  for (const { own, params } of fits) {
    if (!hasRoute && !own.isMiddleware) {
      hasRoute = true
      const base = baseParams ?? NO_PARAMS
      if (onRequest || onResponse) list.entries.push(new Entry(mount.slot, base, callPlugins))
      if (folders || accessOf({}) !== 'public' || host?.unlike)
        list.entries.push(new Entry(mount.slot, base, guardFor(fits)))
    }
    list.entries.push(
      new Entry<Step>(own, baseParams && host ? { ...baseParams, ...params } : params),
    )
  }
  return hasRoute
}

function guardFor(fits: Fit[]): Step {
  return (c, state, index) => {
    const { mount, method, host, appPath } = state
    const { folders, accessOf } = mount.pipeline
    const ordersAt = (path: string): string =>
      `${mount.byHand?.routesAt(method, path).map(({ order }) => order)}`
    if (host && !hostAgrees(host, (seen) => ordersAt(seen) === ordersAt(appPath)))
      return respell(c, host) ?? notFound(c, state)

    if (folders) return folders.cover(c, state, index, fits)
    return ACCESS_STEPS[accessOf({})]?.(c, state, index) ?? ONWARD
  }
}
