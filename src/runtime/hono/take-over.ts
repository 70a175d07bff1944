// Runs the rest of a host's request from a longer list than its router has matched. These handlers
// are the host's, so this follows Hono's `compose` to the letter. A table's runner cannot serve,
// since it has rules of its own for errors, and an app with `lazy()` alone must not carry those.
import type { Context, ErrorHandler, Next } from 'hono'
import type { H } from 'hono/types'
import { andThen, isThenable } from '../and-then.js'
import { hostErrorHandler } from './context.js'
import type { Entry } from './entry.js'
import { isEscort, throwFromEscort } from './escort.js'
import { currentList, enter, isHono4, joinHost } from './list.js'
import { replaceResponse } from './response.js'

export interface Run {
  entries: Entry[]
  /** As it was when the run began. Middleware that changes it changes no route. */
  method: string
  /** The host's `next`, if it leads to an escort. It can be called once. */
  toEscort: Next | undefined
  /** The `onError` around the stand-in that began the run. Hono 4 does not hand it out. */
  onError: ErrorHandler | undefined
}

const RUN = Symbol()
type WithRun = Context['req'] & { [RUN]?: Run }

export function currentRun(c: Context): Run | undefined {
  return (c.req as WithRun)[RUN]
}

/** Begins a run at the handler that is running. `entries` is a copy of the host's list. */
export function beginRun(c: Context, entries: Entry[], next: Next): Run {
  const req: WithRun = c.req
  const follower = entries[req.routeIndex + 1]
  const isEscorted = follower && (isEscort(follower.handler) || isEscort(follower.route.handler))
  const method = req[RUN]?.method ?? req.method
  req[RUN] = {
    entries,
    method,
    toEscort: isEscorted ? next : undefined,
    onError: hostErrorHandler(c),
  }
  return req[RUN]
}

/** Like `beginRun`, with a handler that ends the run and has the host go on with its own list. */
export function beginShortRun(c: Context, entries: Entry[], next: Next): [Run, handBack: Next] {
  const req: WithRun = c.req
  const { routeIndex, [RUN]: outer } = req
  const run = beginRun(c, [...entries], next)
  const handBack = async (): Promise<void> => {
    const last = Math.max(req.routeIndex - 1, 0)
    run.toEscort = undefined
    req[RUN] = outer
    enter(c, joinHost(c, entries), routeIndex)
    try {
      await next()
    } finally {
      // Hono 4 stays at the innermost entry, and an escort is not to count as one.
      const innermost = currentList(c)?.entries[req.routeIndex]
      if (!isHono4(req) || (innermost && isEscort(innermost.handler)))
        enter(c, joinHost(c, run.entries), last)
    }
  }
  return [run, handBack]
}

/** Goes on with these entries. The one at `index` takes the place of the handler that is running. */
export function continueWith(c: Context, run: Run, entries: Entry[], index: number): unknown {
  run.entries = entries
  const handler = entries[index]?.handler
  enter(c, joinHost(c, entries), handler ? index : Math.max(index - 1, 0))
  if (!handler) return answerMiss(c)
  return entries.length > 1 ? handler(c, nextOf(c, run, index)) : runAlone(c, handler)
}

function nextOf(c: Context, run: Run, index: number): Next {
  let isCalled = false
  return async () => {
    if (isCalled) throw new Error('next() called multiple times')
    isCalled = true
    const { req } = c
    const { routeIndex } = req
    const handler = run.entries[index + 1]?.handler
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

/** Has the host's `onError` answer. Where that is out of reach, the error goes up as it is. */
async function handToHost(c: Context, run: Run, error: unknown): Promise<void> {
  const { toEscort, onError } = run
  run.toEscort = undefined
  if (toEscort) return throwFromEscort(c, toEscort, error)
  if (!onError) throw error
  // Hono 5 wraps any other value in this way.
  c.error =
    error instanceof Error
      ? error
      : new Error(typeof error === 'string' ? error : undefined, { cause: error })
  c.res = await onError(c.error, c)
}
