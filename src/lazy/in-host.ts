import type { Context, Next } from 'hono'
import type { RouterRoute } from 'hono/types'
import { createFinder, type Finder, routerKindOf } from '../hono/host-router.js'
import type { Entry, Slot } from '../hono/match-result.js'
import { continueWith, type Run, runOf } from '../hono/take-over.js'
import { load } from './load.js'
import { listedRoutes } from './route-list.js'
import {
  isEscort,
  isSameMount,
  prefixOf,
  type StandIn,
  slotsOf,
  standInOf,
  standIns,
} from './stand-in.js'

/** What is known of one route of the host that is a stand-in's. */
interface Mounted {
  standIn: StandIn
  /** Whether `find` is of the loaded app, and not of its list. */
  isLoaded: boolean
  find: Finder | undefined
}

/** By the host's route. Looking into a handler costs more than this, and every request does it. */
const roles = /* @__PURE__ */ new WeakMap<RouterRoute, Mounted | 'escort' | 'other'>()

/** What a stand-in does in a Hono host: it goes on with the list that the eager mount would give. */
export function answerFor(standIn: StandIn, c: Context, next: Next): unknown {
  const run = runOf(c, next)
  const index = c.req.routeIndex
  const [handler, route] = (run.entries[index] as Entry)[0]
  // Tracing libraries wrap handlers in ways that Hono cannot see through.
  if (handler !== standIn.handler && !standInOf(handler)) {
    standIns.set(handler, standIn)
    roles.delete(route)
  }
  return proceed(c, run, index)
}

function proceed(c: Context, run: Run, index: number): unknown {
  const entries = run.entries.slice(0, index)
  const waiting = expand(c, run.entries, index, entries)
  if (waiting !== index) return continueWith(c, run, entries, index)
  const [handler, route] = (entries[index] as Entry)[0]
  const standIn = standInOf(handler) as StandIn
  return load(c, standIn.subApp, prefixOf(standIn, route)).then((error) => {
    if (!error) return proceed(c, run, index)
    // Hono's own onError answers an HTTPException without logging it.
    console.error(error, error.cause ?? '')
    throw error
  })
}

/**
 * Adds the entries from `start` on to `result`, with the handlers that fit in place of each stand-in.
 * One stays only if its sub-app has to load, which it does when the request reaches it. Returns the
 * place of the first that stays.
 */
function expand(c: Context, entries: Entry[], start: number, result: Entry[]): number | undefined {
  let taken: Slot | undefined
  let waiting: number | undefined
  for (let i = start; i < entries.length; i++) {
    const entry = entries[i] as Entry
    const slot = entry[0]
    const role = roleOf(slot)
    if (role === 'other') result.push(entry)
    if (typeof role === 'string' || (taken && isSameMount(taken, slot))) continue
    taken = slot
    const { method, path } = c.req
    const found = finderOf(c, role, slot)?.(method === 'HEAD' ? 'GET' : method, path)
    if (found && role.isLoaded) {
      const inner = expand(c, found, 0, result)
      waiting ??= inner
    } else if (!found || found.length) {
      waiting ??= result.length
      result.push(entry)
    }
  }
  return waiting
}

function roleOf([handler, route]: Slot): Mounted | 'escort' | 'other' {
  let role = roles.get(route)
  if (role) return role
  const standIn = standInOf(handler)
  if (standIn) role = { standIn, isLoaded: false, find: undefined }
  else role = isEscort(handler) ? 'escort' : 'other'
  roles.set(route, role)
  return role
}

/** Gives nothing while the routes are unknown. */
function finderOf(c: Context, mounted: Mounted, slot: Slot): Finder | undefined {
  if (mounted.isLoaded) return mounted.find
  const { standIn } = mounted
  const { loaded, list } = standIn.subApp
  if (loaded) {
    const Kind = routerKindOf(c, loaded.routerName)
    mounted.find = createFinder(Kind, slotsOf(standIn, slot, loaded.routes))
    mounted.isLoaded = true
  } else if (list && !mounted.find) {
    // In doubt, a list is matched by the most lenient router: a load too many does no harm.
    const Kind = routerKindOf(c, 'PatternRouter')
    const routes = listedRoutes(list[1], standIn.handler)
    mounted.find = createFinder(Kind, slotsOf(standIn, slot, routes))
  }
  return mounted.find
}
