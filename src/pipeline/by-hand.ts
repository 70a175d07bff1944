import { notFound } from '../failure/fail.js'
import type { HandRoute, Mount, Step } from '../state/request.js'
import { checkAccess } from './access.js'
import { hostAgrees } from './host-path.js'
import { respell } from './miss.js'
import { ONWARD } from './run.js'

/** Gives the routes that were added by hand the access and the middleware of the path's folders. */
export const coverHandRoutes: Step = (c, state, index, next) => {
  const { mount, method, host, appPath } = state
  const { pipeline } = mount
  const routesAt = (each: string): string =>
    `${handRoutesAt(mount, method, each).map(({ order }) => order)}`
  if (host?.unlike && !hostAgrees(host.unlike, (seen) => routesAt(seen) === routesAt(appPath))) {
    return respell(c) ?? notFound(c, state)
  }

  const isPrivate = pipeline.folders?.cover(c, state, index) ?? pipeline.isPrivate({})
  return isPrivate ? checkAccess(c, state, index, next) : ONWARD
}

export function handRoutesAt(mount: Mount, method: string, appPath: string): HandRoute[] {
  const found = mount.byHand?.match(method, appPath) ?? []
  return found.map(([route]) => route).filter(({ isMiddleware }) => !isMiddleware)
}
