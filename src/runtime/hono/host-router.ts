// Hono's routers do not agree on every path: before 4.13, two of them take `/a/` for `/a`. A mount
// is never told its host, so the kind of the host's router is read from what that router returns.
import type { Context } from 'hono'
import type { Router } from 'hono/router'
import { LinearRouter } from 'hono/router/linear-router'
import { PatternRouter } from 'hono/router/pattern-router'
import { RegExpRouter } from 'hono/router/reg-exp-router'
import { TrieRouter } from 'hono/router/trie-router'
import type { H, RouterRoute } from 'hono/types'
import type { Entry, Slot } from './entry.js'
import { entriesIn, routerResultOf } from './match-result.js'

type HonoRouter = Router<[H, RouterRoute]>
type RouterKind = new () => HonoRouter

/** A sub-app's slots as its host would hold them, and the name of the sub-app's own router. */
type SubRoutes = () => { slots: Slot[]; routerName: string | undefined }

const routers = /* @__PURE__ */ new WeakMap<RouterRoute, Record<string, HonoRouter>>()

/** What the host's router would have matched, had it held a sub-app's routes in place of `entry`. */
export function matchAsHost(c: Context, method: string, entry: Entry, sub: SubRoutes): Entry[] {
  const { path } = c.req
  const known = routers.get(entry.route) ?? {}
  const manner = hasDroppedSlash(path, entry) ? 'lenient' : 'usual'
  if (!known[manner]) {
    const { slots, routerName } = sub()
    known[manner] = createRouter(manner === 'usual' ? kindOf(c, routerName) : PatternRouter, slots)
    routers.set(entry.route, known)
  }
  return entriesIn(known[manner].match(method === 'HEAD' ? 'GET' : method, path))
}

/**
 * Whether the host has taken `/a/7/` for `/a/:id`. Where each route that fits has a placeholder,
 * nothing else tells the two lenient routers from the rest.
 */
function hasDroppedSlash(path: string, { route, params }: Entry): boolean {
  if (path === '/' || !path.endsWith('/') || !/:.*[^/*]$/.test(route.path)) return false
  return Object.values(params).every((value) => value && !value.endsWith('/'))
}

/** Where every route that matched has a placeholder, a sub-app's own router is the best witness. */
function kindOf(c: Context, subAppRouter: string | undefined): RouterKind {
  const [tuples, values] = routerResultOf(c.req)
  if (values) return RegExpRouter
  const known = [PatternRouter, LinearRouter].find((Kind) => {
    const empty = emptyParamsOf(Kind)
    return tuples.some(([, params]) => params === empty)
  })
  const isUnknown = tuples.every(([, params]) => Object.keys(params).length)
  return known ?? (isUnknown && subAppRouter === 'PatternRouter' ? PatternRouter : TrieRouter)
}

/** Each of these routers hands out one object of its own for every route without placeholders. */
function emptyParamsOf(Kind: RouterKind): unknown {
  const router = new Kind()
  router.add('ALL', '/*', [] as never)
  return router.match('GET', '/')[0][0]?.[1]
}

/** What a router cannot take goes to the next most alike. Some refuse only once they match. */
function createRouter(Kind: RouterKind, slots: Slot[]): HonoRouter {
  try {
    const router = new Kind()
    for (const { handler, route } of slots) router.add(route.method, route.path, [handler, route])
    for (const method of new Set(slots.map(({ route }) => route.method))) router.match(method, '/')
    return router
  } catch (error) {
    if (Kind === TrieRouter) throw error
    return createRouter(Kind === LinearRouter ? PatternRouter : TrieRouter, slots)
  }
}
