import type { Context, HonoRequest } from 'hono'
import type { Values } from '../match/capture.js'
import { patternOf } from '../match/describe.js'
import type { Match } from '../match/matcher.js'
import type { Site } from './site.js'
import type { Endpoint, MatchedRoute } from './types.js'

/** One request's passage through a site. */
export interface Visit {
  site: Site
  /** The canonical path, cut into the base and the path that the routes see, empty outside it. */
  base: string
  path: string
  match: Match<Endpoint> | undefined
  /** What `c.req.param()` gives besides the host's own. */
  params: Values | undefined
  /** Set once the plugins have started, and once `authenticate` has admitted a user. */
  inPlugins?: boolean
  isAdmitted?: boolean
  /** Set while the error hooks run. */
  inHook?: boolean
  /** An error on its way to the host's `onError`, which `handleException` has already seen. */
  escalated?: Error
}

const VISIT = Symbol.for('trieway.visit')

type VisitedRequest = HonoRequest & { [VISIT]?: Visit }

export function currentVisit(c: Context): Visit | undefined {
  return (c.req as VisitedRequest)[VISIT]
}

export function visitOf(c: Context, site: Site): Visit {
  const request: VisitedRequest = c.req
  if (request[VISIT]?.site !== site)
    request[VISIT] = { site, base: '', path: '', match: undefined, params: undefined }
  return request[VISIT]
}

export function setParams(c: Context, visit: Visit, params: Values): void {
  visit.params = params
  // Hono has no way to add params once its own router has run.
  c.req.param = param as HonoRequest['param']
}

function param(this: VisitedRequest, key?: string): unknown {
  const own = this[VISIT]?.params ?? {}
  if (key && Object.hasOwn(own, key)) return own[key]
  const hosts = Object.getPrototypeOf(this).param.call(this, key)
  return key ? hosts : { ...hosts, ...own }
}

/** The route that this request matched. Outer middleware can read it after `next()`. */
export function matched(c: Context): MatchedRoute | undefined {
  const visit = currentVisit(c)
  if (!visit?.match) return undefined
  const { site, match, path } = visit
  const { controller, handler, file } = match.target
  return {
    pattern: patternOf(match, path),
    controller,
    handler,
    access: site.isPrivate(match.target) ? 'private' : 'public',
    args: match.args,
    ...(file && { file }),
  }
}
