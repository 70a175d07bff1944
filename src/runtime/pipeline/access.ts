import type { Context } from 'hono'
import { isThenable } from '../and-then.js'
import type { Access } from '../declare/types.js'
import { Forbidden } from '../errors.js'
import { watchHeaders } from '../hono/context.js'
import { isResponse } from '../hono/response.js'
import type { Endpoint } from '../load/table.js'
import type { Mount, RequestState, Step } from '../state/request.js'
import { askedMethodOf } from './miss.js'
import { ONWARD } from './run.js'

export const NEEDS_AUTHENTICATE =
  'Private routes need the authenticate option of createApp or dispatcher, and so do optional ones.'

/** What a route of each access runs first. A preflight carries no credentials to look at. */
export const ACCESS_STEPS: { [Key in Access]?: Step } = {
  private: (c, state) => identify(c, state, true),
  optional: (c, state) => (askedMethodOf(c, state) ? ONWARD : identify(c, state, false)),
}

export function isPrivate({ pipeline }: Mount, endpoint: Pick<Endpoint, 'access'>): boolean {
  return pipeline.accessOf(endpoint) === 'private'
}

/** Runs `authenticate`, once a request. */
function identify(c: Context, state: RequestState, needsUser: boolean): unknown {
  const { hasUser } = state
  if (hasUser !== undefined) return hasUser || !needsUser ? ONWARD : refuse(c, state)
  const { options } = state.mount.pipeline
  // A Router can gain a private route after start-up.
  if (!options.authenticate) throw new TypeError(NEEDS_AUTHENTICATE)

  // Hono drops what c.header() has set if a handler makes its own Response.
  const stopWatching = watchHeaders(c, () => {
    state.keepsHeaders = true
  })
  const decide = (user: unknown, isThrown?: boolean): unknown => {
    stopWatching()
    const isRefusal = user
      ? typeof user === 'function' ||
        (typeof user === 'object' && (user instanceof Error || isResponse(user)))
      : needsUser
    if (isThrown || isRefusal) return refuse(c, state, user, isThrown)
    c.set('user', user || undefined)
    state.hasUser = !!user
    return ONWARD
  }
  try {
    const user = options.authenticate(c)
    return isThenable(user) ? user.then(decide, (error) => decide(error, true)) : decide(user)
  } catch (error) {
    return decide(error, true)
  }
}

async function refuse(
  c: Context,
  state: RequestState,
  outcome?: unknown,
  isThrown?: boolean,
): Promise<Response> {
  await state.mount.pipeline.folders?.shareRefusal(c, state)
  if (isThrown || outcome instanceof Error) throw outcome
  if (isResponse(outcome)) return outcome
  throw outcome
    ? new TypeError(
        'authenticate returned a function. Return the user or nothing, and put middleware such as bearerAuth() in _middleware.ts or the option use.',
      )
    : new Forbidden()
}
