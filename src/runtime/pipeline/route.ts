import type { Context } from 'hono'
import type { Match } from '../../routing/match/matcher.js'
import { BadRequest } from '../errors.js'
import type { Endpoint } from '../load/table.js'
import type { RequestState, Step, TakeRoute } from '../state/request.js'
import { chainOf } from './chain.js'
import { append, toParams } from './links.js'
import { foundFor } from './lookup.js'
import { answerMiss, answerOptions, askedMethodOf, passOn } from './miss.js'
import { AGAIN } from './run.js'

/** Lists the route before anything runs. If it cannot, it returns the step to list in its place. */
export function listAhead(c: Context, state: RequestState): Step | undefined {
  try {
    const { match } = foundFor(c, state)
    if (!match || state.method === 'OPTIONS') return findRoute
    listRoute(state, state.list.entries.length, match)
    return undefined
  } catch (error) {
    return (_, same, index) => refusePath(same, index, error)
  }
}

/** The last entry while the route is not known. It finds it, and gives way to the route's chain. */
export const findRoute: Step = (c, state, index) => {
  let match: Match<Endpoint> | undefined
  try {
    match = foundFor(c, state).match
  } catch (error) {
    return refusePath(state, index, error)
  }
  return (state.mount.pipeline.folders?.takeRoute ?? takeRoute)(c, state, index, match)
}

/** Throws what a lookup threw. A malformed path is ours to refuse only if a route would take it. */
function refusePath(state: RequestState, index: number, error: unknown): unknown {
  const { mount, method, path, host } = state
  const isHosts = host?.yields && error instanceof BadRequest
  if (isHosts && !mount.pipeline.table.matcher().find(method, path.replaceAll('%', '_')))
    return passOn(state, index)
  throw error
}

/** Goes on with what the lookup has found, from the entry at `index`. */
export const takeRoute: TakeRoute = (c, state, index, match) => {
  if (!match) return answerMiss(c, state, index)
  // A CORS preflight carries no credentials, so it meets neither authenticate nor a private handler.
  if (askedMethodOf(c, state) && state.mount.pipeline.accessOf(match.target) === 'private')
    return answerOptions(c, state)
  listRoute(state, index, match)
  return AGAIN
}

/** Lists a route's chain from `index` on, or throws and lists nothing. */
function listRoute(state: RequestState, index: number, match: Match<Endpoint>): void {
  const { mount, list, path } = state
  const { entries } = list
  const { constraints, folders } = mount.pipeline
  const chain = chainOf(mount, path, match)
  const params = toParams(state, match.params)
  state.match = match
  constraints?.checkTail(state, match)
  const around = match.target.folders.length ? folders?.entriesOf(state, match) : undefined

  state.listed = { params, index }
  if (entries.length > index) entries.pop()
  append(entries, chain.before, params)
  if (around) entries.push(...around)
  append(entries, chain.slots, params)
}
