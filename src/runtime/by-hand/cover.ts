import type { Context } from 'hono'
import { resolvePath } from '../../routing/match/path.js'
import { Forbidden } from '../errors.js'
import type { FolderTable } from '../folders/folder-table.js'
import { middlewareAt } from '../folders/middleware.js'
import { runPreflight } from '../folders/preflight.js'
import { takesNext } from '../hono/handler.js'
import { ACCESS_STEPS } from '../pipeline/access.js'
import { lookup } from '../pipeline/lookup.js'
import { askedMethodOf } from '../pipeline/miss.js'
import { ONWARD } from '../pipeline/run.js'
import type { RequestState } from '../state/request.js'
import type { Fit } from './routes.js'

/**
 * Gives what was added by hand the access and the middleware of the path's folders. A handler that
 * looks like middleware may still answer, so they go ahead of all but what `app.use` has added.
 */
export function cover(
  table: FolderTable,
  c: Context,
  state: RequestState,
  index: number,
  fits: Fit[],
): unknown {
  const { list, mount, path } = state
  const { accessOf } = mount.pipeline
  const folders = table.at(path)
  const access = table.accessOf(folders)
  const routes = fits.map(({ own }) => own).filter(({ isMiddleware }) => !isMiddleware)
  const spans = routes.some(({ route }) => /[*{]/.test(route.path))
  if (spans && access !== 'private' && tidiesIntoPrivate(table, path)) throw new Forbidden()

  const mayGoOn = folders.size && routes.every(({ handler }) => takesNext(handler))
  const compiled = mayGoOn ? lookup(c, state).match : undefined
  // A wildcard on the way must not close the sign-in page of a private folder.
  const isOpened =
    access === 'private' &&
    compiled &&
    !compiled.variant.tail &&
    !Object.keys(compiled.params).length &&
    routes.every(({ route }) => route.path.endsWith('*'))
  // The folders of the route that may follow expect its user too.
  const all = [
    accessOf({ access: isOpened ? undefined : access }),
    compiled && accessOf(compiled.target),
  ]
  const strictest =
    (['private', 'optional'] as const).find((each) => all.includes(each)) ?? 'public'

  const middleware = middlewareAt(table, state, folders, 'ahead')
  if (strictest === 'private' && folders.size && askedMethodOf(c, state))
    return runPreflight(c, state, index, middleware, true)
  list.entries.splice(index + 1, 0, ...middleware)
  return ACCESS_STEPS[strictest]?.(c, state, index) ?? ONWARD
}

function tidiesIntoPrivate(table: FolderTable, path: string): boolean {
  return (
    /%2F|\/\/|\/\.\.?(\/|$)/.test(path) && table.accessOf(table.at(resolvePath(path))) === 'private'
  )
}
