import type { Context, Next } from 'hono'
import { canonicalPath, rawPath } from '../../routing/match/path.js'
import type { MaybePromise } from '../declare/types.js'
import { notFound } from '../failure/fail.js'
import { setNotFoundMethod } from '../hono/context.js'
import { copyHostEntries, type Entry, hasParams, type Params } from '../hono/match-result.js'
import { segmentEnd } from '../hono/pattern.js'
import { andThen } from '../load/and-then.js'
import { fromHost, SLASHED_BASE } from '../pipeline/host-path.js'
import { createState, start } from '../pipeline/start.js'
import type { Mount, RequestState } from '../state/request.js'

/** How much of its path a host has matched for a mount. Only a regex can take several segments. */
export function prefixLength({ hostSegments }: Mount, path: string, params: Params): number {
  let at = 0
  for (const segment of hostSegments) {
    const name = /^:([^{]+)\{/.exec(segment)?.[1]
    at = segmentEnd(path, at + 1 + ((name && params[name]?.length) || 0))
  }
  return at
}

/** The state of a request on a context that another app has made, from the path that it matched. */
export function stateInHost(c: Context, next: Next, mount: Mount): RequestState {
  const { path, routeIndex } = c.req
  const entries = copyHostEntries(c)
  const own = entries[routeIndex] as Entry
  const params = own[1]
  const cut = prefixLength(mount, path, params)
  const rest = cut ? path.slice(cut) || '/' : path
  // Only a guard's regex minds a line break.
  const appPath = mount.byHand?.added.length ? fromHost(rest) : canonicalPath(rest)
  const state = createState(c, mount, entries, appPath, hasParams(own) ? params : undefined)
  // A miss is the host's if it has a later route for the path.
  state.yields = entries.length > routeIndex + 1
  const isSlashed =
    (state.path === '/' || appPath === '/') && endsInSlash(path) && endsInSlash(rawPath(c.req.url))
  const unlike = isSlashed ? SLASHED_BASE : appPath === rest ? undefined : rest
  state.host = { prefix: path.slice(0, cut), unlike, next }
  return state
}

function endsInSlash(path: string): boolean {
  return path !== '/' && path.endsWith('/')
}

/** Runs the request, with `c.notFound()` leading to this app for as long as it is in charge. */
export function answerInHost(
  c: Context,
  state: RequestState,
  check?: (state: RequestState, response: Response) => void,
): MaybePromise<Response> {
  const hostNotFound = c.notFound
  let isDone = false
  setNotFoundMethod(c, () => (isDone || state.isPassedOn ? hostNotFound() : notFound(c, state)))
  return andThen(start(c, state), (response) => {
    isDone = true
    check?.(state, response)
    return response
  })
}
