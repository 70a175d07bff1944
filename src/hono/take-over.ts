// Runs the rest of a host's request from a longer list than its router has matched, exactly as
// Hono's `compose` would have run that list.
import type { Context, HonoRequest, Next } from 'hono'
import type { H } from 'hono/types'
import { andThen, isThenable } from '../load/and-then.js'
import { routerResultOf } from './host-router.js'
import {
  copyHostEntries,
  currentList,
  type Entry,
  isHono4,
  type OwnList,
  setCurrentList,
  showList,
} from './match-result.js'
import { replaceResponse } from './response.js'

export interface Run {
  entries: Entry[]
  /** Where the host's own `compose` waits: the index that it has reached, and its way on. */
  hostIndex: number
  hostNext: Next
}

const RUN = Symbol()

/** The request's run, which starts at the first handler that asks for it. */
export function runOf(c: Context, next: Next): Run {
  const req = c.req as Context['req'] & { [RUN]?: Run }
  req[RUN] ??= { entries: copyHostEntries(c), hostIndex: req.routeIndex, hostNext: next }
  return req[RUN]
}

/** Goes on with these entries. The one at `index` takes the place of the handler that is running. */
export function continueWith(c: Context, run: Run, entries: Entry[], index: number): unknown {
  run.entries = entries
  show(c, entries)
  const handler = entries[index]?.[0][0]
  c.req.routeIndex = handler ? index : Math.max(index - 1, 0)
  if (!handler) return answerMiss(c)
  return entries.length > 1 ? handler(c, nextOf(c, run, index)) : runAlone(c, handler)
}

/** The current list stays a table's or none, since `matched()` and `url()` take it for a table's. */
function show(c: Context, entries: Entry[]): void {
  const table = currentList(c)
  showList(c, { ...table, entries, offset: entries.length })
  if (table) return
  setCurrentList(c, undefined as unknown as OwnList)
  const { req } = c
  // Hono's own members read the list from a private field, so they are asked of a twin.
  let made: HonoRequest | undefined
  const twin = (): HonoRequest => {
    made ??= new (req.constructor as typeof HonoRequest)(req.raw, req.path, [entries] as never)
    made.routeIndex = req.routeIndex
    return made
  }
  req.param = ((name: string) => twin().param(name)) as HonoRequest['param']
  if (!isHono4(req)) return
  for (const name of ['routePath', 'matchedRoutes']) {
    Object.defineProperty(req, name, { configurable: true, get: () => Reflect.get(twin(), name) })
  }
}

function nextOf(c: Context, run: Run, index: number): Next {
  let isCalled = false
  return async () => {
    if (isCalled) throw new Error('next() called multiple times')
    isCalled = true
    const { req } = c
    const { routeIndex } = req
    const handler = run.entries[index + 1]?.[0][0]
    try {
      if (!handler) return (await answerMiss(c)) as never
      req.routeIndex = index + 1
      try {
        const response = await handler(c, nextOf(c, run, index + 1))
        if (response && !c.finalized) c.res = response
      } catch (error) {
        await handToHost(c, run, error)
      }
      // Middleware that returns its next() returns the context.
      return c as never
    } finally {
      if (!isHono4(req)) req.routeIndex = routeIndex
    }
  }
}

async function answerMiss(c: Context): Promise<Context> {
  const response = !c.finalized && (await c.notFound())
  if (response && !c.finalized) c.res = response
  return c
}

/** Hono has other rules for a handler that is the only one: no answer is a 404, and none is merged. */
function runAlone(c: Context, handler: H): unknown {
  const result = handler(c, async () => {
    c.res = await c.notFound()
  })
  const answer = isThenable(result)
    ? result.then((response) => response || (c.finalized ? c.res : c.notFound()))
    : (result ?? c.notFound())
  return andThen(answer, (response: Response) => replaceResponse(c, response))
}

/**
 * Only the host's `compose` can reach the host's `onError`, so it is given a next entry that throws
 * the error. It reads that entry at once, and the list is put back before any other code runs,
 * since a router may hand the same list to every request.
 */
function handToHost(c: Context, run: Run, error: unknown): Promise<void> {
  const list = routerResultOf(c)[0] as unknown[]
  const { length } = list
  const at = ++run.hostIndex
  const displaced = list[at]
  const { routeIndex } = c.req
  const putBack = (): void => {
    list[at] = displaced
    list.length = length
  }
  const thrower: H = (_, next) => {
    putBack()
    c.req.routeIndex = routeIndex
    run.hostNext = next
    throw error
  }
  list[at] = [[thrower]]
  try {
    return run.hostNext()
  } finally {
    putBack()
  }
}
