import type { Context, Next } from 'hono'
import type { MaybePromise } from '../declare/types.js'
import { fail } from '../failure/fail.js'
import { type Entry, NO_PARAMS } from '../hono/entry.js'
import { enter, resume } from '../hono/list.js'
import {
  addMissingHeaders,
  headersOf,
  isResponse,
  replaceResponse,
  writable,
} from '../hono/response.js'
import type { RequestState, Step } from '../state/request.js'

/** What a step returns to go on to the next entry, with nothing to do afterwards. */
export const ONWARD: unique symbol = Symbol()
/** What a step returns when it has put other entries in its own place. */
export const AGAIN: unique symbol = Symbol()

/**
 * Runs the entries from `index` on as Hono does: an error becomes a response where it is thrown, so
 * outer middleware sees the error page. Unlike Hono's `compose`, it hands on any thrown value as it
 * is, and it makes no promise until an entry returns one.
 */
export function run(c: Context, state: RequestState, index: number): MaybePromise<Response> {
  const { step, handler } = state.list.entries[index] as Entry<Step>
  try {
    enter(c, state.list, index)
    const result = step ? step(c, state, index) : handler(c, nextOf(c, state, index))
    return result?.then ? settleLater(c, state, index, result) : settle(c, state, index, result)
  } catch (error) {
    return fail(c, state, error)
  }
}

/** The `next` of the middleware at `index`. */
export function nextOf(c: Context, state: RequestState, index: number): Next {
  let isCalled = false
  const goBack = (): void => {
    const { list, listed } = state
    const entry = list.entries[index]
    // Middleware further out finds the route's values too, once the route has run.
    if (entry && listed && index < listed.index) {
      entry.params =
        entry.params === NO_PARAMS ? listed.params : { ...listed.params, ...entry.params }
    }
    resume(c, list, index)
  }
  return () => {
    if (isCalled) return Promise.reject(new Error('next() called multiple times'))
    isCalled = state.isWrapped = true
    const inner = run(c, state, index + 1)
    return inner instanceof Promise ? inner.then(goBack) : Promise.resolve(goBack())
  }
}

function settleLater(
  c: Context,
  state: RequestState,
  index: number,
  result: PromiseLike<unknown>,
): Promise<Response> {
  return Promise.resolve(result).then(
    (settled) => settle(c, state, index, settled, true),
    (error) => fail(c, state, error),
  )
}

function settle(
  c: Context,
  state: RequestState,
  index: number,
  result: unknown,
  isAwaited?: boolean,
): MaybePromise<Response> {
  if (result === ONWARD) return run(c, state, index + 1)
  if (result === AGAIN) return run(c, state, index)
  try {
    if (!result || !isResponse(result)) {
      if (c.finalized) return c.res
      throw noResponse(state, index)
    }
    // Middleware may set headers, and those of a fetched, cached or redirecting response are fixed.
    // Looking costs 26% of a request, and only a redirect can be such without a promise.
    const mayBeFixed = state.isWrapped && (isAwaited || result.status > 300 || result.url)
    const response = mayBeFixed ? writable(result) : result
    if (result === state.missPage) return replaceResponse(c, response)
    // As in Hono, the response of a handler that runs alone is sent as it is.
    if (state.list.entries.length === state.list.offset + 1) return result
    if (c.finalized) return c.res
    if (state.keepsHeaders) return replaceResponse(c, addMissingHeaders(response, headersOf(c)))
    c.res = response
    return c.res
  } catch (error) {
    return fail(c, state, error)
  }
}

function noResponse({ list: { entries }, match }: RequestState, index: number): TypeError {
  return new TypeError(
    match && index === entries.length - 1
      ? `The handler ${match.target.controller}#${match.target.handler} returned no Response.`
      : `The middleware ${entries[index]?.handler.name} gave no Response and skipped next().`,
  )
}
