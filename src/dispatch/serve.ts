import type { Context } from 'hono'
import type { MaybePromise } from '../declare/types.js'
import type { Match } from '../match/matcher.js'
import { admit } from './access.js'
import { firstResponse, runChain } from './chain.js'
import { fail } from './failure.js'
import { isResponse } from './response.js'
import type { Endpoint, MatchedRoute } from './types.js'
import { validate } from './validate.js'
import { matched, type Visit } from './visit.js'

/** Answers with a matched route. It stays synchronous where nothing stands before the handler. */
export function serve(c: Context, visit: Visit, match: Match<Endpoint>): MaybePromise<Response> {
  const { site } = visit
  const { direct } = match.target
  if (!direct || site.onMatch || site.isPrivate(match.target)) return serveInFull(c, visit, match)
  const result = direct(c, match.args)
  if (result instanceof Response) return result
  return Promise.resolve(result)
    .then((settled) => expectResponse(c, settled, match.target))
    .catch((error) => fail(c, visit, error))
}

async function serveInFull(c: Context, visit: Visit, match: Match<Endpoint>): Promise<Response> {
  const { site } = visit
  const endpoint = match.target

  const loadAndCall = async (): Promise<Response> => {
    const { handler, options } = await endpoint.load()
    if (!options && !endpoint.middleware) endpoint.direct = handler
    const call = async (): Promise<Response> => {
      if (options) await validate(c, options, site.options.maxBodyBytes)
      return expectResponse(c, await handler(c, match.args), endpoint)
    }
    return options?.use ? runChain(c, visit, [options.use].flat(), call) : call()
  }

  try {
    let early = site.isPrivate(endpoint) ? await admit(c, visit) : undefined
    if (!early && site.onMatch) {
      const route = matched(c) as MatchedRoute
      early = await firstResponse(site.onMatch, (plugin) => plugin.onMatch?.(c, route))
    }
    if (early) return early
    // A route that will take the direct way must answer its first request in the same manner.
    if (!endpoint.middleware && !site.onMatch && !visit.isAdmitted) return await loadAndCall()
    return await runChain(c, visit, (await endpoint.middleware?.()) ?? [], loadAndCall)
  } catch (error) {
    return fail(c, visit, error)
  }
}

function expectResponse(c: Context, result: unknown, { controller, handler }: Endpoint): Response {
  if (isResponse(result)) return result
  if (c.finalized) return c.res
  throw new TypeError(`The handler ${controller}#${handler} returned no Response.`)
}
