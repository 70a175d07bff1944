import type { Match, Matcher } from './matcher.js'

/** The value of an `Allow` header, as a list. It is empty if no route accepts the path. */
export function allowedMethods<T>(matcher: Matcher<T>, path: string): string[] {
  const methods = matcher.findAll(path).map(matcher.methodOf)
  return methods.length ? asAllowed(methods) : []
}

/** The methods that routes for these take. The empty method stands for any. */
export function asAllowed(methods: string[]): string[] {
  const all = methods.flatMap((method) => method || ['DELETE', 'GET', 'PATCH', 'POST', 'PUT'])
  return [...new Set([...all, all.includes('GET') ? 'HEAD' : 'OPTIONS', 'OPTIONS'])].sort()
}

/** The pattern of the route that `path`, in its canonical spelling, has matched. */
export function patternOf<T>(match: Match<T>, path: string): string {
  const { written, pattern } = match.variant
  if (pattern) return pattern
  const segments = path.split('/')
  for (let i = 1, skipped = 0, mask = match.matcher.maskOf(match); mask; i++, mask >>= 1) {
    if (mask & 1) segments[i] = written[skipped++] as string
  }
  return segments.join('/')
}

/**
 * A pattern in Hono's spelling, provided that it holds no regex and no escape. A table stores the
 * spelling only where this gives another, so a change here is a change of its format.
 */
export function simpleHonoPath(pattern: string): string {
  return pattern.split('{').reduce((path, piece) => {
    const [inside = '', after] = piece.split('}')
    return `${path}:${inside.split('=')[0]}${after}`
  })
}
