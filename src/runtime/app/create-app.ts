import type { Context, Env, Hono } from 'hono'
import type { H } from 'hono/types'
import { canonicalPath, rawPath } from '../../routing/match/path.js'
import { type Added, HandRoutes } from '../by-hand/routes.js'
import type { AppEnv } from '../declare/register.js'
import { answerError, notFound } from '../failure/fail.js'
import { callErrorHandler, HonoBase, installEngine, prefixAhead } from '../hono/own-app.js'
import type { CompiledRoutes, ServedRouter } from '../load/table.js'
import { Forecast } from '../pipeline/forecast.js'
import { slotMaker } from '../pipeline/links.js'
import { createState } from '../state/create-state.js'
import type { AppOptions } from '../state/options.js'
import { type Mount, type Pipeline, type RequestState, stateOf } from '../state/request.js'
import { createPipeline } from './create-pipeline.js'
import { answerInHost, stateInHost } from './embed.js'
import { createMount, type MountFinder, mountFinders } from './mount.js'
import { start } from './start.js'

/** A Hono app that answers with the routes, after whatever is added to it by hand. */
export function createApp<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): Hono<E> {
  const pipeline = createPipeline(routes, options as unknown as AppOptions)
  const app = new HonoBase({ getPath: (request) => canonicalPath(rawPath(request.url)) })
  const stateIn = (c: Context): RequestState => {
    let state = stateOf(c)
    while (state?.outer && state.mount.pipeline.table !== pipeline.table) state = state.outer
    return state as RequestState
  }
  app.onError((error, c) => {
    // Only a mistake in the app itself, such as in its base path, is thrown this early.
    if (!stateOf(c)) throw error
    return answerError(c, stateIn(c), error)
  })
  app.notFound((c) => notFound(c, stateIn(c)))
  // A mistake in the option basePath is to show at start-up.
  serve(app, pipeline, [], [''])('')
  return app as unknown as Hono<E>
}

/**
 * Makes an app, or a copy of it from `basePath()`, answer with the routes at the last of `bases`.
 * Returns a function that gives its mount for a host's prefix.
 */
function serve(
  app: HonoBase,
  shared: Pipeline,
  added: Added[],
  bases: string[],
): (prefix: string) => Mount {
  // As in Hono, a copy's onError and notFound are its own.
  const pipeline: Pipeline = {
    ...shared,
    app: { ...shared.app, report: (error, c) => callErrorHandler(app, error, c) },
  }
  const base = bases.at(-1) as string
  const whole = `${base}/*`
  const mounts: Record<string, Mount> = {}
  const mountAt = (prefix: string): Mount => {
    mounts[prefix] ??= createMount(pipeline, inHost, new HandRoutes(added, bases, prefix))
    return mounts[prefix]
  }
  const mountOf: MountFinder = (route) => mountAt(prefixAhead(whole, route))
  const inHost: H = (c, next) => answerInHost(c, stateInHost(c, next, mountOf))
  mountFinders.set(inHost, mountOf)

  installEngine(app, {
    add: (slot, isMiddleware) => added.push({ ...slot, isMiddleware, base }),
    forecast: (handler, method, path) => new Forecast(handler, mountAt(''), method, path),
    answer: (c, list) => start(c, createState(c, mountAt(''), list, c.req.path)),
    // A host decodes less than the matcher, and would miss a guard such as `/users/@me`, so it gets
    // the app as one route that does its own matching.
    asRoute: slotMaker(base, 'ALL', '/*')(inHost).route,
    hooks: pipeline.app,
    onCopy: (copy, to) => serve(copy, pipeline, added, to === base ? bases : [...bases, to]),
  })
  return mountAt
}
