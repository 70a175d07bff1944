import type { Context } from 'hono'
import type { Match } from '../../routing/match/matcher.js'
import { BadRequest, Forbidden } from '../errors.js'
import type { Params } from '../hono/match-result.js'
import { andThen } from '../load/and-then.js'
import type { Endpoint } from '../load/table.js'
import { toParams } from '../state/params.js'
import type { Constraints, GoOn, RequestState, Step } from '../state/request.js'
import { chainOf } from './chain.js'
import { append } from './links.js'
import { lookup } from './lookup.js'
import { answerMiss, answerOptions, askedMethodOf, passOn } from './miss.js'
import { AGAIN } from './run.js'

/** The last entry while the route is not known. It finds it, and gives way to the route's chain. */
export const findRoute: Step = (c, state, index) => {
  let match: Match<Endpoint> | undefined
  try {
    match = state.found === undefined ? lookup(c, state) : (state.found ?? undefined)
  } catch (error) {
    return refusePath(state, index, error)
  }

  const asked = askedMethodOf(c, state)
  const goOn: GoOn = (at) => takeRoute(c, state, at, match)
  if (!asked) return goOn(index)
  // A CORS preflight carries no credentials, so it meets neither authenticate nor a private handler.
  const { isPrivate, folders } = state.mount.pipeline
  return (
    folders?.answerPreflight(c, state, index, asked, match, goOn) ??
    (match && isPrivate(match.target) ? answerOptions(c, state) : goOn(index))
  )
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
  if (!match) {
    const sharing = state.yields ? undefined : state.mount.pipeline.folders?.shareMiss(c, state)
    return andThen(sharing, () => answerMiss(c, state, index))
  }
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
