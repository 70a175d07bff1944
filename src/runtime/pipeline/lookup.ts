import type { Context } from 'hono'
import { MAX_PATH_LENGTH } from '../../routing/format/limits.js'
import type { Match } from '../../routing/match/matcher.js'
import { decodePath, pathBelow, rawPath, toggleSlash } from '../../routing/match/path.js'
import { findIgnoringSlash } from '../../routing/match/slash.js'
import { UriTooLong } from '../errors.js'
import type { Host } from '../host/host.js'
import { hostAgrees, LINE_BREAKS } from '../host/spelling.js'
import type { Endpoint } from '../load/table.js'
import type { Found, RequestState } from '../state/request.js'

/** The request's own route. It is looked up once. */
export function foundFor(c: Context, state: RequestState): Found {
  state.found ??= lookup(c, state)
  state.path = state.found.path
  return state.found
}

/** The route that the request's path has under a method. It changes nothing. */
export function lookup(c: Context, state: RequestState, method: string = state.method): Found {
  const { mount, host } = state
  let { path } = state
  if (!path) return { path }
  // Reading the URL again adds 5% or more to a request, and decoding leaves a ninth of a path.
  const mayBeLong = c.req.path.length * 9 > MAX_PATH_LENGTH
  if (mayBeLong && rawPath(c.req.url).length > MAX_PATH_LENGTH) throw new UriTooLong()

  const matcher = mount.pipeline.table.matcher()
  const direct = matcher.find(method, path)
  const triesBoth = !(direct && host) && takesBothSlashes(c, state)
  const match = triesBoth ? findIgnoringSlash(matcher, method, path, direct) : direct
  if (match !== direct) path = toggleSlash(path)
  if (match && host && isMisread(c, state, method, match, direct ? '' : '/'))
    return { path, isMisread: true }
  return { match, path }
}

/** Whether the host's guards have read the path as another route's. */
function isMisread(
  c: Context,
  { mount, host, path }: RequestState,
  method: string,
  match: Match<Endpoint>,
  cutSlash: '' | '/',
): boolean {
  // A host may have mended a malformed escape.
  if (path.includes('%')) decodePath(rawPath(c.req.url))
  // The `.` in a host's regex stops at a line break, and the one in a route's does not.
  const hasBreak = match.variant.tail && c.req.path.search(LINE_BREAKS) >= 0
  return (
    hasBreak ||
    !hostAgrees(host as Host, (seen) => {
      const below = pathBelow(mount.baseSegments, seen)
      return !!below && match.matcher.find(method, below + cutSlash)?.entry === match.entry
    })
  )
}

/** A host's guard for /a misses /a/, so in a host only a slash that it has cut off comes back. */
export function takesBothSlashes(c: Context, { mount, appPath, host }: RequestState): boolean {
  return host
    ? !appPath.endsWith('/') && rawPath(c.req.url).endsWith('/')
    : mount.pipeline.options.trailingSlash === 'ignore'
}
