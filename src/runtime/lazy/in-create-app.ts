// `createApp` decides on plugins, access and folders from the routes that fit, before any of them
// runs. So there a sub-app loads first, and the app then sees its routes and never its stand-ins.
import type { Context } from 'hono'
import {
  type Added,
  type Fit,
  type HandRoute,
  HandRoutes,
  type SubApps,
} from '../by-hand/routes.js'
import { isEscort } from '../hono/escort.js'
import { load } from './load.js'
import { isSameMount, prefixOf, type StandIn, type SubApp, slotsOf, standInOf } from './stand-in.js'

const failures = /* @__PURE__ */ new WeakMap<Context, Map<SubApp, Error>>()

/** Why a sub-app has not loaded for this request. Its stand-in then stays, and throws that. */
export function failureOf(c: Context, subApp: SubApp): Error | undefined {
  return failures.get(c)?.get(subApp)
}

export const subApps: SubApps = {
  load(c, fits) {
    for (const { own } of fits) {
      const standIn = standInOf(own.handler)
      if (!standIn || failureOf(c, standIn.subApp)) continue
      return load(c, standIn.subApp, prefixOf(standIn, own.route)).then((error) => {
        if (error) failures.set(c, new Map(failures.get(c)).set(standIn.subApp, error))
      })
    }
    return undefined
  },

  expand(outer, fits, question) {
    const result: Fit[] = []
    let taken: HandRoute | undefined
    for (const fit of fits) {
      const standIn = standInOf(fit.own.handler)
      if (isEscort(fit.own.handler) || (standIn && taken && isSameMount(taken, fit.own))) continue
      if (standIn) taken = fit.own
      const inner = standIn && routesBehind(outer, fit.own, standIn)
      if (!inner) result.push(fit)
      for (const { own, params } of inner?.match(...question) ?? []) {
        // The order tells routes apart, so each gets a fraction of the stand-in's.
        const order = fit.own.order + own.order / (inner as HandRoutes).added.length
        result.push({ own: { ...own, order }, params })
      }
    }
    return result
  },
}

const loadedRoutes = /* @__PURE__ */ new WeakMap<HandRoute, HandRoutes>()

/** Gives nothing until the sub-app has loaded. */
function routesBehind(outer: HandRoutes, own: HandRoute, standIn: StandIn): HandRoutes | undefined {
  const { loaded } = standIn.subApp
  if (loaded && !loadedRoutes.has(own)) {
    const slots = slotsOf(standIn, outer.added[own.order] as Added, loaded.routes)
    const added = slots.map((slot) => ({ ...slot, isMiddleware: false, base: own.base }))
    loadedRoutes.set(own, new HandRoutes(added, outer.bases, outer.prefix))
  }
  return loadedRoutes.get(own)
}
