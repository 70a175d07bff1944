import type { Context } from 'hono'
import { andThen } from '../and-then.js'
import type { MaybePromise } from '../declare/types.js'
import { LoadError, NotFound } from '../errors.js'
import {
  addMissingHeaders,
  discardResponse,
  type HeaderList,
  headersOf,
  isOfTheBody,
  isResponse,
  replaceResponse,
  takeHeaders,
  writable,
} from '../hono/response.js'
import type { RequestState } from '../state/request.js'
import { defaultPage, isException, withHeadersOf, withStatusHeaders } from './default-page.js'
import { log } from './log.js'
import { renderStatus } from './status-page.js'

/** The key of an option that only `vite dev` gives, by way of `dev-page.ts`. */
export const EXPLAIN: unique symbol = Symbol.for('trieway.explain')

export type Explain = (c: Context, page: Response, thrown: unknown) => Promise<Response>

/** The requests whose error hooks are at work, each with the way to ask them about its error. */
const asking = /* @__PURE__ */ new WeakMap<RequestState, (() => Promise<Response>) | undefined>()

/** No error hook will hear of this request. */
export function silenceHooks(state: RequestState): void {
  asking.set(state, undefined)
}

/** The app's `onError`. It mostly gets an error that `pageFor` has just reported. */
export function answerError(c: Context, state: RequestState, error: Error): Promise<Response> {
  return asking.get(state)?.() ?? fail(c, state, error)
}

/** Turns a thrown value into the context's response. It never throws. */
export async function fail(c: Context, state: RequestState, thrown: unknown): Promise<Response> {
  const dropped = discardResponse(c)
  return replaceResponse(c, writable(await pageFor(c, state, thrown, dropped)))
}

/** What `c.notFound()` gives. It answers nothing until it is returned. */
export function notFound(c: Context, state: RequestState): MaybePromise<Response> {
  const { options, onError, app, folders } = state.mount.pipeline
  // Where nothing has run yet, no header can have been set. Looking doubles the time of a 404.
  const isUntouched = !state.match && state.list.entries.length < 2 && !state.keepsHeaders
  const dropped = isUntouched ? [] : takeHeaders(c, isOfTheBody)
  // An error with its stack makes a 404 take 2.6 times as long, so one is made only for a hook.
  const isWatched =
    options.handleException || onError || app.notFound || folders?.hasErrorHook(state)
  const page = isWatched
    ? pageFor(c, state, new NotFound(), dropped)
    : renderStatus(c, 404, '', undefined, isUntouched)
  return andThen(page, (response) => {
    for (const [name, value] of dropped) c.header(name, value)
    state.missPage = response
    return response
  })
}

async function pageFor(
  c: Context,
  state: RequestState,
  thrown: unknown,
  dropped: HeaderList,
): Promise<Response> {
  const complete = (page: Response, error?: Error): Response =>
    addMissingHeaders(withStatusHeaders(page, dropped, error), headersOf(c))
  if (isResponse(thrown)) {
    if (thrown.status >= 500) log(c, thrown.status)
    return complete(thrown)
  }

  const { options, onError, folders, app } = state.mount.pipeline
  const error = asError(thrown)
  const isMiss = error instanceof NotFound
  // Whoever answers it: Hono's own onError logs no HTTPException.
  if (error instanceof LoadError) log(c, error)
  // A hook that calls c.notFound() must not be called again for it.
  if (asking.has(state)) return renderStatus(c, isMiss ? 404 : 500)
  // As in Hono, a miss is not an error for the middleware around it.
  const isNew = !isMiss && c.error !== error
  if (isNew) c.error = error

  const askHooks = async (): Promise<Response> => {
    for (const plugin of onError ?? []) {
      try {
        await plugin.onError?.(c, thrown)
      } catch (pluginError) {
        log(c, pluginError)
      }
    }
    const custom =
      (await folders?.askErrorHooks(c, state, thrown)) ??
      (await options.handleException?.(c, thrown)) ??
      (await (isMiss ? app.notFound?.(c) : app.onError?.(error, c)))
    const hosts = custom ? undefined : await app.askHost?.(c, state, error)
    if (hosts) return complete(hosts)
    const page = asPage(custom ?? (await defaultPage(c, error)))
    if (page.status >= 500) log(c, thrown)
    return complete(custom ? await withHeadersOf(error, page) : page, error)
  }
  let page: Response
  let cause = thrown
  try {
    asking.set(state, askHooks)
    page = asPage(await (isNew && app.report ? app.report(error, c) : askHooks()))
  } catch (hookError) {
    log(c, thrown)
    log(c, hookError)
    cause = hookError
    page = complete(new Response('500 Internal Server Error', { status: 500 }))
  } finally {
    asking.delete(state)
  }
  return (options as { [EXPLAIN]?: Explain })[EXPLAIN]?.(c, page, cause) ?? page
}

function asPage(answer: unknown): Response {
  if (isResponse(answer)) return answer
  throw new TypeError('An error hook returned no Response.')
}

/** Any value can be thrown, even one that throws when it is looked at. */
function asError(thrown: unknown): Error {
  try {
    if (thrown instanceof Error && (isException(thrown) || `${thrown}`)) return thrown
  } catch {}
  return new Error(typeof thrown === 'string' ? thrown : 'A value was thrown.', { cause: thrown })
}
