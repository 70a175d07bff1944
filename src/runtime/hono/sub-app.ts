// What `app.route()` makes of a sub-app, and of the handlers that stand in for one.
import type { Context, Next } from 'hono'
import { HonoBase } from 'hono/hono-base'
import type { H, RouterRoute } from 'hono/types'
import { COMPOSED_HANDLER } from 'hono/utils/constants'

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
