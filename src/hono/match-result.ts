// Hono describes a request by its router's match result: a list of handlers, each with a route and
// params. `c.req.param()`, `routePath()` and their kin read that list at `c.req.routeIndex`. Hono
// has no public way to add to the list after its router has run, so this file does it.
import type { Context, HonoRequest } from 'hono'
import type { H, RouterRoute } from 'hono/types'
import { FieldsOn } from './context.js'

/** Still encoded, since Hono decodes them as they are read. */
export type Params = Record<string, string | undefined>
export type Slot = [handler: H, route: RouterRoute]
export type Entry<Extra = unknown> = [Slot, Params, Extra?]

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
  if (!(resultKey in request)) {
    const [found] = Object.getOwnPropertySymbols(Object.getPrototypeOf(request))
    const key: typeof CURRENT = found as never
    resultKey = key
    OwnResult = class extends FieldsOn {
      [key]: unknown
    }
  }
  return (request as Internals)[resultKey] as MatchResult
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
  const [entries, values] = resultOf(c.req)
  if (!values) {
    // An earlier table that passed the request on may have left its own entries at the end.
    const offset = currentList(c)?.offset ?? 0
    return entries.slice(0, c.req.routeIndex < offset ? offset : undefined)
  }
  return entries.map(([slot, indices]) => {
    const params: Params = {}
    for (const name in indices) params[name] = values[indices[name] as unknown as number]
    return [slot, params]
  })
}

/** Makes Hono read this list in place of its router's. */
export function showList(c: Context, list: OwnList): void {
  const { req } = c
  ;(new OwnResult(req) as Internals)[resultKey] = [list.entries]
  setCurrentList(c, list)
  req.param = param as HonoRequest['param']
  if (isHono4(req)) Object.defineProperties(req, HONO_4_GETTERS)
}

/** Hono's methods read the list from a private field, so they are asked of a twin. */
function twinOf(request: HonoRequest): HonoRequest & Record<string, unknown> {
  const twin = new (request.constructor as new (...args: unknown[]) => never)(
    request.raw,
    request.path,
    resultOf(request),
  ) as HonoRequest & Record<string, unknown>
  twin.routeIndex = request.routeIndex
  return twin
}

function param(this: Internals, name: string): unknown {
  const { offset, match } = this[CURRENT] as OwnList
  return twinOf(this).param(name) ?? (this.routeIndex < offset ? match?.params[name] : undefined)
}

const fromTwin = (name: string): PropertyDescriptor => ({
  configurable: true,
  get(this: HonoRequest) {
    return twinOf(this)[name]
  },
})

const HONO_4_GETTERS = {
  routePath: /* @__PURE__ */ fromTwin('routePath'),
  matchedRoutes: /* @__PURE__ */ fromTwin('matchedRoutes'),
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
