// Makes a Hono app whose router is Trieway's. Hono's router contract cannot tell `use` from a route,
// follow a copy from `basePath()` or mount an app whole, so this file also replaces those members.
import type { Context, ErrorHandler, NotFoundHandler } from 'hono'
import { HonoBase } from 'hono/hono-base'
import type { H, RouterRoute } from 'hono/types'
import { NO_PARAMS, type Slot } from './entry.js'
import { adopt, hostEntries, joinHost, type List, runningIndex } from './list.js'
import { type MatchResult, resultOf, unknownHono } from './match-result.js'

export { HonoBase }

/** What stands behind an app, or behind a copy of it from `basePath()`. */
export interface Engine {
  /** Hono's router cannot tell middleware from a route. Only what `use` adds is taken as such. */
  add(slot: Slot<never>, isFromUse: boolean): void
  /** The route that Hono's list shows until the request runs. */
  forecast(handler: H, method: string, path: string): RouterRoute
  answer(c: Context, list: List): unknown
  /** The one route that a host takes from the app. */
  asRoute: RouterRoute
  /** Takes what `app.onError` and `app.notFound` are given. */
  hooks: { onError?: ErrorHandler; notFound?: NotFoundHandler }
  /** `base` has no slash at its end. */
  onCopy(copy: HonoBase, base: string): void
}

type Method = (...args: unknown[]) => HonoBase

export function installEngine(app: HonoBase, engine: Engine): void {
  let latest: unknown[] | undefined
  // Hono calls a single handler at once, so the list that `match` has just made can be filled.
  // A copy costs 23% of a request with one middleware.
  // One that a tracer has copied or added to is left as it is, like a host's.
  const answer: H = (c) => {
    const held = resultOf(c.req)[0]
    const isOwn = held === latest && held.length === 1
    latest = undefined
    if (isOwn) held.pop()
    const list = joinHost(c, isOwn ? (held as []) : hostEntries(c).slice(0, runningIndex(c)))
    if (isOwn) adopt(c.req, list)
    return engine.answer(c, list)
  }

  let isInUse = false
  app.router = {
    name: 'Trieway',
    add: (_method, _path, [handler, route]) => engine.add({ handler, route }, isInUse),
    match(method, path) {
      latest = [[[answer, engine.forecast(answer, method, path)], NO_PARAMS]]
      return [latest] as MatchResult
    },
  }
  Object.defineProperty(app, 'routes', { get: () => [engine.asRoute] })

  const { use, basePath } = app as unknown as Record<'use' | 'basePath', Method>
  Object.assign(app, {
    use(...args: unknown[]) {
      isInUse = true
      try {
        return use(...args)
      } finally {
        isInUse = false
      }
    },
    basePath(path: string) {
      const copy = basePath.call(app, path)
      engine.onCopy(copy, (copy as unknown as { _basePath: string })._basePath.replace(/\/+$/, ''))
      return copy
    },
    onError(handler: ErrorHandler) {
      engine.hooks.onError = handler
      return app
    },
    notFound(handler: NotFoundHandler) {
      engine.hooks.notFound = handler
      return app
    },
  })
}

/** Where a host has mounted a route of `ownPath`. Before 4.13, Hono can lose the route's `basePath`. */
export function prefixAhead(ownPath: string, { path }: RouterRoute): string {
  // The route of another handler would give a wrong prefix, and so a path that no guard has seen.
  if (!path.endsWith(ownPath)) throw unknownHono()
  return path.slice(0, -ownPath.length)
}

/** Monitoring tools wrap this member of an app, so each error has to pass it. */
export function callErrorHandler(app: HonoBase, error: Error, c: Context): unknown {
  return (app as unknown as { errorHandler: ErrorHandler }).errorHandler(error, c)
}
