import type { PackedCapture, PackedParts } from '../../routing/format/packed-table.js'
import type { Entry, Path } from './types.js'

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE']

/** What a route for any method is listed under. */
const COMMON_METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'PATCH']

export function capturesIn(parts: PackedParts): PackedCapture[] {
  return parts.filter((part) => typeof part !== 'string')
}

/**
 * Gives each entry its place. OpenAPI has one path for all patterns that differ only in their
 * placeholders, and one operation for each method there, which goes to the route that ranks first.
 */
export function arrangePaths(entries: Entry[]): Path[] {
  const paths = new Map<string, Path>()
  for (const entry of entries) {
    const { method, parts, warn } = entry
    if (capturesIn(parts).some(({ name }) => !name)) {
      warn(
        'is left out, since OpenAPI has no path for a RegExp',
        'Write a pattern, such as /{id:\\d+}.',
      )
    } else if (method && !METHODS.includes(method)) {
      warn(
        `is left out, since OpenAPI 3.1 has no method ${method}`,
        `It has ${METHODS.join(', ')}.`,
      )
    } else {
      const shape = templateOf(parts, [])
      const names = namesOf(parts)
      const path = paths.get(shape) ?? {
        template: templateOf(parts, names),
        names,
        entries: new Map(),
      }
      paths.set(shape, path)
      place(entry, path)
    }
  }
  return [...paths.values()].sort((a, b) => (a.template < b.template ? -1 : 1))
}

function place(entry: Entry, path: Path): void {
  for (const method of entry.method ? [entry.method] : COMMON_METHODS) {
    const rival = path.entries.get(method)
    // Beside a route for the exact method, one for any method never gets that method's requests.
    const isExactFirst =
      rival && !entry.method !== !rival.method && constraintsOf(rival) === constraintsOf(entry)
    if (!rival || (isExactFirst && entry.method)) path.entries.set(method, entry)
    else if (!isExactFirst) {
      entry.warn(
        `is left out of ${method} ${path.template}, which describes ${rival.pattern}: OpenAPI cannot tell paths apart by a constraint`,
        'Give one of the two a segment of its own.',
      )
    }
  }
}

function constraintsOf({ parts }: Entry): string {
  return JSON.stringify(capturesIn(parts).map(({ type, regex, spans }) => [type, regex, spans]))
}

function namesOf(parts: PackedParts): string[] {
  const names = capturesIn(parts).map(({ name }) => name)
  let wildcard = 'wildcard'
  while (names.includes(wildcard)) wildcard += '_'
  return names.map((name) => (name === '*' ? wildcard : name))
}

function templateOf(parts: PackedParts, names: string[]): string {
  let next = 0
  return parts
    .map((part) => (typeof part === 'string' ? encodeURI(part) : `{${names[next++] ?? ''}}`))
    .join('')
}
