import type { Context } from 'hono'
import type { HTTPException } from 'hono/http-exception'
import {
  BadRequest,
  ContentTooLarge,
  Forbidden,
  MethodNotAllowed,
  NotFound,
  UriTooLong,
  ValidationError,
} from '../errors.js'
import { rawPath } from '../match/path.js'
import {
  addMissingHeaders,
  discardResponse,
  isResponse,
  mutable,
  replaceResponse,
} from './response.js'
import { preferredFormat, renderStatus } from './status-page.js'
import type { Visit } from './visit.js'

/**
 * Turns a thrown value into the context's response. It throws only under `dispatcher`, to hand an
 * error that nobody has answered to the host.
 */
export async function fail(c: Context, visit: Visit, thrown: unknown): Promise<Response> {
  const { site } = visit
  if (visit.escalated && thrown === visit.escalated) throw thrown
  const kept = discardResponse(c)
  if (isResponse(thrown)) {
    if (thrown.status >= 500) log(c, thrown.status)
    return replaceResponse(c, addMissingHeaders(thrown, kept))
  }

  const error = asError(thrown)
  const isMiss = error instanceof NotFound
  // A hook that calls c.notFound() must not be called again for it.
  if (isMiss && visit.inHook) return renderStatus(c, 404)
  // As in Hono, a miss is not an error for the middleware around it.
  if (!isMiss) c.error = error
  visit.inHook = true
  for (const plugin of site.onError ?? []) {
    try {
      await plugin.onError?.(c, thrown)
    } catch (pluginError) {
      log(c, pluginError)
    }
  }

  try {
    let response = await site.options.handleException?.(c, thrown)
    response ??= await (isMiss ? site.appNotFound : site.appOnError)?.(c, error)
    if (response || !site.isEmbedded || isOwnClientError(error)) {
      response ??= await defaultResponse(c, error)
      if (!isResponse(response)) throw new TypeError('An error hook returned no Response.')
      response = addMissingHeaders(response, c.res.headers)
      if (error instanceof MethodNotAllowed && response.status === 405) {
        response = mutable(response)
        response.headers.set('Allow', error.allowed.join(', '))
      }
      if (response.status >= 500) log(c, thrown)
      return replaceResponse(c, response)
    }
  } catch (hookError) {
    log(c, thrown)
    log(c, hookError)
    const fixed = new Response('500 Internal Server Error', { status: 500 })
    return replaceResponse(c, addMissingHeaders(fixed, kept))
  } finally {
    visit.inHook = false
  }
  visit.escalated = error
  throw error
}

function isOwnClientError(error: Error): boolean {
  return [
    BadRequest,
    ValidationError,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    ContentTooLarge,
    UriTooLong,
  ].some((kind) => error instanceof kind)
}

async function defaultResponse(c: Context, error: Error): Promise<Response> {
  // Hono too knows its exceptions by this method, since an app may hold two copies of the class.
  if (!('getResponse' in error)) return renderStatus(c, 500)
  const { status, message, res } = error as HTTPException
  if (status >= 500 || !res) {
    const issues = error instanceof ValidationError ? error.issues : undefined
    return withHeadersOf(res, renderStatus(c, status, status < 500 ? message : '', issues))
  }
  // An exception's own body is kept. Where that is bare text, it is dressed as the client asks.
  const isText = res.headers.get('Content-Type')?.startsWith('text/plain')
  return isText && preferredFormat(c) !== 'text'
    ? withHeadersOf(res, renderStatus(c, status, await res.text()))
    : (error as HTTPException).getResponse()
}

function withHeadersOf(own: Response | undefined, page: Response): Response {
  own?.headers.forEach((value, name) => {
    if (/^(vary|set-cookie)$/.test(name)) page.headers.append(name, value)
    else if (!/^content-(type|length|encoding)$/.test(name)) page.headers.set(name, value)
  })
  return page
}

/** Any value can be thrown, even one that throws when it is looked at. */
function asError(thrown: unknown): Error {
  try {
    if (thrown instanceof Error && ('getResponse' in thrown || `${thrown}`)) return thrown
  } catch {}
  return new Error(typeof thrown === 'string' ? thrown : 'A value was thrown.', { cause: thrown })
}

function log(c: Context, error: unknown): void {
  // The raw path holds no line break. It comes second, where a % is not a format specifier.
  const place = [c.req.method, rawPath(c.req.url)]
  try {
    console.error(...place, error)
  } catch {
    console.error(...place, 'A value was thrown that cannot be printed.')
  }
}
