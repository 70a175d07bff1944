import type { Context, Next } from 'hono'
import { PatternRouter } from 'hono/router/pattern-router'
import type { H, RouterRoute } from 'hono/types'
import { findTargetHandler } from 'hono/utils/handler'
import { log } from '../failure/log.js'
import { isEscort } from '../hono/escort.js'
import { createFinder, type Finder, routerKindOf } from '../hono/host-router.js'
import { type Entry, entriesOf, type Slot } from '../hono/match-result.js'
import { continueWith, currentRun, type Run } from '../hono/take-over.js'
import { joinHost } from './join-host.js'
import { load } from './load.js'
import { isSameMount, prefixOf, type StandIn, slotsOf, standInOf } from './stand-in.js'

/** What is known of one route of the host that is a stand-in's. */
interface Mounted {
  standIn: StandIn
  find?: Finder
  findLeniently?: Finder
}

/** By the host's route. Looking into a handler costs more than this, and every request does it. */
const roles = /* @__PURE__ */ new WeakMap<RouterRoute, Mounted | 'escort' | 'other'>()

/** What a stand-in does in a Hono host: it goes on with the list that the eager mount would give. */
export function answerFor(standIn: StandIn, c: Context, next: Next): unknown {
  const index = c.req.routeIndex
  const current = currentRun(c)
  const slot = current?.entries[index]?.[0]
  const isInRun = slot && slot === entriesOf(c)[index]?.[0] && standInOf(slot[0]) === standIn
  const run = isInRun ? current : joinHost(standIn, c, next)
  return run ? proceed(c, run, index) : next()
}

const stepAside: H = async (_, next) => void (await next())

function proceed(c: Context, run: Run, index: number): unknown {
  const entries = run.entries.slice(0, index)
  const waiting = expand(c, run.method, run.entries, index, entries)
  if (waiting !== index) {
    const [[held, route], params] = run.entries[index] as Entry
    // The onError of an app around the stand-in must not catch what its successor throws.
    const isWrapped = findTargetHandler(held) !== held
    if (isWrapped && entries[index]) entries.splice(index, 0, [[stepAside, route], params])
    return continueWith(c, run, entries, index)
  }
  const [handler, route] = (entries[index] as Entry)[0]
  const standIn = standInOf(handler) as StandIn
  return load(c, standIn.subApp, prefixOf(standIn, route)).then((error) => {
    if (!error) return proceed(c, run, index)
    // Hono's own onError answers an HTTPException without logging it.
    log(c, error)
    throw error
  })
}

/**
 * Adds the entries from `start` on to `result`, with the handlers that fit in place of each stand-in.
 * One stays only if its sub-app has to load, which it does when the request reaches it. Returns the
 * place of the first that stays.
 */
function expand(
  c: Context,
  method: string,
  entries: Entry[],
  start: number,
  result: Entry[],
): number | undefined {
  let taken: Slot | undefined
  let waiting: number | undefined
  for (let i = start; i < entries.length; i++) {
    const entry = entries[i] as Entry
    const slot = entry[0]
    const role = roleOf(slot)
    if (role === 'other') result.push(entry)
    if (typeof role === 'string' || (taken && isSameMount(taken, slot))) continue
    taken = slot
    const found = finderOf(c, role, entry)?.(method === 'HEAD' ? 'GET' : method, c.req.path)
    if (found) {
      const inner = expand(c, method, found, 0, result)
      waiting ??= inner
    } else {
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
  if (standIn) role = { standIn }
  else role = isEscort(handler) ? 'escort' : 'other'
  roles.set(route, role)
  return role
}

/** Gives nothing until the sub-app has loaded. */
function finderOf(c: Context, mounted: Mounted, entry: Entry): Finder | undefined {
  const { standIn } = mounted
  const { loaded } = standIn.subApp
  if (!loaded) return undefined
  if (hasDroppedSlash(c.req.path, entry)) {
    mounted.findLeniently ??= createFinder(PatternRouter, slotsOf(standIn, entry[0], loaded.routes))
    return mounted.findLeniently
  }
  mounted.find ??= createFinder(
    routerKindOf(c, loaded.routerName),
    slotsOf(standIn, entry[0], loaded.routes),
  )
  return mounted.find
}

/**
 * Whether the host has taken `/a/7/` for `/a/:id`, as two routers do before Hono 4.13. Where each
 * route that fits has a placeholder, nothing else tells those routers from the rest.
 */
function hasDroppedSlash(path: string, [[, route], params]: Entry): boolean {
  if (path === '/' || !path.endsWith('/') || !/:.*[^/*]$/.test(route.path)) return false
  return Object.values(params).every((value) => value && !value.endsWith('/'))
}
