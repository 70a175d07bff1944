// Hono describes a request by a list of entries. `c.req.param()`, `routePath()` and their kin read
// it at the running entry. Hono has no public way to add to that list, so this file does it.
import type { Context, HonoRequest } from 'hono'
import { tryDecode } from 'hono/utils/url'
import { Entry, NO_PARAMS, type Params } from './entry.js'
import { entriesIn, replaceResult, resultOf, unknownHono } from './match-result.js'

/** A list that belongs to one request, and so may be changed. */
export interface List<Step = unknown> {
  readonly entries: Entry<Step>[]
  /** How many of the entries are the host's. */
  readonly offset: number
  /** The state of the table that has the request. Its route fills in the params that a host lacks. */
  owner: { match?: { params: Record<string, unknown> } | undefined } | undefined
}

const CURRENT = Symbol.for('trieway.list')

type WithList = HonoRequest & { [CURRENT]?: List }

export function currentList(c: Context): List | undefined {
  return (c.req as WithList)[CURRENT]
}

/** A copy of every entry that the host has matched, at the same index. */
export function hostEntries(c: Context): Entry[] {
  const list = currentList(c)
  if (!list) return entriesIn(resultOf(c.req))
  // A table that has passed the request on may have left its own entries at the end.
  return list.entries.slice(0, runningIndex(c) < list.offset ? list.offset : undefined)
}

/** How `dispatcher`, a mount and `lazy()` join a request. Hono sees the list once it is entered. */
export function joinHost(c: Context, entries: Entry[] = hostEntries(c)): List {
  return { entries, offset: entries.length, owner: currentList(c)?.owner }
}

/** Makes a list the request's own. That is enough if Hono holds its very array already. */
export function adopt(req: WithList, list: List): void {
  req[CURRENT] = list
  // Hono's own reads its router's result from a private field. Even where that is this array, it
  // reads an entry as a tuple, which adds 7% to a request.
  req.param = param as HonoRequest['param']
}

export function runningIndex(c: Context): number {
  return c.req.routeIndex
}

export function runningEntry(c: Context, entries: Entry[]): Entry {
  const entry = entries[runningIndex(c)]
  if (!entry) throw unknownHono()
  return entry
}

/** Makes an entry the running one. */
export function enter(c: Context, list: List, index: number): void {
  const req: WithList = c.req
  req.routeIndex = index
  if (req[CURRENT] === list) return
  adopt(req, list)
  replaceResult(req, list.entries)
  // These too read the private field.
  if (isHono4(req)) Object.defineProperties(req, HONO_4_GETTERS)
}

/** Gives middleware its own params back when its `next()` has finished. */
export function resume(c: Context, list: List, index: number): void {
  const { req } = c
  const { entries } = list
  const own = entries[index]
  if (!own) return
  const shown = currentList(c)
  // Hono 4 stays at the innermost entry, which is how its middleware learns the route's path.
  const innermost = shown === list && isHono4(req) && entries[req.routeIndex]
  if (innermost) entries[req.routeIndex] = new Entry(innermost, own.params)
  else enter(c, shown?.entries[index] === own ? shown : list, index)
}

export function isHono4(request: HonoRequest): boolean {
  return 'routePath' in request
}

function param(this: WithList, name?: string): unknown {
  const { entries, offset, owner } = this[CURRENT] as List
  const params = entries[this.routeIndex]?.params ?? NO_PARAMS
  if (name) {
    const isHosts = this.routeIndex < offset
    return decode(params[name]) ?? (isHosts ? owner?.match?.params[name] : undefined)
  }
  const all: Params = {}
  for (const key in params) if (params[key] !== undefined) all[key] = decode(params[key])
  return all
}

function decode(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined
  return value.includes('%') ? tryDecode(value, decodeURIComponent) : value
}

const HONO_4_GETTERS: PropertyDescriptorMap = {
  matchedRoutes: {
    configurable: true,
    get(this: WithList) {
      return this[CURRENT]?.entries.map(({ route }) => route)
    },
  },
  routePath: {
    configurable: true,
    get(this: WithList) {
      return this[CURRENT]?.entries[this.routeIndex]?.route.path
    },
  },
}
