// How a table answers on a context that another app has made, as `dispatcher` or as a mount.
import type { Context, Next } from 'hono'
import { canonicalPath, pathBelow, rawPath, segmentEnd } from '../../routing/match/path.js'
import { andThen } from '../and-then.js'
import type { MaybePromise } from '../declare/types.js'
import { notFound } from '../failure/fail.js'
import { setNotFoundMethod } from '../hono/context.js'
import type { Params } from '../hono/entry.js'
import { joinHost, runningEntry } from '../hono/list.js'
import type { Host } from '../host/host.js'
import { fromHost, SLASHED_BASE } from '../host/spelling.js'
import { createState } from '../state/create-state.js'
import type { Mount, RequestState } from '../state/request.js'
import type { MountFinder } from './mount.js'
import { start } from './start.js'

/** How much of its path a host has matched for a mount. Only a regex can take several segments. */
export function prefixLength({ hostSegments }: Mount, path: string, params: Params): number {
  let at = 0
  for (const segment of hostSegments) {
    const name = /^:([^{]+)\{/.exec(segment)?.[1]
    at = segmentEnd(path, at + 1 + ((name && params[name]?.length) || 0))
  }
  return at
}

/** The state of a request, from the path that the host has matched. */
export function stateInHost(c: Context, next: Next, mountOf: MountFinder): RequestState {
  const { path } = c.req
  const list = joinHost(c)
  const own = runningEntry(c, list.entries)
  const mount = mountOf(own.route)
  const { byHand, baseSegments } = mount
  const cut = prefixLength(mount, path, own.params)
  const rest = cut ? path.slice(cut) || '/' : path
  // Only a guard's regex minds a line break.
  const appPath = byHand?.added.length ? fromHost(rest) : canonicalPath(rest)
  const isSlashedBase =
    endsInSlash(path) &&
    (appPath === '/' || pathBelow(baseSegments, appPath) === '/') &&
    endsInSlash(rawPath(c.req.url))
  const host: Host = {
    prefix: path.slice(0, cut),
    unlike: isSlashedBase ? SLASHED_BASE : appPath === rest ? undefined : rest,
    // A mount answers its own misses, unless the host has a later route for the path.
    yields: !byHand || own !== list.entries.at(-1),
    next,
  }
  const hostParams = own.route.path.includes(':') ? own.params : undefined
  return createState(c, mount, list, appPath, host, hostParams)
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
  setNotFoundMethod(c, () =>
    isDone || state.host?.isPassedOn ? hostNotFound() : notFound(c, state),
  )
  return andThen(start(c, state), (response) => {
    isDone = true
    check?.(state, response)
    return response
  })
}
