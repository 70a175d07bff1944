// What `app.route()` makes of a sub-app, and of the handlers that stand in for one.
import type { Context, Next } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { RegExpRouter } from 'hono/router/reg-exp-router'
import { SmartRouter } from 'hono/router/smart-router'
import { TrieRouter } from 'hono/router/trie-router'
import type { H, RouterRoute } from 'hono/types'
import { COMPOSED_HANDLER } from 'hono/utils/constants'
import { escort } from './escort.js'

export type AnyApp = Pick<HonoBase, 'routes' | 'fetch' | 'router'>

/** By its shape, since a package may bring its own copy of Hono. */
export function isApp(value: unknown): value is AnyApp {
  const app = value as Partial<AnyApp> | undefined
  return Array.isArray(app?.routes) && typeof app.fetch === 'function'
}

/** The routes as a host would take them at `/`. Hono wraps each handler in the app's `onError`. */
export function mountedRoutesOf(app: AnyApp): RouterRoute[] {
  const host = new HonoBase()
  host.router = { name: '', add() {}, match: () => [[]] }
  return host.route('/', app as HonoBase).routes
}

/** No client sends this method. Its routes only steer the host's choice of a router. */
export const STEERING = 'LAZY'

/** An app that holds each of these handlers for all methods, with an escort behind it. */
export function appOf(standIns: { scope: string; handler: H }[]): HonoBase {
  const app = new HonoBase()
  app.router = new SmartRouter({ routers: [new TrieRouter()] })
  for (const { scope, handler } of standIns) app.all(scope, handler, escort)
  isFlawed ??= 'mount' in HonoBase.prototype && skipsRenamedGuard()
  if (isFlawed) {
    // These clash, so that TrieRouter takes over. A host without one shows them in its error.
    const advice = '/lazy-needs-TrieRouter-or-a-newer-Hono'
    app.on(STEERING, [`${advice}/:a`, `${advice}/b/:c`], escort)
  }
  return app
}

let isFlawed: boolean | undefined

/**
 * In older Hono 4, the default router skips `/:org/*` on the way to `/:id/keys`. An app escapes that
 * if any two of its routes clash, and loading those routes lazily must not bring the flaw back.
 */
function skipsRenamedGuard(): boolean {
  const router = new RegExpRouter<0>()
  router.add('ALL', '/:a/*', 0)
  router.add('GET', '/:b/c', 0)
  return router.match('GET', '/1/c')[0].length < 2
}

/** For each request, what a stand-in is to call in its own place when its wrappers reach it. */
const detours = /* @__PURE__ */ new WeakMap<Context, Map<H, H>>()

/**
 * Apps between the host and a stand-in have wrapped it in their `onError`, and a tracer may have
 * too. This gives `handler` the same wrappers.
 */
export function wrapLike(wrapped: H, standIn: H, handler: H): H {
  const call: H = (c: Context, next: Next) => {
    detours.set(c, (detours.get(c) ?? new Map()).set(standIn, handler))
    return wrapped(c, () => {
      // A wrapper may go on without its handler.
      takeDetour(c, standIn)
      return next()
    })
  }
  return Object.assign(call, { [COMPOSED_HANDLER]: handler })
}

/** What a stand-in has to call, if it has been reached by way of `wrapLike`. */
export function takeDetour(c: Context, standIn: H): H | undefined {
  const waiting = detours.get(c)
  const handler = waiting?.get(standIn)
  waiting?.delete(standIn)
  return handler
}
