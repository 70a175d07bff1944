import type { Context, Next } from 'hono'
import { patternOf } from '../../routing/match/describe.js'
import type { createMatcher, Match } from '../../routing/match/matcher.js'
import type { Access, RouteOptions } from '../declare/types.js'
import {
  currentList,
  type Entry,
  type OwnList,
  type Params,
  type Slot,
} from '../hono/match-result.js'
import type { Action, Endpoint, Table } from '../load/table.js'
import type { AppOptions, MatchedRoute, Plugin } from './options.js'

/** One table with its options and hooks, as one call of `createApp` or `dispatcher` makes it. */
export interface Pipeline {
  table: Table
  options: AppOptions
  /** Absent where no route has a schema, and where no folder has a `_middleware` module. */
  schemaSteps: ((options: RouteOptions, text: unknown) => Step[]) | undefined
  folders: Folders | undefined
  accessOf(endpoint: Pick<Endpoint, 'access'>): Access
  isPrivate(endpoint: Pick<Endpoint, 'access'>): boolean
  /** The plugins that have each hook, in order. Absent where none has it. */
  onRequest: Plugin[] | undefined
  onMatch: Plugin[] | undefined
  onResponse: Plugin[] | undefined
  onError: Plugin[] | undefined
  /** What `app.onError` and `app.notFound` were given. */
  appOnError?: AppOptions['handleException']
  appNotFound?: AppOptions['handleException']
  /** Under `createApp`. Each error passes its `errorHandler`, which monitoring tools wrap. */
  app?: { errorHandler(error: Error, c: Context): unknown }
  /** Under `dispatcher`, gives the host's answer to an error that is the host's to answer. */
  askHost?(c: Context, state: RequestState, error: Error): Promise<Response | undefined>
}

export type CheckResponses = (callHandler: Step, endpoint: Endpoint, action: Action) => Step

export interface Constraints {
  createMatcher: typeof createMatcher
  leadsToPrivate(state: RequestState, match: Match<Endpoint>): boolean
}

/** What a table's `_middleware` modules do to a request. Folders are known by their index. */
export interface Folders {
  /** The middleware of a route's folders. */
  entriesOf(state: RequestState, match: Match<Endpoint>): Entry<Step>[]
  /** The step ahead of the routes that were added by hand. */
  cover: Step
  accessAt(path: string): Access | undefined
  hasErrorHook(state: RequestState): boolean
  askErrorHooks(c: Context, state: RequestState, thrown: unknown): Promise<unknown>
  /** `own` is the route for `OPTIONS`, and `goOn` leads to it. Gives nothing if no folder has a say. */
  answerPreflight(
    c: Context,
    state: RequestState,
    index: number,
    asked: string,
    own: Match<Endpoint> | undefined,
    goOn: GoOn,
  ): Promise<unknown> | undefined
  /** These let a page on another origin read the answer. They give nothing for any other request. */
  shareRefusal(c: Context, state: RequestState): Promise<void> | undefined
  shareMiss(c: Context, state: RequestState): Promise<void> | undefined
}

/** Answers a preflight as any other request, from the entry at `index` on. */
export type GoOn = (index: number) => unknown

/** By folder, the params that its middleware runs with. */
export type Covering = Map<number, Params>

/** A pipeline at one base path. An app that is mounted twice has two. */
export interface Mount {
  pipeline: Pipeline
  /** The whole base path in Hono's spelling, empty at the root. */
  basePath: string
  /** Its segments: those that a host has matched, and those that are left to match. */
  hostSegments: string[]
  baseSegments: string[]
  /** What stands for the table in Hono's list until a route is known. */
  slot: Slot
  /** By the route's place in the trie, and by folder. Each is made on first use. */
  chains: Map<number, Chain>
  folderLinks: Link[]
  /** Absent under `dispatcher`. */
  byHand?: HandRoutes
}

/** What has been added to an app with `app.use`, `app.get` and their kin. */
export interface HandRoutes {
  /** What fits a canonical path, in order. `alias` is the same path with another last slash. */
  match(method: string, path: string, alias?: string): [HandRoute, Params][]
  /** Each handler at each pattern that it answers. A pattern lacks the host's prefix. */
  list(): { own: HandRoute; pattern: string }[]
  /** What these were made from, and the same for other handlers: `lazy()` adds its own with them. */
  added: Added[]
  like(added: Added[]): HandRoutes
}

/** One handler as Hono has handed it over. `base` is that of the app that it was added through. */
export type Added = [slot: Slot, isMiddleware: boolean, base: string]

/** Set by `lazy()`, so that an app without it carries none of its code. */
export const lazyHook: {
  /** Gives a promise, which never rejects, if a sub-app has to load before the request is listed. */
  load?(c: Context, state: RequestState): Promise<unknown> | undefined
} = {}

export interface HandRoute {
  slot: Slot
  order: number
  /** Set for what `app.use` has added. Hono cannot tell other middleware from a route. */
  isMiddleware: boolean
}

/** Trieway's own code for an entry, which runs in place of the entry's handler. */
export type Step = (c: Context, state: RequestState, index: number) => unknown

/** The entries that one module gives to a chain. Until it is loaded, there is one that loads it. */
export interface Link {
  entries: [Slot, Step?][]
}

/** What a route runs after its folders' middleware, and what it runs before it. */
export interface Chain extends Link {
  endpoint: Endpoint
  before: Link | undefined
}

/** One request's way through a mount. */
export interface RequestState extends OwnList {
  mount: Mount
  entries: Entry<Step>[]
  /** As it was when the guards were chosen. Middleware that changes it changes no route. */
  method: string
  /** The values of the base path's placeholders, and the host's. */
  baseParams: Params | undefined
  /** The canonical path after the host's prefix, and the part of it that the routes see. */
  appPath: string
  path: string
  /** In a host: what it has matched, and the rest if the table reads that in another way. */
  host: { prefix: string; unlike: string | undefined; next: Next } | undefined
  /** Whether a request that no route answers is left to the host. */
  yields: boolean
  /** The result of a lookup ahead of its turn, which is null for a miss. */
  found: Match<Endpoint> | null | undefined
  /** The route once its chain is listed, with its params and the index of its first entry. */
  match: Match<Endpoint> | undefined
  params: Params | undefined
  routeIndex: number
  /** The state that this one displaced, where one app runs inside another. */
  outer: RequestState | undefined
  /** Set once middleware waits for the response. */
  isWrapped: boolean
  /** Whether `authenticate` has given a user. Absent until it has given an answer. */
  hasUser: boolean | undefined
  /** Set if `authenticate` has set headers, which any response has to carry. */
  keepsHeaders?: boolean
  /** Set if a route fits the path only as the table reads it, and not as the host does. */
  isMisread?: boolean
  isPassedOn?: boolean
  /** The folders whose middleware is listed ahead of the route, for a preflight or another handler. */
  covering?: Covering
  /** Set while the error hooks run, and for good where none of them is to run. */
  inHook?: boolean
  /** Answers the error that is on its way through the app's `errorHandler`. */
  askHooks?: () => Promise<Response>
  /** What `c.notFound()` last gave. */
  missPage?: Response
  /** An error for the host's `onError`, and the status that stands in for its answer. */
  escalated?: [Error, number]
}

export { NO_PARAMS } from '../hono/pattern.js'

export function stateOf(c: Context): RequestState | undefined {
  return currentList(c) as RequestState | undefined
}

/** The route that this request matched. Outer middleware can read it after `next()`. */
export function matched(c: Context): MatchedRoute | undefined {
  const state = stateOf(c)
  if (!state?.match) return undefined
  const { mount, match, path } = state
  const { controller, handler, file } = match.target
  return {
    pattern: patternOf(match, path),
    controller,
    handler,
    access: mount.pipeline.accessOf(match.target),
    args: match.args,
    ...(file && { file }),
  }
}
