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

const INSTEAD = Symbol()
type Detour = Next & { [INSTEAD]?: () => unknown }

/**
 * Apps between the host and a stand-in have wrapped it in their `onError`. This gives `handler`
 * the same wrappers: they hand `next` through as it is, and so it can carry the handler.
 */
export function wrapLike(wrapped: H, handler: H): H {
  const call: H = (c: Context, next: Next) => {
    const detour: Detour = () => next()
    detour[INSTEAD] = () => handler(c, next)
    return wrapped(c, detour)
  }
  return Object.assign(call, { [COMPOSED_HANDLER]: handler })
}

/** What a stand-in has to call, if it has been reached by way of `wrapLike`. */
export function detourOf(next: Next): (() => unknown) | undefined {
  return (next as Detour)[INSTEAD]
}
