import type { Context } from 'hono'
import { Entry, NO_PARAMS } from '../hono/entry.js'
import { discardResponse, takeHeaders } from '../hono/response.js'
import { isPrivate } from '../pipeline/access.js'
import { lookup } from '../pipeline/lookup.js'
import { answerOptions } from '../pipeline/miss.js'
import { AGAIN, run } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'
import type { FolderTable } from './folder-table.js'
import { middlewareAt, middlewareOf } from './middleware.js'
import { foldersOfMiss } from './misses.js'

/** Answers a preflight as any other request, from the entry at `index` on. */
export type GoOn = (index: number) => unknown

/** Runs a preflight through the middleware of the route that it asks about, where `cors()` may be. */
export function answerPreflight(
  table: FolderTable,
  c: Context,
  state: RequestState,
  index: number,
  asked: string,
  goOn: GoOn,
): Promise<unknown> | undefined {
  const { mount, path, appPath } = state
  const yields = !!state.host?.yields
  const own = state.found?.match
  const mayGoOn = own ? !isPrivate(mount, own.target) : yields
  const subject = lookup(c, state, asked).match
  const runWith = (middleware: Entry<Step>[], isClosed: boolean, goesOn: boolean) =>
    runPreflight(c, state, index, middleware, isClosed, goesOn ? goOn : undefined)

  const isByHand =
    (!subject || subject.variant.tail) &&
    mount.byHand
      ?.routesAt(asked, appPath)
      .some(({ route }) => !route.path.endsWith('/*') || route.method !== 'ALL')
  if (isByHand) {
    const folders = table.at(path)
    const middleware = middlewareAt(table, state, folders, 'ahead')
    const isClosed = isPrivate(mount, { access: table.accessOf(folders) })
    if (middleware.length) return runWith(middleware, isClosed, mayGoOn)
  }

  const route = subject ?? own
  if (!route) {
    // A browser asks before it sends a DELETE, and so before it can read that one's 404 or 405.
    const folders = yields ? new Map() : foldersOfMiss(table, state)
    const middleware = middlewareAt(table, state, folders, 'ahead')
    return middleware.length ? runWith(middleware, true, true) : undefined
  }
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  const goesFirst = mayGoOn && own && (own.target === route.target || own.matcher.methodOf(own))
  if (!route.target.folders.length || goesFirst) return undefined
  return runWith(
    middlewareOf(table, state, route, 'ahead'),
    isPrivate(mount, route.target),
    mayGoOn,
  )
}

/** `goOn` answers the request as any other, if the middleware does not. */
export async function runPreflight(
  c: Context,
  state: RequestState,
  index: number,
  middleware: Entry<Step>[],
  isClosed: boolean,
  goOn?: GoOn,
): Promise<unknown> {
  const { list, mount, host, found } = state
  const { entries } = list
  // A request is left to the host only once the middleware has ended, since that drops its entries.
  const goesOnInside = goOn && !(host?.yields && !found?.match)
  let isUnanswered = false
  const last: Step = (_c, _state, at) => {
    isUnanswered = true
    if (goesOnInside) return goOn(at)
    return goOn ? c.body(null, 204) : answerOptions(c, state)
  }
  entries.splice(index, Infinity, ...middleware, new Entry(mount.slot, NO_PARAMS, last))
  const response = await run(c, state, index)
  if (isUnanswered && goOn ? goesOnInside : !isClosed) return response

  discardResponse(c)
  if (isUnanswered) {
    if (!goOn) return answerOptions(c, state)
    entries.splice(index, Infinity, new Entry<Step>(mount.slot, NO_PARAMS, () => goOn(index)))
    return AGAIN
  }
  // Of what a private route's middleware answers, a caller who was not admitted gets CORS alone.
  takeHeaders(c, ([name]) => !/^access-control-|^vary$/.test(name))
  return c.body(null, response.ok ? 204 : 403)
}
