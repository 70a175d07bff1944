import type { Context, Env, Hono } from 'hono'
import { HonoBase } from 'hono/hono-base'
import type { Result } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import { canonicalPath, rawPath } from '../../routing/match/path.js'
import type { AppEnv } from '../declare/register.js'
import { fail, notFound } from '../failure/fail.js'
import {
  copyHostEntries,
  type Entry,
  entriesOf,
  type Slot,
  setCurrentList,
  unknownHono,
} from '../hono/match-result.js'
import type { CompiledRoutes, ServedRouter } from '../load/table.js'
import { Forecast } from '../pipeline/forecast.js'
import { createState, start } from '../pipeline/start.js'
import type { AppOptions } from '../state/options.js'
import {
  type Added,
  type Mount,
  NO_PARAMS,
  type Pipeline,
  type RequestState,
  stateOf,
} from '../state/request.js'
import { createHandRoutes } from './hand-routes.js'
import { answerInHost, stateInHost } from './in-host.js'
import { createMount, mountFinders } from './mount.js'
import { createPipeline } from './options.js'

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
    return stateIn(c).askHooks?.() ?? fail(c, stateIn(c), error)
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
  pipeline: Pipeline,
  added: Added[],
  bases: string[],
): (prefix: string) => Mount {
  const base = bases.at(-1) as string
  const mounts = new Map<string, Mount>()
  const mountAt = (prefix: string): Mount => {
    let mount = mounts.get(prefix)
    if (!mount) {
      mount = createMount(pipeline, inHost, prefix, base)
      mount.byHand = createHandRoutes(added, bases, prefix)
      mounts.set(prefix, mount)
    }
    return mount
  }

  // Hono before 4.13 loses a route's basePath in a nested mount, but never its path.
  const mountOf = ({ path }: RouterRoute): Mount => {
    // The route of another handler would give a wrong prefix, and so a path that no guard has seen.
    if (!path.endsWith(whole.path)) throw unknownHono()
    return mountAt(path.slice(0, -whole.path.length))
  }
  const inHost: H = (c, next) =>
    answerInHost(
      c,
      stateInHost(c, next, mountOf(entriesOf(c)[c.req.routeIndex]?.[0][1] as RouterRoute)),
    )
  const whole: RouterRoute = {
    basePath: base || '/',
    path: `${base}/*`,
    method: 'ALL',
    handler: inHost,
  }
  mountFinders.set(inHost, mountOf)

  pipeline.app = app as unknown as Pipeline['app']

  let own: Mount | undefined
  let latest: Entry[] | undefined
  const answer: H = (c) => {
    // Hono calls a single handler at once, and that fills the list which `match` has just made.
    // A list that a tracer has copied or added to is left as it is, like a host's.
    const isOwn = entriesOf(c) === latest && latest.length === 1
    const entries = isOwn ? (latest as Entry[]) : copyHostEntries(c).slice(0, c.req.routeIndex)
    latest = undefined
    if (isOwn) entries.pop()
    const state = createState(c, own as Mount, entries, c.req.path)
    if (isOwn) setCurrentList(c, state)
    return start(c, state)
  }
  let isInUse = false
  app.router = {
    name: 'Trieway',
    add(_method, _path, each) {
      added.push([each, isInUse, base])
    },
    match(method, path) {
      own ??= mountAt('')
      latest = [[[answer, new Forecast(answer, own, method, path)], NO_PARAMS]]
      return [latest] as Result<Slot>
    },
  }

  // `host.route()` copies this list. The host decodes less than the matcher, and would miss a guard
  // such as `/users/@me`, so it gets the app as one entry that does its own matching.
  Object.defineProperty(app, 'routes', { get: () => [whole] })

  const { use, basePath } = app as unknown as Record<
    'use' | 'basePath',
    (...args: unknown[]) => HonoBase
  >
  Object.assign(app, {
    // Hono's router cannot tell middleware from a route. Only what `use` adds is taken as such.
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
      const moved = (copy as unknown as { _basePath: string })._basePath.replace(/\/+$/, '')
      // As in Hono, a copy's onError and notFound are its own.
      serve(copy, { ...pipeline }, added, moved === base ? bases : [...bases, moved])
      return copy
    },
    onError(handler: (error: unknown, c: Context) => Response) {
      pipeline.appOnError = (c, error) => handler(error, c)
      return app
    },
    notFound(handler: (c: Context) => Response) {
      pipeline.appNotFound = (c) => handler(c)
      return app
    },
  })
  return mountAt
}
