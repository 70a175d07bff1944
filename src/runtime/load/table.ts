import type { Context } from 'hono'
import type { createMatcher } from '../../routing/match/constrained.js'
import type { Matcher } from '../../routing/match/matcher.js'
import type { Access, MaybePromise, RouteOptions } from '../declare/types.js'
import type { Plugin } from '../state/options.js'
import type { Loader } from './modules.js'

/** The default export of `_compiled.js`. */
export interface CompiledRoutes {
  readonly format: number
}

export const TABLE: unique symbol = Symbol.for('trieway.table')

/** A `Router` whose targets are handlers. */
export interface ServedRouter {
  [TABLE](): Table
}

/** What a request needs from the routes, compiled or in memory. */
export interface Table {
  matcher(): Matcher<Endpoint>
  /** Set if a lookup runs none of the user's code, and gives the same answer at any time. */
  isPure?: boolean
  /** Set if a route is private or optional, and so needs `authenticate`. */
  hasPrivate: boolean
  plugins: [name: string, plugin: Plugin, writtenHooks?: string[]][]
  /** Loads a module of a compiled table. */
  load?: Loader
  /** The parts of `trieway/runtime` that the routes use. A pipeline knows the others. */
  features: { constraints?: { createMatcher: typeof createMatcher }; [part: string]: unknown }
}

/**
 * Where a route keeps the values of a folder's placeholders: under another name, or in the path's
 * segment of that index, where `~index` stands for all segments from there on. `0` means that
 * the folder's own pattern has to be matched.
 */
export type Renames = Record<string, string | number> | 0

/** What answers a route. Routes with the same target share one. */
export interface Endpoint {
  controller: string
  handler: string
  /** What the route, its module or a folder states. */
  access?: Access | null
  file?: string | null
  /** The pattern in Hono's spelling, where that is not plain from the pattern. */
  path?: string | null
  /** By index, outermost first. Without renames, the route uses the folder's own names. */
  folders: [folder: number, Renames?][]
  /** `route` names the route in an error. */
  load(c: Context, route: string): MaybePromise<Action>
}

export interface Action {
  handler: (c: Context, args: Record<string, unknown>) => unknown
  options?: RouteOptions
}
