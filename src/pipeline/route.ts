import type { Context } from 'hono'
import { BadRequest, Forbidden } from '../errors.js'
import type { Entry } from '../hono/match-result.js'
import type { Endpoint } from '../load/table.js'
import type { Match } from '../match/matcher.js'
import { toParams } from '../state/params.js'
import { type Constraints, NO_PARAMS, type RequestState, type Step } from '../state/request.js'
import { chainOf } from './chain.js'
import { append } from './links.js'
import { lookup } from './lookup.js'
import { answerMiss, answerOptions, passOn } from './miss.js'
import { AGAIN } from './run.js'

/** The last entry of a request. It finds the route, and gives way to that route's chain. */
export const findRoute: Step = (c, state, index) => {
  const { method } = state
  let match = state.found
  try {
    match ??= lookup(c, state)
  } catch (error) {
    // A malformed path is ours to refuse only if one of our routes would have taken it.
    const isHosts = state.yields && error instanceof BadRequest
    const matcher = state.mount.pipeline.table.matcher()
    if (isHosts && !matcher.find(method, state.path.replaceAll('%', '_')))
      return passOn(state, index)
    throw error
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

function takeRoute(
  c: Context,
  state: RequestState,
  index: number,
  match: Match<Endpoint> | undefined,
): unknown {
  if (!match) return answerMiss(c, state, index)
  const { entries, mount } = state
  const { table, folders } = mount.pipeline
  const { before, after } = chainOf(state, match)
  const params = toParams(state, match.params)
  state.match = match
  if (
    match.variant.tail &&
    (table.features.constraints as Constraints).leadsToPrivate(state, match)
  )
    throw new Forbidden()

  // Middleware further out finds the route's values, too, once its next() has finished.
  for (let i = state.offset; i < index; i++) {
    const entry = entries[i] as Entry
    entry[1] = entry[1] === NO_PARAMS ? params : { ...params, ...entry[1] }
  }
  const around = match.target.folders.length ? folders?.entriesOf(state, match) : undefined
  entries.pop()
  append(entries, before, params)
  if (around) entries.push(...around)
  append(entries, after, params)
  return AGAIN
}
