import type { Context } from 'hono'
import { patternOf } from '../../routing/match/describe.js'
import type { MatchedRoute } from './options.js'
import { stateOf } from './request.js'

/** The route that this request matched. Outer middleware can read it after `next()`. */
export function matched(c: Context): MatchedRoute | undefined {
  const state = stateOf(c)
  if (!state?.match) return undefined
  const { mount, match, path } = state
  const { controller, handler, file } = match.target
  return {
    pattern: patternOf(match, path),
    controller,
    handler,
    access: mount.pipeline.accessOf(match.target),
    args: match.args,
    ...(file && { file }),
  }
}
