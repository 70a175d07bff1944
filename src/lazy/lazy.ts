import type { Hono } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { SmartRouter } from 'hono/router/smart-router'
import { TrieRouter } from 'hono/router/trie-router'
import type { H } from 'hono/types'
import { pathsAgainstFlawedRouter } from '../hono/flawed-router.js'
import { detourOf } from '../hono/sub-app.js'
import { lazyHook } from '../state/request.js'
import { failureOf, loadAhead } from './in-create-app.js'
import { answerFor } from './in-host.js'
import {
  EVERY_PATH,
  escort,
  type RouteList,
  type StandIn,
  type SubApp,
  standIns,
} from './stand-in.js'

// biome-ignore lint/suspicious/noExplicitAny: Hono's type parameters accept nothing narrower
type AnyHono = HonoBase<any, any, any>
type Given<App> = App | { default: App }

/** An app with the same bindings, routes and base path, and without a subclass's own members. */
type StandInFor<App> =
  App extends HonoBase<infer E, infer S, infer BasePath> ? Hono<E, S, BasePath> : never

/**
 * A sub-app for `app.route()` that loads when a request first needs it, and then answers as if it
 * had been mounted itself. The loader gives a Hono app, or a module whose default export is one.
 */
export function lazy<App extends AnyHono>(
  loader: () => Given<App> | PromiseLike<Given<App>>,
): StandInFor<App>
// The Vite plugin adds the second argument.
export function lazy(loader: () => unknown, given?: RouteList): unknown {
  if (typeof loader !== 'function') {
    throw new TypeError(`lazy() takes a function, as in lazy(() => import('./admin')).`)
  }
  lazyHook.load = loadAhead
  // In `loaders.map(lazy)` it is an index.
  const list = Array.isArray(given) ? given : undefined
  const subApp: SubApp = { loader, list }
  const app = new HonoBase()
  app.router = new SmartRouter({ routers: [new TrieRouter()] })
  for (const [rank, scope] of (list?.[0] ?? EVERY_PATH).entries()) {
    app.all(scope, createStandIn(subApp, scope, rank), escort)
  }
  // No client sends this method.
  for (const path of pathsAgainstFlawedRouter()) app.on('LAZY', path, escort)
  return app
}

function createStandIn(subApp: SubApp, scope: string, rank: number): H {
  const handler: H = (c, next) => {
    const detour = detourOf(next)
    if (detour) return detour()
    const failure = failureOf(c, subApp)
    if (failure) throw failure
    return answerFor(standIn, c, next)
  }
  const standIn: StandIn = { subApp, handler, scope, rank }
  standIns.set(handler, standIn)
  return handler
}
