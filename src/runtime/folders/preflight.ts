import type { Context } from 'hono'
import type { Match } from '../../routing/match/matcher.js'
import type { Entry } from '../hono/match-result.js'
import { discardResponse, takeHeaders } from '../hono/response.js'
import type { Endpoint } from '../load/table.js'
import { handRoutesAt } from '../pipeline/by-hand.js'
import { lookup } from '../pipeline/lookup.js'
import { answerOptions } from '../pipeline/miss.js'
import { AGAIN, run } from '../pipeline/run.js'
import type { Covering, GoOn, RequestState, Step } from '../state/request.js'
import type { FolderTable } from './lookup.js'
import { middlewareAt, middlewareOf } from './middleware.js'
import { foldersOfMiss } from './misses.js'

/** Runs a preflight through the middleware of the route that it asks about, where `cors()` may be. */
export function answerPreflight(
  table: FolderTable,
  c: Context,
  state: RequestState,
  index: number,
  asked: string,
  own: Match<Endpoint> | undefined,
  goOn: GoOn,
): Promise<unknown> | undefined {
  const { mount, yields, path, appPath } = state
  const { isPrivate } = mount.pipeline
  const mayGoOn = own ? !isPrivate(own.target) : yields
  const subject = lookup(c, { ...state, method: asked })
  const listed: Covering = new Map(state.covering)
  const runWith = (middleware: Entry<Step>[], isClosed: boolean, goesOn: boolean) => {
    state.covering = listed
    return runPreflight(c, state, index, middleware, isClosed, goesOn ? goOn : undefined)
  }

  const isByHand =
    (!subject || subject.variant.tail) &&
    handRoutesAt(mount, asked, appPath).some(
      ({ slot }) => !slot[1].path.endsWith('/*') || slot[1].method !== 'ALL',
    )
  if (isByHand) {
    const folders = table.at(path)
    const middleware = middlewareAt(table, state, folders, listed)
    const isClosed = isPrivate({ access: table.accessOf(folders) })
    if (middleware.length) return runWith(middleware, isClosed, mayGoOn)
  }

  const route = subject ?? own
  if (!route) {
    // A browser asks before it sends a DELETE, and so before it can read that one's 404 or 405.
    const folders = yields ? new Map() : foldersOfMiss(table, state)
    const middleware = middlewareAt(table, state, folders, listed)
    return middleware.length ? runWith(middleware, true, true) : undefined
  }
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  const goesFirst = mayGoOn && own && (own.target === route.target || own.matcher.methodOf(own))
  if (!route.target.folders.length || goesFirst) return undefined
  return runWith(middlewareOf(table, state, route, listed), isPrivate(route.target), mayGoOn)
}

/** `goOn` answers the request as any other, if the middleware does not. */
export async function runPreflight(
  c: Context,
  state: RequestState,
  index: number,
  middleware: Entry<Step>[],
  isPrivate: boolean,
  goOn?: GoOn,
): Promise<unknown> {
  const { entries, mount } = state
  // A request is left to the host only once the middleware has ended, since that drops its entries.
  const goesOnInside = goOn && !(state.yields && !lookup(c, { ...state }))
  let isUnanswered = false
  const last: Step = (_c, _state, at) => {
    isUnanswered = true
    if (goesOnInside) return goOn(at)
    return goOn ? c.body(null, 204) : answerOptions(c, state)
  }
  entries.splice(index, Infinity, ...middleware, [mount.slot, {}, last])
  const response = await run(c, state, index)
  if (isUnanswered && goOn ? goesOnInside : !isPrivate) return response

  discardResponse(c)
  if (isUnanswered) {
    if (!goOn) return answerOptions(c, state)
    entries.splice(index, Infinity, [mount.slot, {}, () => goOn(index)])
    return AGAIN
  }
  // Of what a private route's middleware answers, a caller who was not admitted gets CORS alone.
  takeHeaders(c, ([name]) => !/^access-control-|^vary$/.test(name))
  return c.body(null, response.ok ? 204 : 403)
}
