import type { Context } from 'hono'
import { MAX_PATH_LENGTH } from '../../routing/format/limits.js'
import type { Match, Matcher } from '../../routing/match/matcher.js'
import { decodePath, pathBelow, rawPath, toggleSlash } from '../../routing/match/path.js'
import { UriTooLong } from '../errors.js'
import type { Endpoint } from '../load/table.js'
import type { RequestState } from '../state/request.js'
import { hostAgrees, LINE_BREAKS } from './host-path.js'

/** The route for a request. If that is the one with the other last slash, `state.path` follows. */
export function lookup(c: Context, state: RequestState): Match<Endpoint> | undefined {
  const { mount, method, path, host } = state
  if (!path) return undefined
  // Reading the URL again is slow, and decoding leaves at least a ninth of a path.
  const mayBeLong = c.req.path.length * 9 > MAX_PATH_LENGTH
  if (mayBeLong && rawPath(c.req.url).length > MAX_PATH_LENGTH) throw new UriTooLong()

  const matcher = mount.pipeline.table.matcher()
  const direct = matcher.find(method, path)
  const match =
    (direct && host) || !takesBothSlashes(c, state)
      ? direct
      : findIgnoringSlash(matcher, method, path, direct)
  if (match !== direct) state.path = toggleSlash(path)

  if (!match || !host) return match
  // A host may have mended a malformed escape.
  if (match.decoded) decodePath(rawPath(c.req.url))
  // The `.` in a host's regex stops at a line break, and the one in a route's does not.
  const hasBreak = match.variant.tail && c.req.path.search(LINE_BREAKS) >= 0
  if (!hasBreak && !host.unlike) return match
  state.isMisread = hasBreak || !isSameForHost(state, match, !direct)
  return state.isMisread ? undefined : match
}

/** A host's guard for /a misses /a/, so in a host only a slash that it has cut off comes back. */
export function takesBothSlashes(c: Context, { mount, appPath, host }: RequestState): boolean {
  return host
    ? !appPath.endsWith('/') && rawPath(c.req.url).endsWith('/')
    : mount.pipeline.options.trailingSlash === 'ignore'
}

function isSameForHost(
  { mount, method, host }: RequestState,
  { matcher, entry }: Match<Endpoint>,
  addsSlash: boolean,
): boolean {
  return hostAgrees(host?.unlike as string, (seen) => {
    const below = pathBelow(mount.baseSegments, seen)
    return !!below && matcher.find(method, addsSlash ? `${below}/` : below)?.entry === entry
  })
}

/** The route for the path with the other last slash, unless the direct match is as exact. */
export function findIgnoringSlash<T>(
  matcher: Matcher<T>,
  method: string,
  path: string,
  direct: Match<T> | undefined,
): Match<T> | undefined {
  if (direct && !direct.variant.tail) return direct
  const other = routeWithOtherSlash(matcher, method, path)
  return other && !(direct && other.variant.tail) ? other : direct
}

export function routeWithOtherSlash<T>(
  matcher: Matcher<T>,
  method: string,
  path: string,
): Match<T> | undefined {
  return path.length > 1 && path.length < MAX_PATH_LENGTH
    ? matcher.find(method, toggleSlash(path))
    : undefined
}
