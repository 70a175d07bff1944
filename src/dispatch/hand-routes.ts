import type { Context, MiddlewareHandler, Next } from 'hono'
import type { Params } from 'hono/router'
import { TrieRouter } from 'hono/router/trie-router'
import type { H, RouterRoute } from 'hono/types'
import { admit } from './access.js'
import { withPlugins } from './chain.js'
import { baseLength, type Site } from './site.js'
import { visitOf } from './visit.js'

export type Slot = [handler: H, route: RouterRoute]

/** What is added to an app with `app.use`, `app.get` and their kin. */
export interface HandRoutes {
  add(method: string, path: string, slot: Slot, isMiddleware: boolean): void
  /** The handlers for a canonical path, in order, with their params still encoded. */
  match(method: string, path: string): [Slot, Params][]
  hasPrivateRoute(method: string, path: string): boolean
}

export function createHandRoutes(site: Site): HandRoutes {
  // Hono's most capable router, so that a guard means here what it means in any Hono app.
  const router = new TrieRouter<Slot>()
  const privateSlots = new Set<Slot>()
  const isPrivate = site.options.access === 'private'

  const match: HandRoutes['match'] = (method, path) => {
    // The route `/` answers both `/blog` and `/blog/`, so a guard has to see them as one.
    const length = baseLength(site.baseSegments, path)
    const seen = length > 0 && length === path.length - 1 ? path.slice(0, -1) : path
    return router.match(method === 'HEAD' ? 'GET' : method, seen)[0] as [Slot, Params][]
  }

  /** Gives a route the app's plugins and its default access. */
  const asRoute =
    (handler: H): MiddlewareHandler =>
    (c: Context, next: Next) => {
      const visit = visitOf(c, site)
      return withPlugins(c, visit, async () => {
        const refusal = isPrivate ? await admit(c, visit) : undefined
        return refusal ?? (await handler(c, next)) ?? (c.finalized ? c.res : undefined)
      })
    }

  return {
    add(method, path, slot, isMiddleware) {
      if (!isMiddleware && (isPrivate || site.onRequest || site.onResponse))
        slot[0] = asRoute(slot[0])
      if (!isMiddleware && isPrivate) privateSlots.add(slot)
      router.add(method, path, slot)
    },
    match,
    hasPrivateRoute: (method, path) => match(method, path).some(([slot]) => privateSlots.has(slot)),
  }
}
