import type { Context, Next } from 'hono'
import type { H } from 'hono/types'
import { log } from '../failure/log.js'
import { Entry } from '../hono/entry.js'
import { isEscort } from '../hono/escort.js'
import { targetOf } from '../hono/handler.js'
import { matchAsHost } from '../hono/host-router.js'
import { runningIndex } from '../hono/list.js'
import { continueWith, type Run } from '../hono/take-over.js'
import { runFor } from './begin.js'
import { load } from './load.js'
import { isSameMount, prefixOf, type StandIn, slotsOf, standInOf } from './stand-in.js'

/** What a stand-in does in a Hono host: it goes on with the list that the eager mount would give. */
export function answerFor(standIn: StandIn, c: Context, next: Next): unknown {
  const run = runFor(standIn, c, next)
  return run ? proceed(c, run, runningIndex(c)) : next()
}

const stepAside: H = async (_, next) => void (await next())

function proceed(c: Context, run: Run, index: number): unknown {
  const entries = run.entries.slice(0, index)
  const waiting = expand(c, run.method, run.entries.slice(index), entries)
  if (waiting !== index) {
    const { handler, route, params } = run.entries[index] as Entry
    // The onError of an app around the stand-in must not catch what its successor throws.
    if (targetOf(handler) !== handler && entries[index])
      entries.splice(index, 0, new Entry({ handler: stepAside, route }, params))
    return continueWith(c, run, entries, index)
  }
  const { handler, route } = entries[index] as Entry
  const standIn = standInOf(handler) as StandIn
  return load(c, standIn.subApp, prefixOf(standIn, route)).then((error) => {
    if (!error) return proceed(c, run, index)
    // Hono's own onError answers an HTTPException without logging it.
    log(c, error)
    throw error
  })
}

/**
 * Adds the entries to `result`, with the handlers that fit in place of each stand-in. One stays only
 * if its sub-app has to load, which it does when the request reaches it. Returns the place of the
 * first that stays.
 */
function expand(c: Context, method: string, entries: Entry[], result: Entry[]): number | undefined {
  let taken: Entry | undefined
  let waiting: number | undefined
  for (const entry of entries) {
    const standIn = standInOf(entry.handler)
    if (!standIn && !isEscort(entry.handler)) result.push(entry)
    if (!standIn || (taken && isSameMount(taken, entry))) continue
    taken = entry
    const { loaded } = standIn.subApp
    if (loaded) {
      const found = matchAsHost(c, method, entry, () => ({
        slots: slotsOf(standIn, entry, loaded.routes),
        routerName: loaded.routerName,
      }))
      const inner = expand(c, method, found, result)
      waiting ??= inner
    } else {
      waiting ??= result.length
      result.push(entry)
    }
  }
  return waiting
}
