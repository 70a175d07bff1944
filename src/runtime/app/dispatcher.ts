import type { Context, Env, MiddlewareHandler } from 'hono'
import type { H } from 'hono/types'
import type { AppEnv } from '../declare/register.js'
import {
  BadRequest,
  ContentTooLarge,
  Forbidden,
  MethodNotAllowed,
  NotFound,
  UriTooLong,
  ValidationError,
} from '../errors.js'
import { isException } from '../failure/default-page.js'
import { hostErrorHandler } from '../hono/context.js'
import { runningEntry } from '../hono/list.js'
import { isResponse } from '../hono/response.js'
import type { CompiledRoutes, ServedRouter } from '../load/table.js'
import { foundFor } from '../pipeline/lookup.js'
import type { AppOptions } from '../state/options.js'
import type { Mount, RequestState } from '../state/request.js'
import { createPipeline } from './create-pipeline.js'
import { answerInHost, stateInHost } from './embed.js'
import { createMount, mountFinders } from './mount.js'

/** Serves routes as Hono middleware. A request that no route answers goes on to `next()`. */
export function dispatcher<E extends Env = AppEnv>(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions<E> = {},
): MiddlewareHandler {
  const pipeline = { ...createPipeline(routes, options as unknown as AppOptions), app: { askHost } }
  const mountOf = (): Mount => mount
  const middleware: H = (c, next) => {
    const state = stateInHost(c, next, mountOf)
    if (isPlainlyHosts(c, state)) return next()
    // Hono takes a response that is at hand, which saves 9%. Any other caller expects a promise.
    const isCalledByHono = runningEntry(c, state.list.entries).handler === middleware
    const response = answerInHost(c, state, throwToHost)
    return isCalledByHono ? response : Promise.resolve(response)
  }
  const mount = createMount(pipeline, middleware)
  mountFinders.set(middleware, mountOf)
  return middleware as MiddlewareHandler
}

/** Such a request goes on with its context untouched. */
function isPlainlyHosts(c: Context, state: RequestState): boolean {
  const { onRequest, options } = state.mount.pipeline
  if (!state.path) return true
  if (onRequest) return false
  try {
    const { match, isMisread } = foundFor(c, state)
    if (match || isMisread) return false
  } catch {
    // The pipeline meets the same error, and answers it.
    return false
  }
  return options.trailingSlash !== 'ignore' && state.method !== 'OPTIONS'
}

/** An error for the host's `onError`, and the status that stands in for its answer. */
const escalated = /* @__PURE__ */ new WeakMap<RequestState, { error: Error; status: number }>()

/**
 * Trieway answers its own 4xx errors. Where the host's `onError` cannot answer another one now, an
 * empty response stands in while the middleware finishes, and the error is thrown afterwards.
 */
async function askHost(
  c: Context,
  state: RequestState,
  error: Error,
): Promise<Response | undefined> {
  const own = [
    BadRequest,
    ValidationError,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    ContentTooLarge,
    UriTooLong,
  ]
  if (own.some((kind) => error instanceof kind)) return undefined
  try {
    const page = await hostErrorHandler(c)?.(error, c)
    if (isResponse(page)) return page
  } catch {
    // The host calls its handler again, and deals with this as it always does.
  }
  const status = (isException(error) && error.status) || 500
  escalated.set(state, { error, status })
  return new Response(null, { status })
}

function throwToHost(state: RequestState, response: Response): void {
  const held = escalated.get(state)
  // Middleware may have answered the error by itself.
  if (held && held.status === response.status && !response.body) throw held.error
}
