// Hono's routers do not agree on every path: before 4.13, two of them take `/a/` for `/a`. A mount
// is never told its host, so the kind of the host's router is read from what that router returns.
import type { Context } from 'hono'
import type { Router } from 'hono/router'
import { LinearRouter } from 'hono/router/linear-router'
import { PatternRouter } from 'hono/router/pattern-router'
import { RegExpRouter } from 'hono/router/reg-exp-router'
import { TrieRouter } from 'hono/router/trie-router'
import { type Entry, type Params, routerResultOf, type Slot } from './match-result.js'

export type RouterKind = new () => Router<Slot>
export type Finder = (method: string, path: string) => Entry[]

/** Each of these routers hands out one object of its own for every route without placeholders. */
function emptyParamsOf(Kind: RouterKind): unknown {
  const router = new Kind()
  router.add('ALL', '/*', [] as never)
  return router.match('GET', '/')[0][0]?.[1]
}

/** Where every route that matched has a placeholder, a sub-app's own router is the best witness. */
export function routerKindOf(c: Context, subAppRouter: string | undefined): RouterKind {
  const [entries, values] = routerResultOf(c)
  if (values) return RegExpRouter
  const known = [PatternRouter, LinearRouter].find((Kind) => {
    const empty = emptyParamsOf(Kind)
    return entries.some(([, params]) => params === empty)
  })
  const isUnknown = entries.every(([, params]) => Object.keys(params).length)
  return known ?? (isUnknown && subAppRouter === 'PatternRouter' ? PatternRouter : TrieRouter)
}

/** What a router cannot take goes to the next most alike. Some refuse only once they match. */
function createRouter(Kind: RouterKind, slots: Slot[]): Router<Slot> {
  try {
    const router = new Kind()
    for (const slot of slots) router.add(slot[1].method, slot[1].path, slot)
    for (const method of new Set(slots.map(([, route]) => route.method))) router.match(method, '/')
    return router
  } catch (error) {
    if (Kind === TrieRouter) throw error
    return createRouter(Kind === LinearRouter ? PatternRouter : TrieRouter, slots)
  }
}

/** Matches as a router of that kind does. */
export function createFinder(Kind: RouterKind, slots: Slot[]): Finder {
  const router = createRouter(Kind, slots)
  return (method, path) => {
    const [entries, values] = router.match(method, path)
    if (!values) return entries as Entry[]
    return entries.map(([slot, indices]) => {
      const params: Params = {}
      for (const name in indices) params[name] = values[indices[name] as number]
      return [slot, params]
    })
  }
}
