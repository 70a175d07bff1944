import type { H, RouterRoute } from 'hono/types'
import { findTargetHandler } from 'hono/utils/handler'
import { mergePath } from 'hono/utils/url'
import type { Slot } from '../hono/match-result.js'
import { wrapLike } from '../hono/sub-app.js'

/** One call of `lazy()`. */
export interface SubApp {
  loader: () => unknown
  paths: string[] | undefined
  /** Only the outcome is kept, never a promise: one from a cancelled request may never settle. */
  loaded?: { routes: RouterRoute[]; routerName: string | undefined }
}

/** A handler that the host holds in place of a sub-app's own. */
export interface StandIn {
  subApp: SubApp
  handler: H
  /** Its pattern below the mount. */
  scope: string
  /** Its place among the stand-ins of the sub-app. */
  rank: number
}

export const standIns: WeakMap<object, StandIn> = /* @__PURE__ */ new WeakMap()

/**
 * Follows each stand-in. Hono calls a lone handler without `compose`, and only `compose` can give
 * the host's answer to an error in time for the sub-app's middleware to see it.
 */
export const escort: H = (_, next) => next()

export function standInOf(handler: H): StandIn | undefined {
  return standIns.get(findTargetHandler(handler))
}

export function isEscort(handler: H): boolean {
  return findTargetHandler(handler) === escort
}

/** Where a stand-in has been mounted, without a slash at the end. */
export function prefixOf({ scope }: StandIn, { path }: RouterRoute): string {
  return scope === '/' ? path.replace(/\/$/, '') : path.slice(0, -scope.length)
}

/** Whether two stand-ins that fit one request are of one mount. The first then serves for both. */
export function isSameMount([firstHandler, first]: Slot, [secondHandler, second]: Slot): boolean {
  const a = standInOf(firstHandler)
  const b = standInOf(secondHandler)
  return (
    !!a && a.subApp === b?.subApp && a.rank < b.rank && prefixOf(a, first) === prefixOf(b, second)
  )
}

/** The routes as the host would hold them, had it been given them in place of this stand-in. */
export function slotsOf(standIn: StandIn, [held, mount]: Slot, routes: RouterRoute[]): Slot[] {
  const isRoot = standIn.scope === '/'
  const prefix = isRoot ? mount.path : prefixOf(standIn, mount) || '/'
  // The stand-in for `/` comes first, and so would have been taken if a route for `/` fitted.
  return routes
    .filter(({ path }) => isRoot || path !== '/')
    .map(({ method, path, basePath, handler: own }) => {
      const handler = held === standIn.handler ? own : wrapLike(held, own)
      const route = {
        basePath: mergePath(mount.basePath, basePath),
        path: mergePath(prefix, path),
        method,
        handler,
      }
      return [handler, route]
    })
}
