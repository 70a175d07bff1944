import type { Context } from 'hono'
import { findTargetHandler } from 'hono/utils/handler'
import { resolvePath } from '../../routing/match/path.js'
import { Forbidden } from '../errors.js'
import type { Entry } from '../hono/match-result.js'
import { ACCESS_STEPS } from '../pipeline/access.js'
import { lookup } from '../pipeline/lookup.js'
import { askedMethodOf } from '../pipeline/miss.js'
import { ONWARD } from '../pipeline/run.js'
import type { Covering, RequestState } from '../state/request.js'
import type { FolderTable } from './lookup.js'
import { middlewareAt } from './middleware.js'
import { runPreflight } from './preflight.js'

const pathOf = ([[, route]]: Entry): string => route.path
const takesNext = ([[handler]]: Entry): boolean => findTargetHandler(handler).length > 1

/**
 * Gives what was added by hand the access and the middleware of the path's folders. A handler that
 * looks like middleware may still answer, so they go ahead of all but what `app.use` has added.
 */
export function cover(table: FolderTable, c: Context, state: RequestState, index: number): unknown {
  const { entries, mount, path } = state
  const { accessOf } = mount.pipeline
  const folders = table.at(path)
  const access = table.accessOf(folders)
  const routes = entries.slice(index + 1).filter(([, , step, isFromUse]) => !step && !isFromUse)
  const spans = routes.some((entry) => /[*{]/.test(pathOf(entry)))
  if (spans && access !== 'private' && tidiesIntoPrivate(table, path)) throw new Forbidden()

  const compiled = folders.size && routes.every(takesNext) ? lookup(c, { ...state }) : undefined
  // A wildcard on the way must not close the sign-in page of a private folder.
  const isOpened =
    access === 'private' &&
    compiled &&
    !compiled.variant.tail &&
    !Object.keys(compiled.params).length &&
    routes.every((entry) => pathOf(entry).endsWith('*'))
  // The folders of the route that may follow expect its user too.
  const all = [
    accessOf({ access: isOpened ? undefined : access }),
    compiled && accessOf(compiled.target),
  ]
  const strictest =
    (['private', 'optional'] as const).find((each) => all.includes(each)) ?? 'public'

  const listed: Covering = new Map()
  const middleware = middlewareAt(table, state, folders, listed)
  state.covering = listed
  if (strictest === 'private' && folders.size && askedMethodOf(c, state))
    return runPreflight(c, state, index, middleware, true)
  entries.splice(index + 1, 0, ...middleware)
  return ACCESS_STEPS[strictest]?.(c, state, index) ?? ONWARD
}

function tidiesIntoPrivate(table: FolderTable, path: string): boolean {
  return (
    /%2F|\/\/|\/\.\.?(\/|$)/.test(path) && table.accessOf(table.at(resolvePath(path))) === 'private'
  )
}
