import type { Context } from 'hono'
import { BadRequest, Forbidden } from '../errors.js'
import type { Params } from '../hono/match-result.js'
import type { Endpoint } from '../load/table.js'
import type { Match } from '../match/matcher.js'
import { toParams } from '../state/params.js'
import type { Constraints, RequestState, Step } from '../state/request.js'
import { chainOf } from './chain.js'
import { append } from './links.js'
import { lookup } from './lookup.js'
import { answerMiss, answerOptions, passOn } from './miss.js'
import { AGAIN } from './run.js'

/** The last entry while the route is not known. It finds it, and gives way to the route's chain. */
export const findRoute: Step = (c, state, index) => {
  const { method } = state
  let match: Match<Endpoint> | undefined
  try {
    match = state.found === undefined ? lookup(c, state) : (state.found ?? undefined)
  } catch (error) {
    return refusePath(state, index, error)
  }

  const asked = method === 'OPTIONS' && c.req.header('Access-Control-Request-Method')
  const subject = asked && (lookup(c, { ...state, method: asked }) ?? match)
  if (!subject) return takeRoute(c, state, index, match)

  // A CORS preflight carries no credentials, so it meets neither authenticate nor a private handler.
  const { isPrivate, folders } = state.mount.pipeline
  const canGoOn = match ? !isPrivate(match.target) : state.yields
  const goOn = canGoOn ? () => takeRoute(c, state, index, match) : undefined
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  const goesFirst =
    goOn && match && (match.target === subject.target || match.matcher.methodOf(match))
  if (subject.target.folders.length && !goesFirst)
    return folders?.answerPreflight(c, state, index, subject, goOn)
  return goOn ? goOn() : answerOptions(c, state)
}

/** Throws what a lookup threw. A malformed path is ours to refuse only if a route would take it. */
export function refusePath(state: RequestState, index: number, error: unknown): unknown {
  const { mount, method, path, yields } = state
  const isHosts = yields && error instanceof BadRequest
  if (isHosts && !mount.pipeline.table.matcher().find(method, path.replaceAll('%', '_')))
    return passOn(state, index)
  throw error
}

function takeRoute(
  c: Context,
  state: RequestState,
  index: number,
  match: Match<Endpoint> | undefined,
): unknown {
  if (!match) return answerMiss(c, state, index)
  listRoute(state, index, match)
  return AGAIN
}

/** Lists a route's chain from `index` on, or throws and lists nothing. */
export function listRoute(state: RequestState, index: number, match: Match<Endpoint>): void {
  const { entries, mount } = state
  const { table, folders } = mount.pipeline
  const chain = chainOf(state, match)
  const params =
    match.decoded || state.baseParams ? toParams(state, match.params) : (match.params as Params)
  state.match = match
  if (
    match.variant.tail &&
    (table.features.constraints as Constraints).leadsToPrivate(state, match)
  )
    throw new Forbidden()
  const around = match.target.folders.length ? folders?.entriesOf(state, match) : undefined

  state.params = params
  state.routeIndex = index
  if (entries.length > index) entries.pop()
  if (chain.before) append(entries, chain.before, params)
  if (around) for (const entry of around) entries.push(entry)
  append(entries, chain, params)
}
