import type { Context, Env, MiddlewareHandler } from 'hono'
import type { AppEnv } from '../declare/register.js'
import { NotFound } from '../errors.js'
import { canonicalPath, rawPath } from '../match/path.js'
import type { Outcome } from './chain.js'
import { fail } from './failure.js'
import { dispatch } from './route.js'
import { createSite, type Site } from './site.js'
import type { AppOptions, CompiledRoutes, ServedRouter } from './types.js'
import { type Visit, visitOf } from './visit.js'

/** The site behind each handler that Hono holds, so that `url()` can find it from any context. */
export const sites: WeakMap<object, Site> = /* @__PURE__ */ new WeakMap()

/** Serves routes as Hono middleware. A request that no route answers goes on to `next()`. */
export function dispatcher<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): MiddlewareHandler {
  const site = createSite(routes, options as unknown as AppOptions, true)
  const middleware: MiddlewareHandler = async (c, next) => {
    const visit = visitOf(c, site)
    const path = canonicalPath(rawPath(c.req.url))
    const response = await inHost(c, visit, () => dispatch(c, visit, path, site.baseSegments, true))
    if (!response) await next()
    return response
  }
  sites.set(middleware, site)
  return middleware
}

/** Works on a context that another app has made, with `c.notFound()` leading to this site. */
export async function inHost(
  c: Context,
  visit: Visit,
  work: () => Outcome,
): Promise<Response | undefined> {
  // Hono 5 has a getter here, so a plain assignment would throw.
  const setNotFound = (value: unknown): unknown =>
    Object.defineProperty(c, 'notFound', { value, configurable: true, writable: true })
  const hostNotFound = c.notFound
  setNotFound(() => fail(c, visit, new NotFound()))
  try {
    return await work()
  } finally {
    setNotFound(hostNotFound)
  }
}
