import type { Context } from 'hono'
import { asAllowed } from '../../routing/match/describe.js'
import type { Match } from '../../routing/match/matcher.js'
import { toggleSlash } from '../../routing/match/path.js'
import { locationOf, routeWithOtherSlash } from '../../routing/match/slash.js'
import { MethodNotAllowed } from '../errors.js'
import { notFound } from '../failure/fail.js'
import { slashRedirectOf } from '../hono/handler.js'
import { type Host, handBack } from '../host/host.js'
import { respelt } from '../host/spelling.js'
import type { RequestState } from '../state/request.js'

/** Answers a request that no route takes, or leaves it to the host. */
export function answerMiss(c: Context, state: RequestState, index: number): unknown {
  const { mount, method, path, host, found } = state
  const { trailingSlash } = mount.pipeline.options
  const yields = host?.yields

  if (host && found?.isMisread)
    return respell(c, host) ?? (yields ? passOn(state, index) : notFound(c, state))
  const other =
    (yields ? trailingSlash === 'ignore' : trailingSlash !== 'strict') &&
    routeWithOtherSlash(mount.pipeline.table.matcher(), method, path)
  const moved = other && !hasSlashMiddleware(state, other) && redirect(c, toggleSlash)
  if (moved) return moved
  if (yields) return passOn(state, index)

  const allowed = path ? allowedAt(state) : []
  if (!allowed.length) return notFound(c, state)
  if (method !== 'OPTIONS') throw new MethodNotAllowed(allowed)
  return answerOptions(c, state)
}

/** What was added by hand and has run stays in the list, since it goes on after `next()`. */
export function passOn({ host, list, mount }: RequestState, index: number): Promise<void> {
  return handBack(host as Host, list, mount.byHand ? index : list.offset)
}

/** For a CORS preflight, the method that it asks about. */
export function askedMethodOf(c: Context, { method }: RequestState): string | undefined {
  return method === 'OPTIONS' ? c.req.header('Access-Control-Request-Method') : undefined
}

export function answerOptions(c: Context, state: RequestState): Response {
  return c.body(null, 204, { Allow: allowedAt(state).join(', ') })
}

function allowedAt({ mount: { pipeline, byHand }, path, appPath, host }: RequestState): string[] {
  const matcher = pipeline.table.matcher()
  const matches = matcher.findAll(path)
  if (!host && pipeline.options.trailingSlash === 'ignore' && path !== '/')
    matches.push(...matcher.findAll(toggleSlash(path)))
  if (!matches.length) return []
  // As in Hono, a HEAD request goes to the route for GET, and never to one for HEAD.
  const byHandToo = (byHand?.routesAt('', appPath) ?? [])
    .map(({ route }) => route.method)
    .filter((method) => method !== 'ALL' && method !== 'HEAD')
  return asAllowed([...matches.map(matcher.methodOf), ...byHandToo])
}

function redirect(c: Context, change: (path: string) => string): Response | undefined {
  const location = locationOf(c.req.url, change)
  return location ? c.body(null, 308, { Location: location }) : undefined
}

/** Sends the client to the spelling that the host's guards know. */
export function respell(c: Context, host: Host): Response | undefined {
  return redirect(c, (raw) => respelt(host, raw))
}

/**
 * Hono's trailing-slash middleware could send the client straight back. It decides alone where it
 * runs for this request, and so does the other route's own if that works the other way round.
 */
function hasSlashMiddleware(
  { mount, method, list, path }: RequestState,
  other: Match<unknown>,
): boolean {
  if (method !== 'GET' && method !== 'HEAD') return false
  const chain = mount.chains.get(other.entry)
  const others = chain?.slots.concat(mount.pipeline.folders?.slotsOf(mount, chain.endpoint) ?? [])
  const back = path.endsWith('/') ? 'adds' : 'trims'
  return (
    list.entries.some(({ handler }) => slashRedirectOf(handler)) ||
    !!others?.some(({ handler }) => slashRedirectOf(handler) === back)
  )
}
