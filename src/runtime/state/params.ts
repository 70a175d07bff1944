import type { Values } from '../../routing/match/capture.js'
import type { Params } from '../hono/match-result.js'
import type { RequestState } from './request.js'

/** Decoded values as Hono expects params, on top of the base path's. */
export function toParams({ path, baseParams }: RequestState, values: Values): Params {
  if (!baseParams && !path.includes('%')) return values as Params
  const params = { ...baseParams }
  for (const name in values) params[name] = (values as Params)[name]?.replaceAll('%', '%25')
  return params
}
