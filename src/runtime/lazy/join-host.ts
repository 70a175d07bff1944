// Where a stand-in finds itself in a host's list, and how much of the request it then runs.
import type { Context, Next } from 'hono'
import type { H, RouterRoute } from 'hono/types'
import { findTargetHandler } from 'hono/utils/handler'
import { isEscort } from '../hono/escort.js'
import { copyHostEntries, type Entry, type Slot, unknownHono } from '../hono/match-result.js'
import { beginRun, beginShortRun, type Run } from '../hono/take-over.js'
import { isSameMount, type StandIn, standInOf } from './stand-in.js'

/** For each route of the host that holds a wrapped stand-in, the same without the wrappers. */
const bareSlots = /* @__PURE__ */ new WeakMap<RouterRoute, Slot>()

/** The stand-in that has last handed a request back to its host. */
const handedBack = /* @__PURE__ */ new WeakMap<Context, Slot>()

/**
 * A stand-in runs the rest of the request. Inside an app's `onError`, or a wrapper that cannot be
 * seen through, it runs its sub-app alone, since the host's later routes must stay outside those.
 * Gives nothing if the sub-app has had its turn.
 */
export function joinHost(standIn: StandIn, c: Context, next: Next): Run | undefined {
  const entries = copyHostEntries(c)
  const index = c.req.routeIndex
  const [[held, route], params] = ownEntry(standIn, entries, index)
  if (standInOf(held) === standIn && findTargetHandler(held) === held) {
    return beginRun(c, entries, next)
  }

  const bare = bareSlotOf(standIn, route)
  const earlier = handedBack.get(c)
  if (earlier && isSameMount(earlier, bare)) return undefined
  const [run, handBack] = beginShortRun(c, entries, next)
  run.entries.splice(index, Infinity, [bare, params])
  const later = entries.find(
    ([slot], i) => i > index && !isEscort(slot[0]) && !isSameMount(bare, slot),
  )
  if (later) {
    const handler: H = () => {
      handedBack.set(c, bare)
      return handBack()
    }
    run.entries.push([[handler, { ...later[0][1], handler }], later[1]])
  }
  return run
}

/** Another handler's entry would give a wrong prefix, at which none of the sub-app's guards fits. */
function ownEntry(standIn: StandIn, entries: Entry[], index: number): Entry {
  const holdsIt = ([[handler, route]]: Entry): boolean =>
    standInOf(handler) === standIn || standInOf(route.handler) === standIn
  const entry = entries[index]
  if (entry && holdsIt(entry)) return entry
  // Where wrappers hide it, it is still the first of a pair at a path that ends in its own.
  const path = entry?.[0][1].path
  const isLikeIt =
    path !== undefined &&
    path === entries[index + 1]?.[0][1].path &&
    (standIn.scope === '/' || path.endsWith(standIn.scope))
  if (!entry || !isLikeIt || entries.some(holdsIt)) throw unknownHono()
  return entry
}

function bareSlotOf({ handler }: StandIn, route: RouterRoute): Slot {
  let slot = bareSlots.get(route)
  if (slot?.[0] !== handler) {
    slot = [handler, { ...route, handler }]
    bareSlots.set(route, slot)
  }
  return slot
}
