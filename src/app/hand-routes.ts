import { TrieRouter } from 'hono/router/trie-router'
import { mergePath } from 'hono/utils/url'
import type { Params, Slot } from '../hono/match-result.js'
import { type HandRoute, type HandRoutes, NO_PARAMS } from '../state/request.js'

/** One handler as Hono has handed it over. `base` is that of the app that it was added through. */
export type Added = [slot: Slot, isMiddleware: boolean, base: string]

type Found = [HandRoute, Params][]

/** Up to so many plain paths are quicker compared one by one than looked up in Hono's trie. */
const MAX_COMPARED = 16

/**
 * `bases` are the paths at which the compiled routes have stood, the present one last. What was
 * added for an earlier one moves along with the routes. `prefix` is where a host has mounted them.
 */
export function createHandRoutes(added: Added[], bases: string[], prefix: string): HandRoutes {
  let known = 0
  let find: (method: string, path: string) => Found

  const match: HandRoutes['match'] = (method, path, alias) => {
    if (known < added.length) find = createFinder(added, bases, prefix)
    known = added.length
    if (!known) return []
    if (method === 'HEAD') method = 'GET'
    if (!alias && bases.length < 2) return find(method, path)
    const found = new Map([...find(method, alias ?? path), ...find(method, path)])
    return [...found].sort(([a], [b]) => a.order - b.order)
  }
  return {
    match,
    methodsAt: (path) =>
      [...new Set(added.map(([[, route]]) => route.method))].filter(
        (method) =>
          method !== 'ALL' && match(method, path).some(([{ slot }]) => slot[1].method === method),
      ),
  }
}

function createFinder(
  added: Added[],
  bases: string[],
  prefix: string,
): (method: string, path: string) => Found {
  const base = bases.at(-1) as string
  const all = added.flatMap(([[handler, route], isMiddleware, from], order) => {
    const { method, path, basePath } = route
    const shown = prefix
      ? { ...route, path: mergePath(prefix, path), basePath: mergePath(prefix, basePath) }
      : route
    const own: HandRoute = { slot: [handler, shown], isMiddleware, order }
    const earlier = `${from}/`.startsWith(`${base}/`) ? [] : bases.slice(0, -1)
    const moved = earlier
      .filter((old) => `${path}/`.startsWith(`${old}/`))
      .map((old) => mergePath(base, path.slice(old.length) || '/'))
    return [path, ...moved].map((each) => ({
      own,
      method,
      path: each.replace(/\/\*$/, ''),
      below: each.endsWith('/*') && each.slice(0, -1),
      pattern: each,
    }))
  })

  if (all.length > MAX_COMPARED || all.some(({ path }) => /[:*]/.test(path))) {
    // Hono's most capable router, so that a guard means here what it means in any Hono app.
    const router = new TrieRouter<HandRoute>()
    for (const { own, method, pattern } of all) router.add(method, pattern, own)
    return (method, path) => router.match(method, path)[0] as Found
  }
  return (method, path) => {
    const found: Found = []
    for (const each of all) {
      const fits = path === each.path || (each.below && path.startsWith(each.below))
      if (fits && (each.method === 'ALL' || each.method === method))
        found.push([each.own, NO_PARAMS])
    }
    return found
  }
}
