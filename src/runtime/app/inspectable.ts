import type { Context, Hono } from 'hono'
import type { H, RouterRoute } from 'hono/types'
import { simpleHonoPath } from '../../routing/match/describe.js'
import { listEntries } from '../../routing/match/list-entries.js'
import type { Match } from '../../routing/match/matcher.js'
import { unpackBare } from '../../routing/match/variant.js'
import { andThen } from '../and-then.js'
import { partsOf, targetOf } from '../hono/handler.js'
import { mergePath } from '../hono/pattern.js'
import type { Action, Endpoint } from '../load/table.js'
import { slotMaker } from '../pipeline/links.js'
import type { Plugin } from '../state/options.js'
import { type Mount, stateOf } from '../state/request.js'
import { mountFinders } from './mount.js'

/** A compiled route with placeholders, of which `toSSG` will want the values. */
interface DynamicRoute {
  mount: Mount
  endpoint: Endpoint
  pattern: string
  names: string[]
}

type Listed = [route: RouterRoute, dynamic?: DynamicRoute]
type SsgParams = Record<string, string>
type Probe = Request & { ssgParams?: SsgParams[] }

/** Where `toSSG` sends its requests. */
const ORIGIN = 'http://localhost'

/**
 * A view of an app that lists each of Trieway's routes, for `showRoutes`, `inspectRoutes`, `toSSG`
 * and `methodNotAllowed`. It follows the app as routes are added. Serve and mount the app itself.
 */
// biome-ignore lint/suspicious/noExplicitAny: Hono's own helpers take an app in the same way
export function inspectable<App extends Hono<any, any, any>>(app: App): App {
  let dynamic = new Map<string, DynamicRoute[]>()
  const routes = (): RouterRoute[] => {
    const listed = app.routes.flatMap(expand)
    dynamic = new Map()
    for (const [{ path }, route] of listed) {
      if (!route) continue
      const key = keyOf(path)
      dynamic.set(key, [...(dynamic.get(key) ?? []), route])
    }
    return listed.map(([route]) => route)
  }

  // To learn a route's values, toSSG reads the list, and fetches the path with its `:name` unfilled.
  const fetch: Hono['fetch'] = (request, ...rest) => {
    const asked = request.method === 'GET' && dynamic.get(keyOf(request.url))
    return asked
      ? answerProbe(request, asked, () => app.fetch(request, ...rest))
      : app.fetch(request, ...rest)
  }
  return Object.create(app, { routes: { get: routes }, fetch: { value: fetch } })
}

function keyOf(pathOrUrl: string): string {
  const { pathname, search } = new URL(pathOrUrl[0] === '/' ? ORIGIN + pathOrUrl : pathOrUrl)
  return pathname + search
}

/** One of Hono's entries as it is, or else all that the table behind it holds. */
function expand(route: RouterRoute): Listed[] {
  const mount = mountFinders.get(targetOf(route.handler))?.(route)
  if (!mount) return [[route]]
  const prefix = ['', ...mount.hostSegments].join('/') || '/'
  const byHand = (mount.byHand?.list() ?? []).flatMap(({ own, pattern }) => {
    const { handler, route: shown } = own
    const path = mergePath(prefix, pattern)
    const target = targetOf(handler)
    const isKept = own.isMiddleware || mountFinders.has(target)
    return expand({
      ...shown,
      path,
      handler: isKept ? handler : standIn(target.name, target.length),
    })
  })
  const compiled = compiledRoutes(mount)
  return mount.byHand
    ? [...byHand, ...compiled]
    : compiled.filter(([{ path }]) => mayLieIn(route.path, path))
}

function compiledRoutes(mount: Mount): Listed[] {
  const [table, unpackTarget] = mount.pipeline.table.matcher().source
  // A route with optional segments has an entry for each way to fill them.
  const listed = new Map<string, Listed>()
  for (const { method, pattern, parts, target } of listEntries<never>(table)) {
    const endpoint = unpackTarget(target)
    const toSlot = slotMaker(
      mount.basePath,
      method || 'ALL',
      endpoint.path ?? simpleHonoPath(pattern),
    )
    const { route } = toSlot(standIn(`${endpoint.controller}#${endpoint.handler}`, 1))
    const key = `${method} ${pattern} ${route.path}`
    const known = listed.get(key)?.[1]?.names ?? []
    const names = [
      ...known,
      ...parts.flatMap((part) => (typeof part === 'string' ? [] : part.name)),
    ]
    const isDynamic = names.length && (!method || method === 'GET')
    listed.set(key, isDynamic ? [route, { mount, endpoint, pattern, names }] : [route])
  }
  return [...listed.values()]
}

/** A host may hand a dispatcher only some paths. Only plain text can rule a route out. */
function mayLieIn(hostPath: string, path: string): boolean {
  const plainStart = (each: string): string => `${each}/`.replace(/[:*].*/s, '')
  const [a, b] = [plainStart(hostPath), plainStart(path)]
  return b.startsWith(a) || (/[:*]/.test(path) && a.startsWith(b))
}

/**
 * Hono's helpers read a handler's name and length. Were the real one listed, a host that mounted
 * the view would run it without the access check and the middleware of its folders.
 */
function standIn(name: string, length: number): H {
  const refuse = (): never => {
    throw new TypeError('inspectable() only lists routes. Mount the app itself.')
  }
  return Object.defineProperties(refuse, { name: { value: name }, length: { value: length } })
}

/**
 * A type or a regex refuses the text `:id`, and another route might take it. So a plugin leads this
 * one request to each route of that spelling, past the same guards as any request.
 */
async function answerProbe(
  probe: Probe,
  routes: DynamicRoute[],
  send: () => Response | Promise<Response>,
): Promise<Response> {
  const found: SsgParams[] = []
  let response: Response | undefined
  for (const route of routes) {
    const { pipeline } = route.mount
    const guide: Plugin = {
      onRequest(c) {
        const state = stateOf(c as Context)
        if (c.req.raw === probe && state?.mount === route.mount)
          state.found = { match: matchOf(route), path: state.path }
      },
    }
    pipeline.onRequest = [guide, ...(pipeline.onRequest ?? [])]
    try {
      probe.ssgParams = []
      response = await send()
      found.push(...probe.ssgParams.map((params) => withMixedSegments(route, params)))
    } finally {
      const others = pipeline.onRequest.filter((each) => each !== guide)
      pipeline.onRequest = others.length ? others : undefined
    }
  }
  probe.ssgParams = found
  return response as Response
}

/** The route with its middleware alone. Its handler was promised values that fit their types. */
function matchOf({ mount, endpoint, pattern, names }: DynamicRoute): Match<Endpoint> {
  const middlewareOnly = ({ handler, options }: Action): Action => ({
    handler: (c) => c.notFound(),
    options: { use: [options?.use ?? [], partsOf(handler as unknown as H).slice(0, -1)].flat() },
  })
  return {
    target: { ...endpoint, load: (c, route) => andThen(endpoint.load(c, route), middlewareOnly) },
    args: {},
    params: Object.fromEntries(names.map((name) => [name, `:${name}`])),
    variant: unpackBare([[], pattern]),
    matcher: { ...mount.pipeline.table.matcher(), methodOf: () => 'GET' },
    entry: -1,
  }
}

/** Hono fills whole segments only, and takes all of `:slug.json` for one name. */
function withMixedSegments({ endpoint, pattern }: DynamicRoute, params: SsgParams): SsgParams {
  const whole: SsgParams = {}
  for (const segment of (endpoint.path ?? simpleHonoPath(pattern)).split('/')) {
    if (!/^:\w+[.-][\w.:-]*$/.test(segment) || segment.slice(1) in params) continue
    whole[segment.slice(1)] = segment.replace(/:(\w+)/g, (all, name) => params[name] ?? all)
  }
  return { ...whole, ...params }
}
