import { patternOf } from './describe.js'
import type { Match } from './matcher.js'
import { resolvePath } from './path.js'

/**
 * A handler may hand a spanning capture to something that decodes and tidies paths. Returns whether
 * the path, tidied in that way, belongs to another route that is private. `isPrivateByHand` knows
 * the routes outside the table.
 */
export function hidesPrivatePath<T>(
  base: string,
  path: string,
  match: Match<T>,
  method: string,
  isPrivate: (target: T) => boolean,
  isPrivateByHand?: (path: string) => boolean,
): boolean {
  if (!match.variant.tail || !/%2F|\/\/|\/\.\.?(\/|$)/.test(path)) return false
  // Dot segments may stop at the base, or climb out of it and back in.
  const whole = base && resolvePath(base + path)
  const tidied = [resolvePath(path)]
  if (whole.startsWith(`${base}/`)) tidied.push(whole.slice(base.length))
  return tidied.some((other) => {
    if (isPrivateByHand?.(other)) return true
    const reached = match.matcher.find(method, other)
    if (!reached || !isPrivate(reached.target)) return false
    // Two routes can share a pattern's text, and differ in the constraints that stand beside it.
    return !isPrivate(match.target) || patternOf(reached, other) !== patternOf(match, path)
  })
}
