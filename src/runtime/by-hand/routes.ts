// What has been added to `createApp` by hand, with `app.use`, `app.get` and their kin.
import type { Context } from 'hono'
import { segmentEnd } from '../../routing/match/path.js'
import { NO_PARAMS, type Params, type Slot } from '../hono/entry.js'
import { markOf } from '../hono/handler.js'
import { compilePattern, mergePath } from '../hono/pattern.js'

/** One handler as Hono has handed it over. */
export interface Added extends Slot<never> {
  /** Set for what `app.use` has added. Hono cannot tell other middleware from a route. */
  isMiddleware: boolean
  /** The base path of the app that it was added through. */
  base: string
}

/** The same with its place among the others, and with a host's prefix in its route. */
export interface HandRoute extends Added {
  order: number
}

/** A pattern that a handler answers. It lacks the host's prefix. */
interface Placed {
  own: HandRoute
  pattern: string
}

export interface Fit {
  own: HandRoute
  params: Params
}

/** The empty method stands for any. `alias` is the same path with another last slash. */
export type Question = [method: string, path: string, alias?: string | undefined]

/** The handlers of `lazy()` carry this as a mark, so that an app without them has none of its code. */
export interface SubApps {
  /** Puts the routes of the sub-apps that have loaded in place of their stand-ins. */
  expand(routes: HandRoutes, fits: Fit[], question: Question): Fit[]
  /** Gives a promise, which never rejects, if one of these still has to load. */
  load(c: Context, fits: Fit[]): Promise<unknown> | undefined
}

export const SUB_APPS: unique symbol = Symbol()

/** The handlers of one mount. It follows `added` as that grows. */
export class HandRoutes {
  declare readonly added: Added[]
  /** Where the compiled routes have stood, the present base last. Handlers move along with them. */
  declare readonly bases: string[]
  /** Where a host has mounted the app. */
  declare readonly prefix: string
  declare subApps: SubApps | undefined
  #known = 0
  #find: (method: string, path: string) => Fit[] = () => []

  constructor(added: Added[], bases: string[], prefix: string) {
    this.added = added
    this.bases = bases
    this.prefix = prefix
  }

  /** What fits a canonical path, in order. */
  match(...question: Question): Fit[] {
    if (this.#known < this.added.length) {
      this.#find = createFinder(this.list())
      for (const { handler } of this.added) this.subApps ??= markOf(handler, SUB_APPS)
      // Last, so that a pattern that throws fails every request, and no guard is left out.
      this.#known = this.added.length
    }
    const [asked, path, alias] = question
    const method = asked === 'HEAD' ? 'GET' : asked
    let fits = this.#find(method, path)
    // One handler may fit twice, at another base or with the other slash.
    if (alias || this.bases.length > 1) {
      const both = [...this.#find(method, alias ?? path), ...fits]
      fits = [...new Map(both.map((fit) => [fit.own, fit])).values()]
    }
    if (fits.length > 1) fits.sort((a, b) => a.own.order - b.own.order)
    return this.subApps?.expand(this, fits, question) ?? fits
  }

  /** The same without what `app.use` has added. */
  routesAt(method: string, path: string): HandRoute[] {
    return this.match(method, path).flatMap(({ own }) => (own.isMiddleware ? [] : own))
  }

  list(): Placed[] {
    const { bases } = this
    const base = bases.at(-1) as string
    const prefix = this.prefix || '/'
    return this.added.flatMap((each, order) => {
      const { path, basePath } = each.route
      const route = {
        ...each.route,
        path: mergePath(prefix, path),
        basePath: mergePath(prefix, basePath),
      }
      const own: HandRoute = { ...each, route, order }
      // A handler of two parameters may be a guard, and a guard in both places opens nothing.
      const moves = each.handler.length > 1 || !holds(base, each.base)
      const patterns = bases
        .filter((old) => moves && old !== base && holds(old, path))
        .map((old) => mergePath(base, path.slice(old.length) || '/'))
      // No folder covers a route outside the base.
      if (each.isMiddleware || holds(base, path)) patterns.unshift(path)
      return patterns.map((pattern) => ({ own, pattern }))
    })
  }
}

function holds(above: string, path: string): boolean {
  return `${path}/`.startsWith(`${above}/`)
}

/** Keeps patterns by the whole segments of text that they start with, so that a path tries few. */
function createFinder(all: Placed[]): (method: string, path: string) => Fit[] {
  // Most apps add only middleware for every path. Matching that costs 15% of a request.
  if (all.every(({ own, pattern }) => pattern === '/*' && own.route.method === 'ALL')) {
    const always = all.map(({ own }) => ({ own, params: NO_PARAMS }))
    return () => always
  }
  const byPrefix = new Map<string, { own: HandRoute; test: ReturnType<typeof compilePattern> }[]>()
  let longest = 0
  for (const { own, pattern } of all) {
    const prefix = pattern.replace(/\/[^/]*[:*].*/, '')
    longest = Math.max(longest, prefix.length)
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), { own, test: compilePattern(pattern) }])
  }
  return (method, path) => {
    const fits: Fit[] = []
    for (let at = 0; at <= longest; at = segmentEnd(path, at + 1)) {
      for (const { own, test } of byPrefix.get(path.slice(0, at)) ?? []) {
        const wanted = own.route.method
        const params = (wanted === 'ALL' || wanted === method || !method) && test(path)
        if (params) fits.push({ own, params })
      }
      if (at >= path.length) break
    }
    return fits
  }
}
