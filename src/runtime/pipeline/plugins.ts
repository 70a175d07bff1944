import { fail } from '../failure/fail.js'
import { copyOf, isResponse, replaceResponse } from '../hono/response.js'
import { matched } from '../state/matched.js'
import type { MatchedRoute, Plugin } from '../state/options.js'
import type { Step } from '../state/request.js'
import { nextOf, ONWARD } from './run.js'

/** Calls a hook of each plugin in turn, until one answers. */
async function firstResponse(
  plugins: Plugin[] | undefined,
  call: (plugin: Plugin) => unknown,
): Promise<Response | undefined> {
  for (const plugin of plugins ?? []) {
    const result = await call(plugin)
    if (isResponse(result)) return result
  }
  return undefined
}

/** Runs the rest of the entries between the plugins' `onRequest` and `onResponse`. */
export const callPlugins: Step = async (c, state, index) => {
  const { onRequest, onResponse = [] } = state.mount.pipeline
  try {
    const early = await firstResponse(onRequest, (plugin) => plugin.onRequest?.(c))
    if (early) c.res = early
    else await nextOf(c, state, index)()
  } catch (error) {
    await fail(c, state, error)
  }
  for (const plugin of state.host?.isPassedOn ? [] : onResponse) {
    try {
      const result = await plugin.onResponse?.(c, replaceResponse(c, copyOf(c.res)))
      if (isResponse(result)) replaceResponse(c, result)
    } catch (error) {
      await fail(c, state, error)
    }
  }
}

export const callOnMatch: Step = async (c, { mount }) => {
  const route = matched(c) as MatchedRoute
  return (await firstResponse(mount.pipeline.onMatch, (each) => each.onMatch?.(c, route))) ?? ONWARD
}
