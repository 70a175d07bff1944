// `createApp` decides on plugins, access and folders from the routes that fit, before any of them
// runs. So there a sub-app loads first, and the app then sees its routes and never its stand-ins.
import type { Context } from 'hono'
import { toggleSlash } from '../../routing/match/path.js'
import { isEscort } from '../hono/escort.js'
import type { Params, Slot } from '../hono/match-result.js'
import type { Added, HandRoute, HandRoutes, RequestState } from '../state/request.js'
import { load } from './load.js'
import { isSameMount, prefixOf, type StandIn, type SubApp, slotsOf, standInOf } from './stand-in.js'

type Found = [HandRoute, Params][]

interface WithSubApps extends HandRoutes {
  /** Like `match`. The same question, asked next, gets this answer without a second search. */
  matchAhead: HandRoutes['match']
}

const failures = /* @__PURE__ */ new WeakMap<Context, Map<SubApp, Error>>()

/** Why a sub-app has not loaded for this request. Its stand-in then stays, and throws that. */
export function failureOf(c: Context, subApp: SubApp): Error | undefined {
  return failures.get(c)?.get(subApp)
}

/** Loads the next sub-app that a request needs. Gives nothing once there is none left to try. */
export function loadAhead(c: Context, state: RequestState): Promise<void> | undefined {
  const { mount, appPath, path, host } = state
  const given = mount.byHand as HandRoutes
  const byHand = 'matchAhead' in given ? (given as WithSubApps) : withSubApps(given)
  mount.byHand = byHand
  const hasAlias =
    appPath !== '/' &&
    (path === '/' || (!host && mount.pipeline.options.trailingSlash === 'ignore'))
  const found = byHand.matchAhead(
    state.method,
    appPath,
    hasAlias ? toggleSlash(appPath) : undefined,
  )

  for (const [{ slot }] of found) {
    const standIn = standInOf(slot[0])
    if (!standIn || failureOf(c, standIn.subApp)) continue
    return load(c, standIn.subApp, prefixOf(standIn, slot[1])).then((error) => {
      if (error) failures.set(c, new Map(failures.get(c)).set(standIn.subApp, error))
    })
  }
  return undefined
}

function withSubApps(outer: HandRoutes): WithSubApps {
  const loadedRoutes: HandRoutes[] = []
  let ahead: [method: string, path: string, alias: string | undefined, found: Found] | undefined

  /** Gives nothing until the sub-app has loaded. */
  const routesAt = (order: number, standIn: StandIn): HandRoutes | undefined => {
    const { loaded } = standIn.subApp
    if (loaded && !loadedRoutes[order]) {
      const [slot, , base] = outer.added[order] as Added
      const slots = slotsOf(standIn, slot, loaded.routes)
      loadedRoutes[order] = withSubApps(outer.like(slots.map((each) => [each, false, base])))
    }
    return loadedRoutes[order]
  }

  const search: HandRoutes['match'] = (method, path, alias) => {
    const result: Found = []
    let taken: Slot | undefined
    for (const each of outer.match(method, path, alias)) {
      const { slot, order } = each[0]
      const standIn = standInOf(slot[0])
      if (!standIn) {
        if (!isEscort(slot[0])) result.push(each)
      } else if (!taken || !isSameMount(taken, slot)) {
        taken = slot
        const found = routesAt(order, standIn)?.match(method, path, alias)
        if (!found) result.push(each)
        // The order tells routes apart, so each gets a fraction of the stand-in's.
        const count = standIn.subApp.loaded?.routes.length as number
        for (const [route, params] of found ?? [])
          result.push([{ ...route, order: order + route.order / count }, params])
      }
    }
    return result
  }

  return {
    ...outer,
    matchAhead(method, path, alias) {
      ahead = [method, path, alias, search(method, path, alias)]
      return ahead[3]
    },
    match(method, path, alias) {
      const known = ahead
      ahead = undefined
      const isKnown = known?.[0] === method && known[1] === path && known[2] === alias
      return isKnown ? known[3] : search(method, path, alias)
    },
    // `Allow` is made from the methods of these.
    get added() {
      return outer.added.flatMap((each, order) => {
        const standIn = standInOf(each[0][0])
        return (standIn && routesAt(order, standIn)?.added) ?? [each]
      })
    },
  }
}
