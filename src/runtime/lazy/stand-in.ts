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

/** A property shows through a tracer's proxy, which a function's identity does not. */
const STAND_IN = Symbol()
type Marked = H & { [STAND_IN]?: StandIn }

export function markStandIn(standIn: StandIn): void {
  ;(standIn.handler as Marked)[STAND_IN] = standIn
}

export function standInOf(handler: H): StandIn | undefined {
  return (findTargetHandler(handler) as Marked)[STAND_IN]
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
      const handler = held === standIn.handler ? own : wrapLike(held, standIn.handler, own)
      const route = {
        basePath: mergePath(mount.basePath, basePath),
        path: mergePath(prefix, path),
        method,
        handler,
      }
      return [handler, route]
    })
}
