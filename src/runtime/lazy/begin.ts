// Where a stand-in finds itself in a host's list, and how much of the request it then runs.
import type { Context, Next } from 'hono'
import type { H, RouterRoute } from 'hono/types'
import { Entry, type Slot } from '../hono/entry.js'
import { isEscort } from '../hono/escort.js'
import { targetOf } from '../hono/handler.js'
import { hostEntries, runningEntry, runningIndex } from '../hono/list.js'
import { unknownHono } from '../hono/match-result.js'
import { beginRun, beginShortRun, currentRun, type Run } from '../hono/take-over.js'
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
export function runFor(standIn: StandIn, c: Context, next: Next): Run | undefined {
  const entries = hostEntries(c)
  const index = runningIndex(c)
  const { handler: held, route, params } = runningEntry(c, entries)
  if (standInOf(held) === standIn) {
    const current = currentRun(c)
    const listed = current?.entries[index]
    if (listed?.route === route && listed.handler === held) return current
    if (targetOf(held) === held) return beginRun(c, entries, next)
  }
  // Another handler's entry would give a wrong prefix, at which none of the sub-app's guards fits.
  if (!isAt(standIn, entries, index)) throw unknownHono()

  const bare = bareSlotOf(standIn, route)
  const earlier = handedBack.get(c)
  if (earlier && isSameMount(earlier, bare)) return undefined
  const [run, handBack] = beginShortRun(c, entries, next)
  run.entries.splice(index, Infinity, new Entry(bare, params))
  const later = entries
    .slice(index + 1)
    .find((entry) => !isEscort(entry.handler) && !isSameMount(bare, entry))
  if (later) {
    const handler: H = () => {
      handedBack.set(c, bare)
      return handBack()
    }
    run.entries.push(new Entry({ handler, route: { ...later.route, handler } }, later.params))
  }
  return run
}

function isAt(standIn: StandIn, entries: Entry[], index: number): boolean {
  const holdsIt = ({ handler, route }: Entry): boolean =>
    standInOf(handler) === standIn || standInOf(route.handler) === standIn
  const entry = entries[index] as Entry
  if (entries.some(holdsIt)) return holdsIt(entry)
  // Where wrappers hide it, it is still the first of a pair at a path that ends in its own.
  const { path } = entry.route
  const { scope } = standIn
  return path === entries[index + 1]?.route.path && (scope === '/' || path.endsWith(scope))
}

function bareSlotOf({ handler }: StandIn, route: RouterRoute): Slot {
  let slot = bareSlots.get(route)
  if (slot?.handler !== handler) {
    slot = { handler, route: { ...route, handler } }
    bareSlots.set(route, slot)
  }
  return slot
}
