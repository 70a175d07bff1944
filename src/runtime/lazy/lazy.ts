import type { Hono } from 'hono'
import type { H } from 'hono/types'
import { SUB_APPS } from '../by-hand/routes.js'
import type { HonoBase } from '../hono/own-app.js'
import { appOf, takeDetour } from '../hono/sub-app.js'
import { failureOf, subApps } from './in-create-app.js'
import { answerFor } from './in-host.js'
import { type LazyOptions, pathsIn } from './lazy-options.js'
import { scopesOf } from './paths.js'
import { STAND_IN, type StandIn, type SubApp } from './stand-in.js'

// biome-ignore lint/suspicious/noExplicitAny: Hono's type parameters accept nothing narrower
type AnyHono = HonoBase<any, any, any>
type Given<App> = App | { default: App }

/** An app with the same bindings, routes and base path, and without a subclass's own members. */
type StandInFor<App> =
  App extends HonoBase<infer E, infer S, infer BasePath> ? Hono<E, S, BasePath> : never

const WHOLE_PREFIX = /* @__PURE__ */ scopesOf(['/*'])

/**
 * A sub-app for `app.route()` that loads when a request first needs it, and then answers as if it
 * had been mounted itself. The loader gives a Hono app, or a module whose default export is one.
 * A number in place of the options is ignored, so that `loaders.map(lazy)` works.
 */
export function lazy<App extends AnyHono>(
  loader: () => Given<App> | PromiseLike<Given<App>>,
  options?: LazyOptions | number,
): StandInFor<App>
export function lazy(loader: () => unknown, options?: unknown): unknown {
  if (typeof loader !== 'function') {
    throw new TypeError(`lazy() takes a function, as in lazy(() => import('./admin')).`)
  }
  const subApp: SubApp = { loader, paths: pathsIn(options) }
  const scopes = subApp.paths ? scopesOf(subApp.paths) : WHOLE_PREFIX
  return appOf(scopes.map((scope, rank) => createStandIn(subApp, scope, rank)))
}

function createStandIn(subApp: SubApp, scope: string, rank: number): StandIn {
  const handler: H = (c, next) => {
    const detour = takeDetour(c, handler)
    if (detour) return detour(c, next)
    const failure = failureOf(c, subApp)
    if (failure) throw failure
    return answerFor(standIn, c, next)
  }
  const standIn: StandIn = { subApp, handler, scope, rank }
  Object.assign(handler, { [STAND_IN]: standIn, [SUB_APPS]: subApps })
  return standIn
}
