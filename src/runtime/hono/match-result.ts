// A router's match result is a list of tuples, which Hono's request holds under a private symbol.
// This is the only file that reads one.
import type { HonoRequest } from 'hono'
import type { Result } from 'hono/router'
import type { H, RouterRoute } from 'hono/types'
import { FieldsOn } from './context.js'
import { Entry, type Params } from './entry.js'

export type MatchResult = Result<[H, RouterRoute]>

type Indexes = Record<string, number>
type Internals = HonoRequest & Record<symbol, unknown>

/** Hono does not export this symbol, and each copy of Hono has its own. */
let key: symbol = Symbol()
let OwnResult: typeof FieldsOn

function learnKey(request: HonoRequest): void {
  if (key in request) return
  const symbols = Object.getOwnPropertySymbols(Object.getPrototypeOf(request))
  const found = symbols.find((each) => Array.isArray((request as Internals)[each]))
  if (!found) throw unknownHono()
  key = found
  OwnResult = class extends FieldsOn {
    [found]: unknown
  }
}

export function unknownHono(): TypeError {
  return new TypeError("Trieway cannot find its own handler among Hono's matched routes.")
}

/** A host's router may hand this out again, so it must not be changed. */
export function resultOf(request: HonoRequest): MatchResult {
  learnKey(request)
  return (request as Internals)[key] as MatchResult
}

/** What the host's router has returned, whichever entries Hono has been shown since. */
export function routerResultOf(request: HonoRequest): MatchResult {
  learnKey(request)
  return Reflect.get(Object.getPrototypeOf(request), key, request)
}

export function replaceResult(request: HonoRequest, entries: Entry[]): void {
  learnKey(request)
  ;(new OwnResult(request) as Internals)[key] = [entries]
}

/** V8's `map` changes its kind of array once it is hot, which slows some isolates by 20%. */
export function entriesIn([tuples, values]: MatchResult): Entry[] {
  const entries: Entry[] = []
  for (const [[handler, route], found] of tuples) {
    const params = values ? paramsAt(found as Indexes, values) : (found as Params)
    entries.push(new Entry({ handler, route }, params))
  }
  return entries
}

/** Some routers give each param as an index into a list of values. */
function paramsAt(indexes: Indexes, values: string[]): Params {
  const params: Params = {}
  for (const name in indexes) params[name] = values[indexes[name] as number]
  return params
}
