import type { Context, Env, MiddlewareHandler, Next } from 'hono'
import type { AppEnv } from '../declare/register.js'
import { NotFound } from '../errors.js'
import { canonicalPath, rawPath } from '../match/path.js'
import { fail } from './failure.js'
import { dispatch } from './route.js'
import { createSite, type Site } from './site.js'
import type { AppOptions, CompiledRoutes, ServedRouter } from './types.js'
import { visitOf } from './visit.js'

/** The site behind each handler that Hono holds, so that `url()` can find it from any context. */
export const sites: WeakMap<object, Site> = /* @__PURE__ */ new WeakMap()

/** Serves routes as Hono middleware. A request that no route answers goes on to `next()`. */
export function dispatcher<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): MiddlewareHandler {
  const site = createSite(routes, options as unknown as AppOptions, true)
  const middleware: MiddlewareHandler = (c, next) =>
    dispatchInHost(c, site, site.baseSegments, next)
  sites.set(middleware, site)
  return middleware
}

/** Dispatches on a context that another app has made. Misses go to `next`, if it is given. */
export async function dispatchInHost(
  c: Context,
  site: Site,
  baseSegments: string[],
  next?: Next,
): Promise<Response | undefined> {
  const visit = visitOf(c, site)
  // Hono 5 has a getter here, so a plain assignment would throw.
  const setNotFound = (value: unknown): unknown =>
    Object.defineProperty(c, 'notFound', { value, configurable: true, writable: true })
  const hostNotFound = c.notFound
  setNotFound(() => fail(c, visit, new NotFound()))
  try {
    const path = canonicalPath(rawPath(c.req.url))
    const response = await dispatch(c, visit, path, baseSegments, !!next)
    if (response) return response
  } finally {
    setNotFound(hostNotFound)
  }
  await next?.()
  return undefined
}
