import type { Context } from 'hono'
import { findTargetHandler } from 'hono/utils/handler'
import { asAllowed } from '../../routing/match/describe.js'
import type { Match } from '../../routing/match/matcher.js'
import { rawPath, toggleSlash } from '../../routing/match/path.js'
import { MethodNotAllowed } from '../errors.js'
import { notFound } from '../failure/fail.js'
import type { Entry } from '../hono/match-result.js'
import { type RequestState, stateOf } from '../state/request.js'
import { plainSpelling, SLASHED_BASE } from './host-path.js'
import { routeWithOtherSlash } from './lookup.js'

/** Answers a request that no route takes, or leaves it to the host. */
export function answerMiss(c: Context, state: RequestState, index: number): unknown {
  const { mount, method, path, yields } = state
  const { table, options } = mount.pipeline
  const { trailingSlash = 'redirect' } = options

  if (state.isMisread) return respell(c) ?? (yields ? passOn(state, index) : notFound(c, state))
  const other =
    (yields ? trailingSlash === 'ignore' : trailingSlash !== 'strict') &&
    routeWithOtherSlash(table.matcher(), method, path)
  const moved = other && !hasSlashMiddleware(state, other) && redirect(c, toggleSlash)
  if (moved) return moved
  if (yields) return passOn(state, index)

  const allowed = path ? allowedAt(state) : []
  if (!allowed.length) return notFound(c, state)
  if (method !== 'OPTIONS') throw new MethodNotAllowed(allowed)
  return answerOptions(c, state)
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
  const byHandToo = [...new Set(byHand?.added.map(([[, { method }]]) => method))].filter(
    (method) =>
      method !== 'ALL' &&
      byHand?.match(method, appPath).some(([{ slot }]) => slot[1].method === method),
  )
  return asAllowed([...matches.map(matcher.methodOf), ...byHandToo])
}

/** The URL's path after a change, with its query. Nothing, if that is no other place on this site. */
export function locationOf(url: string, change: (path: string) => string): string | undefined {
  const raw = rawPath(url)
  const path = change(raw)
  // A Location that starts with two slashes, of either kind, names another origin.
  if (path === raw || !/^\/(?![/\\])/.test(path)) return undefined
  return path + (/^[^?#]*(\?[^#]*)/.exec(url)?.[1] ?? '')
}

function redirect(c: Context, change: (path: string) => string): Response | undefined {
  const location = locationOf(c.req.url, change)
  return location ? c.body(null, 308, { Location: location }) : undefined
}

/** Sends the client to the spelling that the host's guards know. */
export function respell(c: Context): Response | undefined {
  return redirect(c, stateOf(c)?.host?.unlike === SLASHED_BASE ? toggleSlash : plainSpelling)
}

/**
 * Hono's trailing-slash middleware could send the client straight back. It decides alone where it
 * runs for this request, and so does the other route's own if that works the other way round. It
 * has no mark but these bits of its text, which outlast a minifier.
 */
function hasSlashMiddleware(
  { mount, method, entries, path }: RequestState,
  other: Match<unknown>,
): boolean {
  const chain = mount.chains.get(other.entry)
  const links = chain?.endpoint.folders.map(([folder]) => mount.folderLinks[folder]) ?? []
  const all = [...entries, ...[...links, chain].flatMap((link) => link?.entries ?? [])]
  return (
    /^(GET|HEAD)$/.test(method) &&
    all.some(([[handler]], i) => {
      const text = `${handler && findTargetHandler(handler)}`
      return (
        /\.path\.at\(-1\).*\b301\b/s.test(text) &&
        (i < entries.length || /pathname ?\+=/.test(text) === path.endsWith('/'))
      )
    })
  )
}

/** Runs the host's later handlers. The last of Hono's list is then the host's last again. */
export function passOn(state: RequestState, index: number): Promise<void> | undefined {
  const { entries, offset, mount, host } = state
  state.isPassedOn = true
  if (mount.byHand && index > offset)
    entries.splice(index, Infinity, entries[offset - 1] as Entry<never>)
  else entries.length = offset
  return host?.next()
}
