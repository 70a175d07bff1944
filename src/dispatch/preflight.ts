import type { Context } from 'hono'
import { allowedMethods } from '../match/describe.js'
import type { Match } from '../match/matcher.js'
import { runChain } from './chain.js'
import { discardResponse, dropHeaders } from './response.js'
import type { Endpoint } from './types.js'
import type { Visit } from './visit.js'

/**
 * A CORS preflight carries no credentials, so it meets neither `authenticate` nor a private handler.
 * It does pass the folder middleware of the route that it asks about, where `cors()` may be.
 *
 * `own` is the route for `OPTIONS` itself. Returns nothing to leave the request to it or to the host.
 */
export async function answerPreflight(
  c: Context,
  visit: Visit,
  subject: Match<Endpoint> | undefined,
  own: Match<Endpoint> | undefined,
  yields: boolean,
): Promise<Response | undefined> {
  if (!subject) return undefined
  const { matcher, target } = subject
  const { isPrivate } = visit.site
  const canPassOn = own ? !isPrivate(own.target) : yields
  // A route that names OPTIONS goes first. A fall-back for any method waits for the middleware.
  if (
    canPassOn &&
    (!target.middleware || (own && (own.target === target || matcher.methodOf(own))))
  ) {
    return undefined
  }

  let isUnanswered = false
  const response = await runChain(c, visit, (await target.middleware?.()) ?? [], () => {
    isUnanswered = true
    return c.body(null, 204, { Allow: allowedMethods(matcher, visit.path).join(', ') })
  })
  if (!isPrivate(target) && !(isUnanswered && canPassOn)) return response

  discardResponse(c)
  if (isUnanswered) {
    if (!canPassOn) return c.body(null, 204)
    c.res.headers.delete('Allow')
    return undefined
  }
  // Of what a private route's middleware answers, a caller who was not admitted gets CORS alone.
  dropHeaders(c, (name) => !/^access-control-|^vary$/.test(name))
  return c.body(null, response.ok ? 204 : 403)
}
