import type { Context } from 'hono'
import { BadRequest, Forbidden, MethodNotAllowed, NotFound, UriTooLong } from '../errors.js'
import { MAX_PATH_LENGTH } from '../format/limits.js'
import { allowedMethods } from '../match/describe.js'
import type { Match, Matcher } from '../match/matcher.js'
import { rawPath } from '../match/path.js'
import { hidesPrivatePath } from './access.js'
import { type Outcome, withPlugins } from './chain.js'
import { fail } from './failure.js'
import { answerPreflight } from './preflight.js'
import { serve } from './serve.js'
import { baseLength } from './site.js'
import type { Endpoint } from './types.js'
import { setParams, type Visit } from './visit.js'

/**
 * Answers a request for a canonical path. With `yields`, one that no route answers is left to the
 * host instead of getting a 308, 404 or 405.
 */
export function dispatch(
  c: Context,
  visit: Visit,
  path: string,
  baseSegments: string[],
  yields: boolean,
): Outcome {
  const { site } = visit
  const length = baseLength(baseSegments, path)
  if (length < 0 && yields) return undefined
  visit.base = length > 0 ? path.slice(0, length) : ''
  visit.path = length < 0 ? '' : length ? path.slice(length) || '/' : path
  if (site.onRequest || site.onResponse) return withPlugins(c, visit, () => route(c, visit, yields))
  return route(c, visit, yields)
}

function route(c: Context, visit: Visit, yields: boolean): Outcome {
  const { site, path } = visit
  const { method } = c.req
  const matcher = site.source.matcher()
  try {
    if (!path) return fail(c, visit, new NotFound())
    // Reading the URL again is slow, and decoding leaves at least a ninth of a path.
    const mayBeLong = (visit.base.length + path.length) * 9 > MAX_PATH_LENGTH
    if (mayBeLong && rawPath(c.req.url).length > MAX_PATH_LENGTH) throw new UriTooLong()
    let match: Match<Endpoint> | undefined
    try {
      match = matcher.find(method, path)
    } catch (error) {
      // A malformed path is ours to refuse only if one of our routes would have taken it.
      const isHosts = yields && error instanceof BadRequest
      if (isHosts && !matcher.find(method, path.replaceAll('%', '_'))) return undefined
      throw error
    }

    const asked = method === 'OPTIONS' && c.req.header('Access-Control-Request-Method')
    if (!asked) return answer(c, visit, method, match, yields)
    return answerPreflight(c, visit, matcher.find(asked, path) ?? match, match, yields)
      .then((response) => response ?? answer(c, visit, method, match, yields))
      .catch((error) => fail(c, visit, error))
  } catch (error) {
    return fail(c, visit, error)
  }
}

function answer(
  c: Context,
  visit: Visit,
  method: string,
  match: Match<Endpoint> | undefined,
  yields: boolean,
): Outcome {
  if (!match) return yields ? undefined : answerMiss(c, visit)
  visit.match = match
  setParams(c, visit, match.params)
  if (hidesPrivatePath(visit, match, method, visit.site)) throw new Forbidden()
  return serve(c, visit, match)
}

function answerMiss(c: Context, visit: Visit): Outcome {
  const { site, path } = visit
  const { method, url } = c.req.raw
  const matcher = site.source.matcher()
  const location =
    site.options.trailingSlash !== 'strict' && slashRedirect(matcher, method, path, url)
  if (location) return c.body(null, 308, { Location: location })
  const allowed = allowedMethods(matcher, path)
  if (!allowed.length) return fail(c, visit, new NotFound())
  if (method !== 'OPTIONS') return fail(c, visit, new MethodNotAllowed(allowed))
  return c.body(null, 204, { Allow: allowed.join(', ') })
}

/** Where to send a request whose path has a route once its trailing slash is added or removed. */
export function slashRedirect<T>(
  matcher: Matcher<T>,
  method: string,
  path: string,
  url: string,
): string | undefined {
  const raw = rawPath(url)
  // A Location that starts with two slashes, of either kind, names another origin.
  if (path.length < 2 || path.length >= MAX_PATH_LENGTH || /^\/[/\\]/.test(raw)) return undefined
  const toggle = (text: string): string => (text.endsWith('/') ? text.slice(0, -1) : `${text}/`)
  return (
    matcher.find(method, toggle(path)) && toggle(raw) + (/^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? '')
  )
}
