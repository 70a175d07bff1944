import type { Context, MiddlewareHandler } from 'hono'
import type { MaybePromise } from '../declare/types.js'
import { fail } from './failure.js'
import { isResponse, mutable, replaceResponse } from './response.js'
import type { Plugin } from './types.js'
import type { Visit } from './visit.js'

/** A response, or nothing if the request is left to the host. */
export type Outcome = MaybePromise<Response | undefined>

/**
 * Runs middleware around `last` as Hono does: an error becomes a response where it is thrown, so
 * outer middleware sees the error page. Hono's own `compose` would wrap or miss non-errors.
 */
export async function runChain(
  c: Context,
  visit: Visit,
  chain: readonly MiddlewareHandler[],
  last: () => MaybePromise<Response>,
  index = 0,
): Promise<Response> {
  const middleware = chain[index] as MiddlewareHandler
  let calls = 0
  const next = async (): Promise<void> => {
    if (calls++) throw new Error('next() called multiple times')
    await runChain(c, visit, chain, last, index + 1)
  }
  try {
    // By its place, so that a gap in the list fails instead of skipping what follows it.
    const result = await (index < chain.length ? middleware(c, next) : last())
    if (!c.finalized) {
      if (!isResponse(result)) {
        throw new TypeError(
          `The middleware ${middleware.name} gave no Response and skipped next().`,
        )
      }
      c.res = result
    }
    return c.res
  } catch (error) {
    return fail(c, visit, error)
  }
}

/** Calls a hook of each plugin in turn, until one answers. */
export async function firstResponse(
  plugins: Plugin[] | undefined,
  call: (plugin: Plugin) => unknown,
): Promise<Response | undefined> {
  for (const plugin of plugins ?? []) {
    const result = await call(plugin)
    if (isResponse(result)) return result
  }
  return undefined
}

/** Runs `inner` between the plugins' `onRequest` and `onResponse`, once a request. */
export async function withPlugins(
  c: Context,
  visit: Visit,
  inner: () => Outcome,
): Promise<Response | undefined> {
  if (visit.inPlugins) return inner()
  visit.inPlugins = true
  const { onRequest, onResponse } = visit.site
  try {
    const response =
      (await firstResponse(onRequest, (each) => each.onRequest?.(c))) ?? (await inner())
    if (!response) return undefined
    if (!c.finalized) c.res = response
  } catch (error) {
    await fail(c, visit, error)
  }
  for (const plugin of onResponse ?? []) {
    try {
      const result = await plugin.onResponse?.(c, replaceResponse(c, mutable(c.res)))
      if (isResponse(result)) replaceResponse(c, result)
    } catch (error) {
      await fail(c, visit, error)
    }
  }
  return c.res
}
