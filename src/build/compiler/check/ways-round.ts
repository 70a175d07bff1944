// Guards that work, beside a route that a reader would take to be covered and that is not.
import { sep } from 'node:path'
import { LITERAL, PLAIN } from '../../../routing/table/rank.js'
import { type Route, shapeOf, type Variant } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { shownPath } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import { remember } from '../module/remember.js'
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

/** Warns of a route that takes its handler from a private module, and not that module's guards. */
function checkExposedHandlers(
  { folder, app, modules, report }: Project,
  routes: Route<RouteData>[],
): void {
  const byFile = new Map<string, Route<RouteData>[]>()
  for (const route of folder.list.routes)
    remember(byFile, route.data.place.file, () => []).push(route)
  const isClosed = (file: string): boolean => {
    const isPrivate = folder.moduleAccess.get(file)?.access === 'private'
    return !!byFile.get(file)?.every(({ data }) => isPrivate || data.access === 'private')
  }
  /** The files of the folder middleware that runs for a route. */
  const guardsOf = ({ variants }: Route<RouteData>): string[] =>
    (folder.covers.get(variants[0] as Variant<RouteData>) ?? [])
      .map(({ middleware }) => middleware.file)
      .filter((file) => hasMiddleware(modules, file))

  for (const route of routes) {
    const { place, target, row } = route.data
    const home = [target.file, target.definedIn, row.handlerFile].find(
      (file) => file && file !== place.file && isClosed(file),
    )
    if (!home) continue
    if (accessOf(route, app) !== 'private') {
      report.warn(
        place,
        `${describeRoute(route)} is public, but its handler comes from ${shownPath(home)}, whose routes are private.`,
        `A module's access covers only the routes that it declares, so ${stateAccess(route, 'private')}. If it is meant to be open, state public in the same way.`,
      )
      continue
    }
    // Any user may call a private route, so a folder's check of roles is what keeps most of them out.
    const own = guardsOf(route)
    const [first = [], ...others] = (byFile.get(home) ?? []).map(guardsOf)
    const skipped = first.find(
      (file) => !own.includes(file) && others.every((each) => each.includes(file)),
    )
    const hasOther = row.options?.includes('use') || own.some((file) => !first.includes(file))
    if (!skipped || hasOther) continue
    report.warn(
      place,
      `${describeRoute(route)} takes its handler from ${shownPath(home)}, but does not pass ${shownPath(skipped)} as the routes there do.`,
      `Declare it in that folder, or give it the same middleware. If it is meant to go without, ${stateAccess(route, 'private')}.`,
    )
  }
}

function hasMiddleware(modules: Modules, file: string): boolean {
  const parsed = modules.peek(file)
  return !!parsed && !!modules.definitionOf(parsed, 'default')
}

/** Warns of a route below a guard's path that the guard's group keeps out. */
function checkOutsiders(
  { folder, app, modules, report }: Project,
  guard: FolderMiddleware,
  routes: Route<RouteData>[],
): void {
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
    const lacksMiddleware =
      hasMiddleware(modules, guard.file) && !row.options?.includes('use') && !around.some(isAsNear)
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
