import type { Context } from 'hono'
import { Forbidden } from '../errors.js'
import { patternOf } from '../match/describe.js'
import type { Match } from '../match/matcher.js'
import { resolvePath } from '../match/path.js'
import { isResponse } from './response.js'
import type { Site } from './site.js'
import type { Visit } from './visit.js'

/** Runs `authenticate`, once a request. Returns the response to send if it gave one. */
export async function admit(c: Context, visit: Visit): Promise<Response | undefined> {
  if (visit.isAdmitted) return undefined
  const { options } = visit.site
  // A Router can gain a private route after start-up.
  if (!options.authenticate)
    throw new TypeError('Private routes need the authenticate option of createApp or dispatcher.')
  const user = await options.authenticate(c)
  if (isResponse(user)) return user
  if (!user) throw new Forbidden()
  c.set('user', user)
  visit.isAdmitted = true
  return undefined
}

type Guards<T> = Pick<Site, 'byHand' | 'baseSegments'> & { isPrivate(target: T): boolean }

/**
 * A handler may hand a spanning capture to something that decodes and tidies paths. Returns whether
 * the path, tidied in that way, belongs to another route that is private.
 */
export function hidesPrivatePath<T>(
  { base, path }: Pick<Visit, 'base' | 'path'>,
  match: Match<T>,
  method: string,
  { isPrivate, byHand, baseSegments }: Guards<T>,
): boolean {
  if (!match.variant.tail || !/%2F|\/\/|\/\.\.?(\/|$)/.test(path)) return false
  const { matcher } = match
  // Dot segments may stop at the base, or climb out of it and back in.
  const whole = base && resolvePath(base + path)
  const tidied = new Set([resolvePath(path)])
  if (whole.startsWith(`${base}/`)) tidied.add(whole.slice(base.length))
  return [...tidied].some((other) => {
    if (byHand?.hasPrivateRoute(method, ['', ...baseSegments].join('/') + other)) return true
    const reached = matcher.find(method, other)
    if (!reached || !isPrivate(reached.target)) return false
    // Two routes can share a pattern's text, and differ in the constraints that stand beside it.
    return !isPrivate(match.target) || patternOf(reached, other) !== patternOf(match, path)
  })
}
