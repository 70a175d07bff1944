import { BadRequest } from '../errors.js'

/** The path of an absolute URL, still encoded. */
export function rawPath(url: string): string {
  const start = url.indexOf('/', url.indexOf(':') + 3)
  const query = url.indexOf('?', start)
  const path = query < 0 ? url.slice(start) : url.slice(start, query)
  const fragment = path.indexOf('#')
  return fragment < 0 ? path : path.slice(0, fragment)
}

/**
 * Makes every spelling of a path one string that can still be split and decoded. It decodes all but
 * `%2F`, `%25`, `%3F` and `%23`, which would change how a URL is read, and line breaks, which the `.`
 * of a guard's regex would not match. A malformed segment stays as it is, for the matcher to refuse.
 */
export function canonicalPath(path: string): string {
  if (!path.includes('%')) return path
  return path.replace(/[^/]+/g, (segment) => {
    try {
      return segment.includes('%')
        ? decodeURIComponent(segment).replace(/[%/?#\n\r\u2028\u2029]/g, encodeURIComponent)
        : segment
    } catch {
      return segment
    }
  })
}

export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    throw new BadRequest('The path holds a malformed percent escape.')
  }
}

/** What a file store would make of the path: slashes decoded and merged, dots resolved. */
export function resolvePath(canonical: string): string {
  const kept: string[] = []
  let endsInFolder = false
  for (const segment of canonical.split(/\/|%2F/)) {
    endsInFolder = segment === '' || segment === '.' || segment === '..'
    if (segment === '..') kept.pop()
    else if (!endsInFolder) kept.push(segment)
  }
  if (endsInFolder) kept.push('')
  return `/${kept.join('/')}`
}

export function toggleSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : `${path}/`
}

/** Where the segment ends that holds `at`. */
export function segmentEnd(path: string, at: number): number {
  const slash = path.indexOf('/', at)
  return slash < 0 ? path.length : slash
}

export function baseSegmentsOf(basePath: string): string[] {
  return canonicalPath(basePath).split('/').filter(Boolean)
}

/** How much of a canonical path the base takes up, or -1 if the path lies outside it. */
export function baseLength(baseSegments: string[], path: string): number {
  let at = 0
  for (const expected of baseSegments) {
    const segment = path.slice(at + 1, segmentEnd(path, at + 1))
    if (!segment || (segment !== expected && expected[0] !== ':')) return -1
    at += 1 + segment.length
  }
  return at
}

/** The path that the routes see. It is empty outside the base. */
export function pathBelow(baseSegments: string[], path: string): string {
  const length = baseLength(baseSegments, path)
  return length < 0 ? '' : path.slice(length) || '/'
}
