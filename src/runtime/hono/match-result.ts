// Hono describes a request by its router's match result: a list of handlers, each with a route and
// params. `c.req.param()`, `routePath()` and their kin read that list at `c.req.routeIndex`. Hono
// has no public way to add to the list after its router has run, so this file does it.
import type { Context, HonoRequest } from 'hono'
import type { H, RouterRoute } from 'hono/types'
import { tryDecode } from 'hono/utils/url'
import { FieldsOn } from './context.js'

/** Still encoded, since Hono decodes them as they are read. */
export type Params = Record<string, string | undefined>
export type Slot = [handler: H, route: RouterRoute]
export type Entry<Extra = unknown> = [
  slot: Slot,
  params: Params,
  extra?: Extra,
  isFromUse?: boolean,
]

/** A list that belongs to one request. Its first `offset` entries are the host's. */
export interface OwnList {
  entries: Entry[]
  offset: number
  /** Decoded values, which stand in for names that an entry of the host lacks. */
  match?: { params: Record<string, unknown> }
}

/** Some routers give each param as an index into a second list. */
type MatchResult = [Entry[], string[]?]

const CURRENT = Symbol.for('trieway.request')

type Internals = HonoRequest & { [key: symbol]: unknown; [CURRENT]?: OwnList }

/** Hono does not export this symbol, and each copy of Hono has its own. */
let resultKey: symbol = Symbol()
let OwnResult: typeof FieldsOn

function resultOf(request: HonoRequest): MatchResult {
  if (!(resultKey in request)) learnResultKey(request as Internals)
  return (request as Internals)[resultKey] as MatchResult
}

function learnResultKey(request: Internals): void {
  const symbols = Object.getOwnPropertySymbols(Object.getPrototypeOf(request))
  const key = symbols.find((each) => Array.isArray(request[each])) as typeof CURRENT
  if (!key) throw unknownHono()
  resultKey = key
  OwnResult = class extends FieldsOn {
    [key]: unknown
  }
}

export function unknownHono(): TypeError {
  return new TypeError("Trieway cannot find its own handler among Hono's matched routes.")
}

/** What the host's router has returned, whichever list Hono has been shown since. */
export function routerResultOf({ req }: Context): MatchResult {
  resultOf(req)
  return Reflect.get(Object.getPrototypeOf(req), resultKey, req)
}

/** The list as Hono holds it. A host's router may hand it out again, so it must not be changed. */
export function entriesOf(c: Context): Entry[] {
  return resultOf(c.req)[0]
}

export function currentList(c: Context): OwnList | undefined {
  return (c.req as Internals)[CURRENT]
}

/** For a list that Hono holds already. */
export function setCurrentList(c: Context, list: OwnList): void {
  ;(c.req as Internals)[CURRENT] = list
}

/** The start of a list in a host: every entry that the host has matched, at the same index. */
export function copyHostEntries(c: Context): Entry[] {
  const result = resultOf(c.req)
  const values = result[1]
  // An earlier table that passed the request on may have left its own entries at the end.
  const offset = currentList(c)?.offset ?? 0
  const entries = result[0].slice(0, c.req.routeIndex < offset ? offset : undefined)
  for (let i = 0; values && i < entries.length; i++) {
    const entry = entries[i] as Entry
    if (!hasParams(entry)) continue
    const params: Params = {}
    for (const name in entry[1]) params[name] = values[entry[1][name] as unknown as number]
    entries[i] = [entry[0], params]
  }
  return entries
}

export function hasParams(entry: Entry): boolean {
  const { path } = entry[0][1]
  return path !== '/*' && path.includes(':')
}

/** Makes Hono read this list in place of its router's. */
export function showList(c: Context, list: OwnList): void {
  setCurrentList(c, list)
  showEntries(c, list.entries)
}

/** The same for entries that are no table's. */
export function showEntries({ req }: Context, entries: Entry[]): void {
  ;(new OwnResult(req) as Internals)[resultKey] = [entries]
  req.param = param as HonoRequest['param']
  if (isHono4(req)) Object.defineProperties(req, HONO_4_GETTERS)
}

/** Hono's own members read the list from a private field, so these stand in for them. */
function param(this: Internals, name?: string): unknown {
  const params = resultOf(this)[0][this.routeIndex]?.[1] ?? {}
  if (name) {
    const list = this[CURRENT]
    const isHosts = list && this.routeIndex < list.offset
    return decode(params[name]) ?? (isHosts ? list.match?.params[name] : undefined)
  }
  const all: Params = {}
  for (const key in params) if (params[key] !== undefined) all[key] = decode(params[key])
  return all
}

function decode(value: string | undefined): string | undefined {
  return value?.includes('%') ? tryDecode(value, decodeURIComponent) : value
}

const HONO_4_GETTERS: PropertyDescriptorMap = {
  matchedRoutes: {
    configurable: true,
    get(this: Internals) {
      return resultOf(this)[0].map(([[, route]]) => route)
    },
  },
  routePath: {
    configurable: true,
    get(this: Internals) {
      return resultOf(this)[0][this.routeIndex]?.[0][1].path
    },
  },
}

export function isHono4(request: HonoRequest): boolean {
  return 'routePath' in request
}

/** Makes an entry the running one. */
export function enter(c: Context, list: OwnList, index: number): void {
  if (currentList(c) !== list) showList(c, list)
  c.req.routeIndex = index
}

/** Gives middleware its own params back when its `next()` has finished. */
export function resume(c: Context, list: OwnList, index: number): void {
  const { req } = c
  const { entries } = list
  const own = entries[index]
  const innermost = entries[req.routeIndex]
  const shown = currentList(c)
  if (!own) return
  // Hono 4 stays at the innermost entry, which is how its middleware learns the route's path.
  if (shown === list && innermost && isHono4(req)) entries[req.routeIndex] = [innermost[0], own[1]]
  else if (shown?.entries[index] === own) req.routeIndex = index
  else enter(c, list, index)
}

/** The handlers that Hono would register for one that `defineHandler` has put together. */
export function partsOf(handler: H): H[] {
  const parts = (handler as { [key: symbol]: H[] } & H)?.[Symbol.for('hono.handlerParts')]
  return parts?.flatMap(partsOf) ?? [handler]
}
