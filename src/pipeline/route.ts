import type { Context } from 'hono'
import { BadRequest, Forbidden } from '../errors.js'
import type { Entry } from '../hono/match-result.js'
import type { Endpoint } from '../load/table.js'
import type { Match } from '../match/matcher.js'
import { toParams } from '../state/params.js'
import { baseOf, NO_PARAMS, type RequestState, type Step } from '../state/request.js'
import { isPrivateByHand } from './by-hand.js'
import { chainOf } from './chain.js'
import { append } from './links.js'
import { lookup } from './lookup.js'
import { answerMiss, answerOptions, passOn } from './miss.js'
import { AGAIN } from './run.js'

/** The last entry of a request. It finds the route, and gives way to that route's chain. */
export const findRoute: Step = (c, state, index) => {
  const { method } = c.req
  let match = state.found
  try {
    match ??= lookup(c, state, method)
  } catch (error) {
    // A malformed path is ours to refuse only if one of our routes would have taken it.
    const isHosts = state.yields && error instanceof BadRequest
    const matcher = state.mount.pipeline.table.matcher()
    if (isHosts && !matcher.find(method, state.path.replaceAll('%', '_')))
      return passOn(state, index)
    throw error
  }

  const asked = method === 'OPTIONS' && c.req.header('Access-Control-Request-Method')
  const subject = asked && (lookup(c, { ...state }, asked) ?? match)
  return subject
    ? takePreflight(c, state, index, subject, match)
    : takeRoute(c, state, index, method, match)
}

/**
 * A CORS preflight carries no credentials, so it meets neither `authenticate` nor a private handler.
 * `subject` is the route that it asks about, and `own` the route for `OPTIONS` itself.
 */
function takePreflight(
  c: Context,
  state: RequestState,
  index: number,
  subject: Match<Endpoint>,
  own: Match<Endpoint> | undefined,
): unknown {
  const { mount, entries, yields, baseParams } = state
  const { isPrivate, folders } = mount.pipeline
  const canPassOn = own ? !isPrivate(own.target) : yields
  const goOn = (): unknown => takeRoute(c, state, index, 'OPTIONS', own)
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  const goesFirst = canPassOn && own && (own.target === subject.target || own.matcher.methodOf(own))
  if (!folders || !subject.target.folders.length || goesFirst)
    return canPassOn ? goOn() : answerOptions(c, state)
  return folders.answerPreflight(c, state, index, subject, canPassOn).then((response) => {
    if (!response) entries.splice(index, Infinity, [mount.slot, baseParams ?? NO_PARAMS, goOn])
    return response ?? AGAIN
  })
}

function takeRoute(
  c: Context,
  state: RequestState,
  index: number,
  method: string,
  match: Match<Endpoint> | undefined,
): unknown {
  if (!match) return answerMiss(c, state, index)
  const { entries, mount, path } = state
  const { table, isPrivate, folders } = mount.pipeline
  const { before, after } = chainOf(state, match)
  const params = toParams(state, match.params)
  state.match = match
  if (match.variant.tail) {
    const byHand = (other: string): boolean => isPrivateByHand(mount, method, other)
    if (
      table.features.constraints?.hidesPrivatePath(
        baseOf(state),
        path,
        match,
        method,
        isPrivate,
        byHand,
      )
    ) {
      throw new Forbidden()
    }
  }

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
