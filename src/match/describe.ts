import type { Match, Matcher } from './matcher.js'

/**
 * The value of an `Allow` header, as a list. It is empty if no route accepts the path. `others`
 * gives the methods that routes outside the table add.
 */
export function allowedMethods<T>(
  matcher: Matcher<T>,
  path: string,
  others?: () => string[],
): string[] {
  const matches = matcher.findAll(path)
  if (!matches.length) return []
  const methods = [...matches.map(matcher.methodOf), ...(others?.() ?? [])].flatMap((method) => {
    if (!method) return ['DELETE', 'GET', 'HEAD', 'PATCH', 'POST', 'PUT']
    return method === 'GET' ? [method, 'HEAD'] : method
  })
  return [...new Set([...methods, 'OPTIONS'])].sort()
}

/** The pattern of the route that `path`, in its canonical spelling, has matched. */
export function patternOf<T>(match: Match<T>, path: string): string {
  const { written, pattern } = match.variant
  if (pattern) return pattern
  let mask = match.matcher.maskOf(match) * 2
  let skipped = 0
  return path.replace(/\/[^/]*/g, (segment) => {
    mask >>= 1
    return mask & 1 ? `/${written[skipped++]}` : segment
  })
}

/** A pattern in Hono's spelling, provided that it holds no regex and no escape. */
export function simpleHonoPath(pattern: string): string {
  return pattern.replace(/\{([^}=]+)[^}]*\}/g, ':$1')
}
