import type { Context, Env, Hono, MiddlewareHandler, Next } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { baseRoutePath, matchedRoutes } from 'hono/route'
import type { Result, Router } from 'hono/router'
import { PatternRouter } from 'hono/router/pattern-router'
import type { H, RouterRoute } from 'hono/types'
import type { AppEnv } from '../declare/register.js'
import { NotFound } from '../errors.js'
import { canonicalPath, rawPath } from '../match/path.js'
import { admit } from './access.js'
import { runChain, withPlugins } from './chain.js'
import { dispatchInHost, sites } from './dispatcher.js'
import { fail } from './failure.js'
import { dispatch } from './route.js'
import { baseLength, createSite, mountedBase, type Site } from './site.js'
import type { AppOptions, CompiledRoutes, ServedRouter } from './types.js'
import { visitOf } from './visit.js'

type Slot = [H, RouterRoute]

/** A Hono app that answers with the routes, after whatever is added to it by hand. */
export function createApp<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): Hono<E> {
  const site = createSite(routes, options as unknown as AppOptions, false)
  let byHand: Router<Slot> | undefined
  let isInUse = false

  const answer = (c: Context): unknown =>
    dispatch(c, visitOf(c, site), c.req.path, site.baseSegments, false)
  const mounted: MiddlewareHandler = (c, next) => answerMounted(c, next, site, byHand)
  sites.set(mounted, site)
  const last: RouterRoute = { basePath: '/', path: '/*', method: 'ALL', handler: mounted }
  // With a single handler, Hono skips its middleware machinery.
  const alone: Result<Slot> = [[[[answer as H, last], Object.create(null)]]]

  const app = new HonoBase<E>({
    getPath: (request) => canonicalPath(rawPath(request.url)),
    router: {
      name: 'Trieway',
      add(method, path, slot) {
        if (!isInUse) slot[0] = slot[1].handler = asRoute(site, slot[0])
        byHand ??= new PatternRouter()
        byHand.add(method, path, slot)
      },
      match(method, path) {
        const first = byHand?.match(method, path)[0]
        return first?.length ? ([[...first, ...alone[0]]] as Result<Slot>) : alone
      },
    },
  })

  // `host.route()` copies this list in order, so the table has to stay at its end.
  app.routes.push(last)
  Object.defineProperty(app.routes, 'push', {
    value: (route: RouterRoute) => app.routes.splice(-1, 0, route),
  })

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

/** Gives a route that was added by hand the app's plugins and its default access. */
function asRoute(site: Site, handler: H): H {
  const isPrivate = site.options.access === 'private'
  if (!isPrivate && !site.onRequest && !site.onResponse) return handler
  return (c: Context, next: Next) => {
    const visit = visitOf(c, site)
    return withPlugins(c, visit, async () => {
      const refusal = isPrivate ? await admit(c, visit) : undefined
      return refusal ?? (await handler(c, next)) ?? (c.finalized ? c.res : undefined)
    })
  }
}

/** Answers in a host that has taken the app's routes with `host.route()`. */
async function answerMounted(
  c: Context,
  next: Next,
  site: Site,
  byHand: Router<Slot> | undefined,
): Promise<Response | undefined> {
  const base = mountedBase(site, baseRoutePath(c))
  // A miss is the host's if it has a later route for the path.
  const hasLater = matchedRoutes(c).length > c.req.routeIndex + 1
  const answer = (): Promise<Response | undefined> =>
    dispatchInHost(c, site, base, hasLater ? next : undefined)

  // The host decodes less than the matcher, so it can miss a guard such as `/users/@me`.
  const path = canonicalPath(rawPath(c.req.url))
  if (!byHand || path === c.req.path) return answer()
  const mount = base.slice(0, base.length - site.baseSegments.length)
  const handlersFor = (spelling: string): H[] =>
    byHand
      .match(
        c.req.method.replace(/^HEAD$/, 'GET'),
        spelling.slice(baseLength(mount, spelling)) || '/',
      )[0]
      .map(([[handler]]) => handler)
  const ran = handlersFor(c.req.path)
  const missed = handlersFor(path).filter((handler) => !ran.includes(handler))
  return runChain(c, visitOf(c, site), missed, async () => (await answer()) ?? c.res)
}
