import type { Context } from 'hono'
import { fitsOf, listFits } from '../by-hand/listing.js'
import type { MaybePromise } from '../declare/types.js'
import { Entry, NO_PARAMS } from '../hono/entry.js'
import { Forecast } from '../pipeline/forecast.js'
import { callPlugins } from '../pipeline/plugins.js'
import { findRoute, listAhead } from '../pipeline/route.js'
import { run } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'

/** Lists what the request runs, as far as that is known before any of it has, and runs it. */
export function start(c: Context, state: RequestState): MaybePromise<Response> {
  const { mount, list, host } = state
  const { entries, offset } = list
  const { byHand, slot, pipeline } = mount
  let hasHandRoute = false
  if (byHand?.added.length) {
    const fits = fitsOf(c, state, byHand)
    const loading = byHand.subApps?.load(c, fits)
    if (loading) return loading.then(() => start(c, state))
    hasHandRoute = listFits(state, fits)
  }

  const params = state.baseParams ?? NO_PARAMS
  let last: Step | undefined = findRoute
  if (pipeline.onRequest || pipeline.onResponse) {
    const isOurs = state.path || !host?.yields
    if (isOurs && !hasHandRoute) entries.push(new Entry(slot, params, callPlugins))
  } else if (!hasHandRoute && (pipeline.table.isPure || entries.length === offset)) {
    // Nothing ahead can change the route, so middleware can know it before next(), as in Hono.
    last = listAhead(c, state)
  }
  if (last) {
    const route = new Forecast(slot.handler, mount, state.method, state.appPath)
    entries.push(new Entry({ handler: slot.handler, route }, params, last))
  }
  return run(c, state, offset)
}
