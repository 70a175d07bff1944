// Guards that work, beside a route that a reader would take to be covered and that is not.
import { sep } from 'node:path'
import { LITERAL, PLAIN } from '../../../routing/table/rank.js'
import { type Route, shapeOf, type Variant } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { shownPath } from '../diagnostics.js'
import { isGroup } from '../read/file-names.js'
import type { FolderMiddleware } from '../read/middleware.js'
import { accessOf, type RouteData } from '../read/routes-folder.js'
import type { Project } from './project.js'

export function checkWaysRound(project: Project): void {
  // A route that states its own access says that it is meant as it is.
  const routes = project.folder.list.routes.filter(({ data }) => !data.row.access)
  checkExposedHandlers(project, routes)
  for (const guard of project.folder.middleware) {
    // In `admin/(staff)/`, the group is there to leave the rest of `/admin` out.
    const isInsideGroup = guard.group && !isGroup(guard.names.at(-2) ?? '')
    if (guard.isGuard && isInsideGroup) checkOutsiders(project, guard, routes)
  }
}

/** Warns of an open route whose handler comes from a module that has only private routes. */
function checkExposedHandlers({ folder, app, report }: Project, routes: Route<RouteData>[]): void {
  const isClosed = new Map<string, boolean>()
  for (const { data } of folder.list.routes) {
    const { file } = data.place
    const byModule = folder.moduleAccess.get(file)?.access === 'private'
    const byFolder = data.access === 'private' && !!data.accessFrom
    isClosed.set(file, byModule || (byFolder && isClosed.get(file) !== false))
  }
  for (const route of routes.filter((each) => accessOf(each, app) !== 'private')) {
    const { place, target, row } = route.data
    const home = [target.file, target.definedIn, row.handlerFile].find(
      (file) => file && file !== place.file && isClosed.get(file),
    )
    if (!home) continue
    report.warn(
      place,
      `${describeRoute(route)} is public, but its handler comes from ${shownPath(home)}, whose routes are private.`,
      `A module's access covers only the routes that it declares, so ${stateAccess(route, 'private')}. If it is meant to be open, state public in the same way.`,
    )
  }
}

/** Warns of a route below a guard's path that the guard's group keeps out. */
function checkOutsiders(
  { folder, app, modules, report }: Project,
  guard: FolderMiddleware,
  routes: Route<RouteData>[],
): void {
  const parsed = modules.peek(guard.file)
  const hasMiddleware = !!parsed && !!modules.definitionOf(parsed, 'default')
  const depthOf = ({ path }: FolderMiddleware): number => path?.variants[0]?.segments.length ?? 0

  for (const route of routes) {
    const { place, row } = route.data
    if (place.file.startsWith(guard.group + sep) || folder.moduleAccess.has(place.file)) continue
    const variant = route.variants.find((each) =>
      guard.path?.variants.some((scope) => startsWith(each, scope)),
    )
    const around = variant && folder.covers.get(variant)?.map(({ middleware }) => middleware)
    if (!around || around.includes(guard)) continue
    const isAsNear = (each: FolderMiddleware): boolean => depthOf(each) >= depthOf(guard)
    const isOpened = around.some(
      (each) =>
        !!each.stated &&
        each.stated.access !== 'private' &&
        (isAsNear(each) || (each.group && !guard.file.startsWith(each.group + sep))),
    )
    const lacksUser = guard.stated?.access === 'private' && accessOf(route, app) !== 'private'
    const lacksMiddleware = hasMiddleware && !row.options?.includes('use') && !around.some(isAsNear)
    if (isOpened || !(lacksUser || lacksMiddleware)) continue
    report.warn(
      place,
      `${describeRoute(route)} lies below ${guard.path?.pattern}, but ${shownPath(guard.file)} does not guard it, because it is declared outside that group.`,
      `Declare it inside ${shownPath(guard.group as string)}, or move the guard out of the group. If it is meant to go without, ${stateAccess(route, accessOf(route, app))}.`,
    )
  }
}

function startsWith(variant: Variant<unknown>, { segments, ranks }: Variant<unknown>): boolean {
  return (
    segments.length > 0 &&
    segments.every((segment, i) => {
      const own = variant.segments[i]
      const isPlaceholder = ranks[i]?.kind === PLAIN && variant.ranks[i]?.kind !== LITERAL
      return !!own && (isPlaceholder || shapeOf(own) === shapeOf(segment))
    })
  )
}

function stateAccess({ data }: Route<RouteData>, access: string): string {
  return /\.routes$/i.test(data.place.file)
    ? `end the row with ${access}`
    : `give the route the option { access: '${access}' }`
}
