import { MAX_PATH_LENGTH } from '../format/limits.js'
import type { Match, Matcher } from './matcher.js'
import { rawPath, toggleSlash } from './path.js'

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

/** The URL's path after a change, with its query. Nothing, if that is no other place on this site. */
export function locationOf(url: string, change: (path: string) => string): string | undefined {
  const raw = rawPath(url)
  const path = change(raw)
  // A Location that starts with two slashes, of either kind, names another origin.
  if (path === raw || !/^\/(?![/\\])/.test(path)) return undefined
  return path + (/^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? '')
}
