import type { Context } from 'hono'
import { rawPath } from '../../routing/match/path.js'

const logged = /* @__PURE__ */ new WeakMap<Context, unknown[]>()

/** Logs a failure once a request, however many apps it passes on its way out. */
export function log(c: Context, error: unknown): void {
  const earlier = logged.get(c) ?? []
  if (earlier.includes(error)) return
  logged.set(c, [...earlier, error])
  // The raw path holds no line break. It comes second, where a % is not a format specifier.
  const place = [c.req.method, rawPath(c.req.url)]
  try {
    console.error(...place, error)
  } catch {
    console.error(...place, 'A value was thrown.')
  }
}
