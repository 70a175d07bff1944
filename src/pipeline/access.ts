import type { Context } from 'hono'
import { Forbidden } from '../errors.js'
import { setHeaderMethod } from '../hono/context.js'
import { isResponse } from '../hono/response.js'
import { isThenable } from '../load/and-then.js'
import type { RequestState, Step } from '../state/request.js'
import { ONWARD } from './run.js'

/** Runs `authenticate`, once a request. */
export const checkAccess: Step = (c, state) => {
  if (state.isAdmitted) return ONWARD
  const { options } = state.mount.pipeline
  // A Router can gain a private route after start-up.
  if (!options.authenticate)
    throw new TypeError('Private routes need the authenticate option of createApp or dispatcher.')

  // Hono drops what c.header() has set if a handler makes its own Response. Looking at the headers
  // would cost each request more than noting the call does.
  const { header } = c
  setHeaderMethod(c, (...args: Parameters<typeof header>) => {
    state.keepsHeaders = true
    header(...args)
  })
  const decide = (user: unknown, isThrown?: boolean): unknown => {
    setHeaderMethod(c, header)
    const isUser = user && !isThrown && typeof user !== 'function'
    if (!isUser || (typeof user === 'object' && (user instanceof Error || isResponse(user)))) {
      return refuse(c, state, user, isThrown)
    }
    c.set('user', user)
    state.isAdmitted = true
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
  outcome: unknown,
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
