// What lives as long as an app (a pipeline, a mount), and what lives as long as a request.
import type { Context, ErrorHandler, NotFoundHandler } from 'hono'
import type { Match } from '../../routing/match/matcher.js'
import type { Fit, HandRoutes } from '../by-hand/routes.js'
import type { Access, RouteOptions } from '../declare/types.js'
import type { Entry, Params, Slot } from '../hono/entry.js'
import { currentList, type List } from '../hono/list.js'
import type { Host } from '../host/host.js'
import type { Action, Endpoint, Table } from '../load/table.js'
import type { AppOptions, Plugin } from './options.js'

/** One table with its options and hooks, as one call of `createApp` or `dispatcher` makes it. */
export interface Pipeline extends Features {
  table: Table
  options: AppOptions
  accessOf(endpoint: Pick<Endpoint, 'access'>): Access
  /** The plugins that have each hook, in order. Absent where none has it. */
  onRequest?: Plugin[] | undefined
  onMatch?: Plugin[] | undefined
  onResponse?: Plugin[] | undefined
  onError?: Plugin[] | undefined
  /** What the Hono app around the table has to say about an error. */
  app: {
    onError?: ErrorHandler
    notFound?: NotFoundHandler
    /** Under `createApp`, takes an error through the app, which hands it back to `answerError`. */
    report?(error: Error, c: Context): unknown
    /** Under `dispatcher`, gives the host's answer to an error that is the host's to answer. */
    askHost?(c: Context, state: RequestState, error: Error): Promise<Response | undefined>
  }
}

/** The parts of `trieway/runtime` that a table has brought along, because its routes need them. */
export interface Features {
  /** `checkTail` refuses a spanning capture that leads to a private route. */
  constraints?: { checkTail(state: RequestState, match: Match<Endpoint>): void }
  folders?: Folders
  schemas?(options: RouteOptions, text: unknown): Step[]
  text?: unknown
  responses?: CheckResponses
}

export type CheckResponses = (callHandler: Step, endpoint: Endpoint, action: Action) => Step

/** What a table's `_middleware` modules do to a request. */
export interface Folders {
  /** The middleware of a route's folders. */
  entriesOf(state: RequestState, match: Match<Endpoint>): Entry<Step>[]
  /** As much of that middleware as has loaded. */
  slotsOf(mount: Mount, endpoint: Endpoint): Slot<Step>[]
  /** The step ahead of these routes, which were added by hand. */
  cover(c: Context, state: RequestState, index: number, fits: Fit[]): unknown
  accessAt(path: string): Access | undefined
  hasErrorHook(state: RequestState): boolean
  askErrorHooks(c: Context, state: RequestState, thrown: unknown): Promise<unknown>
  /** Gives the folders their say on a preflight and on a miss, and then takes the route. */
  takeRoute: TakeRoute
  /** Lets a page on another origin read the refusal that follows. */
  shareRefusal(c: Context, state: RequestState): Promise<void> | undefined
}

export type TakeRoute = (
  c: Context,
  state: RequestState,
  index: number,
  match: Match<Endpoint> | undefined,
) => unknown

/** A pipeline at one base path. An app that is mounted twice has two. */
export interface Mount {
  pipeline: Pipeline
  /** The whole base path in Hono's spelling, empty at the root. */
  basePath: string
  /** Its segments: those that a host has matched, and those that are left to match. */
  hostSegments: string[]
  baseSegments: string[]
  /** What stands for the table in Hono's list until a route is known. */
  slot: Slot<Step>
  /** By the route's place in the trie. Each is made on first use. */
  chains: Map<number, Chain>
  /** Absent under `dispatcher`. */
  byHand: HandRoutes | undefined
}

/** Trieway's own code for an entry, which runs in place of the entry's handler. */
export type Step = (c: Context, state: RequestState, index: number) => unknown

/** The slots of one module. Until the module has loaded, they are one step that loads it. */
export interface Link {
  slots: Slot<Step>[]
}

/** A route's own slots. `before` runs ahead of its folders' middleware, and `slots` after it. */
export interface Chain extends Link {
  endpoint: Endpoint
  before: Slot<Step>[]
}

/** The outcome of a lookup. */
export interface Found {
  match?: Match<Endpoint> | undefined
  /** The path that has matched, which may have the other last slash. */
  path: string
  /** Set if a route fits the path only as the table reads it, and not as the host does. */
  isMisread?: boolean
}

/**
 * One request's way through a mount. What only a host, the folders or the error hooks need is kept
 * by those parts. Each field that can change names the file that owns it.
 */
export interface RequestState {
  readonly mount: Mount
  readonly list: List<Step>
  readonly host: Host | undefined
  /** The state that this one displaced, where one app runs inside another. */
  readonly outer: RequestState | undefined
  /** As it was when the guards were chosen. Middleware that changes it changes no route. */
  readonly method: string
  /** The values of the base path's placeholders, and the host's. */
  readonly baseParams: Params | undefined
  /** The canonical path after the host's prefix. */
  readonly appPath: string

  // pipeline/lookup.ts
  /** The part of `appPath` that the routes see, with the last slash that has matched. */
  path: string
  /** `inspectable()` fills this in beforehand, to lead a request of `toSSG` to one route. */
  found: Found | undefined

  // pipeline/route.ts
  /** The route, once it is its turn. */
  match: Match<Endpoint> | undefined
  /** The params of the route's entries, and the index of the first. */
  listed: { params: Params; index: number } | undefined

  // pipeline/access.ts, and for a refusal's CORS headers folders/other-origins.ts
  /** Whether `authenticate` has given a user. Absent until it has given an answer. */
  hasUser: boolean | undefined
  /** Set if the context has headers that any response has to carry. */
  keepsHeaders: boolean

  // pipeline/run.ts
  /** Set once middleware waits for the response. */
  isWrapped: boolean

  // failure/fail.ts
  /** What `c.notFound()` has last given. */
  missPage?: Response
}

export function stateOf(c: Context): RequestState | undefined {
  return currentList(c)?.owner as RequestState | undefined
}
