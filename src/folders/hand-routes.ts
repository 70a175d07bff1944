import type { Context } from 'hono'
import { findTargetHandler } from 'hono/utils/handler'
import { Forbidden } from '../errors.js'
import type { Entry } from '../hono/match-result.js'
import { resolvePath } from '../match/path.js'
import { checkAccess } from '../pipeline/access.js'
import { chainOf } from '../pipeline/chain.js'
import { lookup } from '../pipeline/lookup.js'
import { ONWARD } from '../pipeline/run.js'
import type { RequestState } from '../state/request.js'
import type { FolderTable } from './lookup.js'
import { middlewareOf } from './middleware.js'
import { runPreflight } from './preflight.js'

const pathOf = ([[, route]]: Entry): string => route.path
const takesNext = ([[handler]]: Entry): boolean => findTargetHandler(handler).length > 1
const isWide = (entry: Entry): boolean => pathOf(entry).endsWith('*') && takesNext(entry)

/** Gives the routes that were added by hand the access and the middleware of the path's folders. */
export function cover(table: FolderTable, c: Context, state: RequestState, index: number): unknown {
  const { entries, mount, path, method } = state
  const { isPrivate } = mount.pipeline
  const covering = table.at(path)
  const access = table.accessOf(covering)
  const routes = entries.slice(index + 1).filter(([, , step, isFromUse]) => !step && !isFromUse)
  const spans = routes.some((entry) => /[*{]/.test(pathOf(entry)) && !isWide(entry))
  if (spans && access !== 'private' && tidiesIntoPrivate(table, path)) throw new Forbidden()

  // Hono cannot tell middleware from a route. A wildcard that takes next, and that holds the route
  // after it, is taken as middleware: the folders' own keeps its place behind that.
  const ahead = { ...state }
  const compiled = covering.size && routes.every(takesNext) ? lookup(c, ahead) : undefined
  const exact = routes.find((entry) => !isWide(entry))
  const goal = exact ? pathOf(exact) : compiled && chainOf(ahead, compiled).entries[0]?.[0][1].path
  const first = routes.find(
    (entry) =>
      !isWide(entry) ||
      !`${goal}/`.startsWith(pathOf(entry).slice(0, -1)) ||
      (exact && goal === pathOf(entry)),
  )
  const leadsToPrivate = !!compiled && isPrivate(compiled.target)
  const needsUser = isPrivate({
    access: first || leadsToPrivate || access === 'public' ? access : undefined,
  })

  const isPreflight = method === 'OPTIONS' && c.req.header('Access-Control-Request-Method')
  if (isPreflight && covering.size && (needsUser || leadsToPrivate)) {
    state.covering = covering
    return runPreflight(c, state, index, middlewareOf(table, state), true)
  }
  if (first) {
    state.covering = covering
    const added = middlewareOf(table, state)
    // The folders of a private route expect a user.
    if (leadsToPrivate) added.unshift([mount.slot, first[1], checkAccess])
    entries.splice(entries.indexOf(first), 0, ...added)
  }
  return needsUser ? checkAccess(c, state, index) : ONWARD
}

function tidiesIntoPrivate(table: FolderTable, path: string): boolean {
  return (
    /%2F|\/\/|\/\.\.?(\/|$)/.test(path) && table.accessOf(table.at(resolvePath(path))) === 'private'
  )
}
