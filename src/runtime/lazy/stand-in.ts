import type { H, RouterRoute } from 'hono/types'
import type { Slot } from '../hono/entry.js'
import { markOf } from '../hono/handler.js'
import { mergePath } from '../hono/pattern.js'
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

export const STAND_IN: unique symbol = Symbol()

export function standInOf(handler: H): StandIn | undefined {
  return markOf(handler, STAND_IN)
}

/** Where a stand-in has been mounted, without a slash at the end. */
export function prefixOf({ scope }: StandIn, { path }: RouterRoute): string {
  return scope === '/' ? path.replace(/\/$/, '') : path.slice(0, -scope.length)
}

/** Whether two stand-ins that fit one request are of one mount. The first then serves for both. */
export function isSameMount(first: Slot, second: Slot): boolean {
  const a = standInOf(first.handler)
  const b = standInOf(second.handler)
  if (!a || a.subApp !== b?.subApp || a.rank >= b.rank) return false
  return prefixOf(a, first.route) === prefixOf(b, second.route)
}

/** The routes as the host would hold them, had it been given them in place of this stand-in. */
export function slotsOf(standIn: StandIn, slot: Slot, routes: RouterRoute[]): Slot<never>[] {
  const { handler: held, route: mount } = slot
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
      return { handler, route }
    })
}
