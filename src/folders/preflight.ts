import type { Context } from 'hono'
import { siblingContext } from '../hono/context.js'
import { type Entry, setCurrentList } from '../hono/match-result.js'
import { discardResponse, listHeaders, takeHeaders } from '../hono/response.js'
import type { Endpoint } from '../load/table.js'
import type { Match } from '../match/matcher.js'
import { handRoutesAt } from '../pipeline/by-hand.js'
import { lookup } from '../pipeline/lookup.js'
import { answerOptions } from '../pipeline/miss.js'
import { AGAIN, run } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'
import type { FolderTable } from './lookup.js'
import { middlewareOf } from './middleware.js'

/** Runs a preflight through the middleware of the route that it asks about, where `cors()` may be. */
export function answerPreflight(
  table: FolderTable,
  c: Context,
  state: RequestState,
  index: number,
  asked: string,
  own: Match<Endpoint> | undefined,
  goOn: () => unknown,
): Promise<unknown> | undefined {
  const { mount, yields, path, appPath } = state
  const { isPrivate } = mount.pipeline
  const mayGoOn = own ? !isPrivate(own.target) : yields
  const subject = lookup(c, { ...state, method: asked })
  if (
    (!subject || subject.variant.tail) &&
    !state.covering &&
    handRoutesAt(mount, asked, appPath).some(
      ({ slot }) => !slot[1].path.endsWith('/*') || slot[1].method !== 'ALL',
    )
  ) {
    const covering = table.at(path)
    const middleware = middlewareOf(table, { ...state, covering })
    const isClosed = isPrivate({ access: table.accessOf(covering) })
    if (middleware.length)
      return runPreflight(c, state, index, middleware, isClosed, mayGoOn ? goOn : undefined)
  }

  const route = subject ?? own
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  const goesFirst = mayGoOn && own && (own.target === route?.target || own.matcher.methodOf(own))
  if (!route?.target.folders.length || goesFirst) return undefined
  return runPreflight(
    c,
    state,
    index,
    middlewareOf(table, state, route),
    isPrivate(route.target),
    mayGoOn ? goOn : undefined,
  )
}

/** `goOn` answers the request as any other, if the middleware does not. */
export async function runPreflight(
  c: Context,
  state: RequestState,
  index: number,
  middleware: Entry<Step>[],
  isPrivate: boolean,
  goOn?: () => unknown,
): Promise<unknown> {
  const { entries, mount } = state
  let isUnanswered = false
  const last: Step = () => {
    isUnanswered = true
    return goOn ? c.body(null, 204) : answerOptions(c, state)
  }
  entries.splice(index, Infinity, ...middleware, [mount.slot, {}, last])
  const response = await run(c, state, index)
  if (!isPrivate && !(isUnanswered && goOn)) return response

  discardResponse(c)
  if (isUnanswered) {
    if (!goOn) return answerOptions(c, state)
    entries.splice(index, Infinity, [mount.slot, {}, goOn])
    return AGAIN
  }
  // Of what a private route's middleware answers, a caller who was not admitted gets CORS alone.
  takeHeaders(c, ([name]) => !/^access-control-|^vary$/.test(name))
  return c.body(null, response.ok ? 204 : 403)
}

/**
 * Lets a page on another origin read a refusal, if the route's folders would let it read an answer.
 * Their middleware is asked with a preflight, so it sees no credentials and no body.
 */
export async function shareRefusal(
  table: FolderTable,
  c: Context,
  state: RequestState,
): Promise<void> {
  const { url, method } = c.req
  const origin = c.req.header('Origin')
  if (!origin || url.startsWith(`${origin}/`)) return
  const entries = middlewareOf(table, state, state.match)
  if (!entries.length) return
  const probe: RequestState = { ...state, entries, offset: 0, inHook: true }
  entries.push([state.mount.slot, {}, (sibling) => sibling.body(null, 204)])

  const headers = { Origin: origin, 'Access-Control-Request-Method': method }
  const sibling = siblingContext(c, new Request(url, { method: 'OPTIONS', headers }), entries)
  setCurrentList(sibling, probe)
  for (const [name, value] of listHeaders((await run(sibling, probe, 0)).headers)) {
    if (!/^access-control-(allow-(origin|credentials)|expose-headers)$|^vary$/.test(name)) continue
    c.header(name, value, { append: name === 'vary' })
    state.keepsHeaders = true
  }
}
