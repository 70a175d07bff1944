// Only the host's `compose` can give its answer to an error in time for a sub-app's middleware to
// see it. The escort is a real entry of the host, which throws the error when `compose` reaches it.
import type { Context, Next } from 'hono'
import type { H } from 'hono/types'
import { markOf } from './handler.js'

const IS_ESCORT = Symbol()

const pending = /* @__PURE__ */ new WeakMap<Context, { error: unknown; routeIndex: number }>()

/** Follows each stand-in. That also keeps Hono from calling a lone stand-in without `compose`. */
export const escort: H = /* @__PURE__ */ Object.assign(
  (c: Context, next: Next) => {
    const failure = pending.get(c)
    if (!failure) return next()
    pending.delete(c)
    c.req.routeIndex = failure.routeIndex
    throw failure.error
  },
  { [IS_ESCORT]: true },
)

export function isEscort(handler: H): boolean {
  return !!markOf(handler, IS_ESCORT)
}

/** Has the host answer an error. `next` is the host's, and has to lead to an escort. */
export async function throwFromEscort(c: Context, next: Next, error: unknown): Promise<void> {
  pending.set(c, { error, routeIndex: c.req.routeIndex })
  await next()
  // If no escort has run, what has answered since must not stand.
  if (pending.delete(c)) throw error
}
