import { mergePath } from 'hono/utils/url'
import type { Params } from '../hono/match-result.js'
import { compilePattern, NO_PARAMS, segmentEnd } from '../hono/pattern.js'
import type { Added, HandRoute, HandRoutes } from '../state/request.js'

type Found = [HandRoute, Params][]
type Placed = ReturnType<HandRoutes['list']>[0]

/**
 * `bases` are the paths at which the compiled routes have stood, the present one last. What was
 * added for an earlier one moves along with the routes. `prefix` is where a host has mounted them.
 */
export function createHandRoutes(added: Added[], bases: string[], prefix: string): HandRoutes {
  let known = 0
  let find: (method: string, path: string) => Found

  const list = (): Placed[] => place(added, bases, prefix)
  const match: HandRoutes['match'] = (method, path, alias) => {
    if (known < added.length) find = createFinder(list())
    known = added.length
    if (!known) return []
    if (method === 'HEAD') method = 'GET'
    let found = find(method, path)
    // One handler may fit twice, at another base or with the other slash.
    if (alias || bases.length > 1) found = [...new Map([...find(method, alias ?? path), ...found])]
    return found.length > 1 ? found.sort(([a], [b]) => a.order - b.order) : found
  }
  return {
    match,
    list,
    added,
    like: (others) => createHandRoutes(others, bases, prefix),
  }
}

function place(added: Added[], bases: string[], prefix: string): Placed[] {
  const base = bases.at(-1) as string
  const holds = (above: string, path: string): boolean => `${path}/`.startsWith(`${above}/`)
  return added.flatMap(([[handler, route], isMiddleware, from], order) => {
    const { path, basePath } = route
    const shown = {
      ...route,
      path: mergePath(prefix || '/', path),
      basePath: mergePath(prefix || '/', basePath),
    }
    const own: HandRoute = { slot: [handler, shown], isMiddleware, order }
    // A handler of two parameters may be a guard, and a guard in both places opens nothing.
    const moves = handler.length > 1 || !holds(base, from)
    const moved = bases
      .filter((old) => moves && old !== base && holds(old, path))
      .map((old) => mergePath(base, path.slice(old.length) || '/'))
    // No folder covers a route outside the base.
    if (isMiddleware || holds(base, path)) moved.unshift(path)
    return moved.map((pattern) => ({ own, pattern }))
  })
}

/** Keeps patterns by the whole segments of text that they start with, so that a path tries few. */
function createFinder(all: Placed[]): (method: string, path: string) => Found {
  if (all.every(({ own, pattern }) => pattern === '/*' && own.slot[1].method === 'ALL')) {
    const always: Found = all.map(({ own }) => [own, NO_PARAMS])
    return () => always
  }
  const byPrefix = new Map<string, [HandRoute, ReturnType<typeof compilePattern>][]>()
  let longest = 0
  for (const { own, pattern } of all) {
    const prefix = pattern.replace(/\/[^/]*[:*].*/, '')
    longest = Math.max(longest, prefix.length)
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), [own, compilePattern(pattern)]])
  }
  return (method, path) => {
    const found: Found = []
    for (let at = 0; at <= longest; at = segmentEnd(path, at + 1)) {
      for (const [own, test] of byPrefix.get(path.slice(0, at)) ?? []) {
        const wanted = own.slot[1].method
        const params = (wanted === 'ALL' || wanted === method) && test(path)
        if (params) found.push([own, params])
      }
      if (at >= path.length) break
    }
    return found
  }
}
