import { TrieRouter } from 'hono/router/trie-router'
import { mergePath } from 'hono/utils/url'
import type { Params } from '../hono/match-result.js'
import { type Added, type HandRoute, type HandRoutes, NO_PARAMS } from '../state/request.js'

type Found = [HandRoute, Params][]
type Placed = ReturnType<HandRoutes['list']>[0]

/** Up to so many plain paths are quicker compared one by one than looked up in Hono's trie. */
const MAX_COMPARED = 16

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
    if (!alias && bases.length < 2) return find(method, path)
    const found = new Map([...find(method, alias ?? path), ...find(method, path)])
    return [...found].sort(([a], [b]) => a.order - b.order)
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
    const moved = bases
      .filter((old) => old !== base && !holds(base, from) && holds(old, path))
      .map((old) => mergePath(base, path.slice(old.length) || '/'))
    return [path, ...moved].map((pattern) => ({ own, pattern }))
  })
}

function createFinder(all: Placed[]): (method: string, path: string) => Found {
  if (all.length > MAX_COMPARED || all.some(({ pattern }) => /:|\*.|[^/]\*/.test(pattern))) {
    // Hono's most capable router, so that a guard means here what it means in any Hono app.
    const router = new TrieRouter<HandRoute>()
    for (const { own, pattern } of all) router.add(own.slot[1].method, pattern, own)
    return (method, path) => router.match(method, path)[0] as Found
  }
  const plain = all.map(({ own, pattern }) => ({
    found: [own, NO_PARAMS] as Found[0],
    method: own.slot[1].method,
    path: pattern.replace('/*', ''),
    below: pattern.endsWith('*') && pattern.slice(0, -1),
  }))
  return (method, path) => {
    const found: Found = []
    for (const each of plain) {
      const fits = path === each.path || (each.below && path.startsWith(each.below))
      if (fits && (each.method === 'ALL' || each.method === method)) found.push(each.found)
    }
    return found
  }
}
