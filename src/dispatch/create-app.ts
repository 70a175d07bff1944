import type { Context, Env, Hono, MiddlewareHandler, Next } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { baseRoutePath, matchedRoutes } from 'hono/route'
import type { Params } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import type { AppEnv } from '../declare/register.js'
import { NotFound } from '../errors.js'
import { canonicalPath, decodePath, rawPath } from '../match/path.js'
import { runChain } from './chain.js'
import { inHost, sites } from './dispatcher.js'
import { fail } from './failure.js'
import { createHandRoutes, type Slot } from './hand-routes.js'
import { dispatch } from './route.js'
import { baseLength, createSite, mountSegmentsOf, type Site } from './site.js'
import type { AppOptions, CompiledRoutes, ServedRouter } from './types.js'
import { setParams, visitOf } from './visit.js'

/** A Hono app that answers with the routes, after whatever is added to it by hand. */
export function createApp<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): Hono<E> {
  const site = createSite(routes, options as unknown as AppOptions, false)
  let isInUse = false

  const answer = (c: Context): unknown =>
    dispatch(c, visitOf(c, site), c.req.path, site.baseSegments, false)
  const mounted: MiddlewareHandler = (c, next) => answerMounted(c, next, site)
  sites.set(mounted, site)
  const whole: RouterRoute = { basePath: '/', path: '/*', method: 'ALL', handler: mounted }
  // With a single handler, Hono skips its middleware machinery.
  const alone: [[Slot, Params][]] = [[[[answer as H, whole], Object.create(null)]]]

  const app = new HonoBase<E>({
    getPath: (request) => canonicalPath(rawPath(request.url)),
    router: {
      name: 'Trieway',
      add(method, path, slot) {
        site.byHand ??= createHandRoutes(site)
        site.byHand.add(method, path, slot, isInUse)
      },
      match(method, path) {
        const first = site.byHand?.match(method, path)
        return first?.length ? [[...first, ...alone[0]]] : alone
      },
    },
  })

  // `host.route()` copies this list. The host decodes less than the matcher, and would miss a guard
  // such as `/users/@me`, so it gets the app as one entry that does its own matching.
  app.routes.push(whole)
  Object.defineProperty(app.routes, 'push', { value: () => 1 })

  // Hono's router cannot tell middleware from a route. Only what `use` adds is taken as such.
  const use = app.use as (...args: unknown[]) => unknown
  app.use = ((...args: unknown[]) => {
    isInUse = true
    try {
      return use(...args)
    } finally {
      isInUse = false
    }
  }) as typeof app.use

  app.onError((error, c) => fail(c, visitOf(c, site), error))
  app.notFound((c) => fail(c, visitOf(c, site), new NotFound()))
  app.onError = (handler) => {
    site.appOnError = (c, error) => handler(error as Error, c as Context)
    return app
  }
  app.notFound = (handler) => {
    site.appNotFound = (c) => handler(c as Context)
    return app
  }
  return app as Hono<E>
}

/** Answers in a host that has mounted the app with `host.route()`. */
function answerMounted(c: Context, next: Next, site: Site): Promise<Response | undefined> {
  const visit = visitOf(c, site)
  const path = canonicalPath(rawPath(c.req.url))
  const mount = mountSegmentsOf(baseRoutePath(c))
  // A miss is the host's if it has a later route for the path.
  const hasLater = matchedRoutes(c).length > c.req.routeIndex + 1

  const inner = path.slice(Math.max(0, baseLength(mount, path))) || '/'
  const chain = (site.byHand?.match(c.req.method, inner) ?? []).map(
    ([[handler], encoded]): MiddlewareHandler =>
      (_, onward) => {
        const params = Object.entries(encoded).map(([name, text]) => [
          name,
          text && decodePath(text),
        ])
        const expose = (): void => setParams(c, visit, Object.fromEntries(params))
        expose()
        return handler(c, () => onward().then(expose))
      },
  )
  const answer = async (): Promise<Response> => {
    const response = await dispatch(c, visit, path, [...mount, ...site.baseSegments], hasLater)
    if (response) return response
    visit.params = undefined
    await next()
    return c.res
  }
  return inHost(c, visit, () => (chain.length ? runChain(c, visit, chain, answer) : answer()))
}
