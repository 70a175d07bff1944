import type { H } from 'hono/types'
import { findTargetHandler } from 'hono/utils/handler'

/** The handler inside the wrappers that `app.route()` adds for a sub-app's `onError`. */
export const targetOf = findTargetHandler as unknown as (handler: H) => H

/** A mark is a property, since that shows through a tracer's proxy and a function's identity does not. */
export function markOf<Value>(handler: H, mark: symbol): Value | undefined {
  return (targetOf(handler) as unknown as Record<symbol, Value>)[mark]
}

/** This is how Hono's own helpers tell middleware from a handler that answers. */
export function takesNext(handler: H): boolean {
  return targetOf(handler).length > 1
}

/** The handlers that Hono would register for one that `defineHandler` has put together. */
export function partsOf(handler: H): H[] {
  const parts = (handler as { [key: symbol]: H[] } & H)?.[Symbol.for('hono.handlerParts')]
  return parts?.flatMap(partsOf) ?? [handler]
}

/**
 * What Hono's trailing-slash middleware does, if the handler is one. It has no mark but these bits
 * of its text, which outlast a minifier. Missing it costs a loop of redirects, and opens no guard.
 */
export function slashRedirectOf(handler: H): 'adds' | 'trims' | undefined {
  const text = `${handler && targetOf(handler)}`
  if (!/\.path\.at\(-1\).*\b301\b/s.test(text)) return undefined
  return /pathname ?\+=/.test(text) ? 'adds' : 'trims'
}
