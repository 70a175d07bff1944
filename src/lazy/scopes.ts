import { type Row, splitRow } from './route-list.js'
import type { RouteList } from './stand-in.js'

const LITERAL = /^[^:*?{}]+$/

/**
 * The list for a sub-app with these routes. The host gets a few wide stand-ins, since a route for
 * each row would cost it as much at start-up as the eager mount's do. A sub-app that is known to
 * have a prefix of its own needs no more than that prefix.
 */
export function listOf(rows: Row[], hasOwnPrefix: boolean): RouteList {
  const paths = rows.map((row) => splitRow(row)[1])
  const below = paths.filter((path) => path !== '/')
  const root = below.length < paths.length || !paths.length ? ['/'] : []
  const wide = hasOwnPrefix && below.length ? ['/*'] : scopesOf(below)
  return [[...root, ...wide], JSON.stringify(rows)]
}

/** For each first segment, the literal segments that all the paths below it share. */
function scopesOf(paths: string[]): string[] {
  const shared = new Map<string, string[]>()
  for (const path of paths) {
    const literal = startOf(path.split('/').slice(1), (segment) => LITERAL.test(segment))
    const [first] = literal
    if (!first) return ['/*']
    const known = shared.get(first) ?? literal
    shared.set(
      first,
      startOf(known, (segment, i) => segment === literal[i]),
    )
  }
  return [...shared.values()].map((segments) => `/${segments.join('/')}/*`)
}

function startOf(segments: string[], test: (segment: string, index: number) => boolean): string[] {
  const end = segments.findIndex((segment, i) => !test(segment, i))
  return end < 0 ? segments : segments.slice(0, end)
}
