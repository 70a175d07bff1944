import { sep } from 'node:path'
import type { Renames } from '../../load/table.js'
import { methodKeysOf, type Variant } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { capturesOf } from '../../table/segments.js'
import { type Report, shownPath } from '../diagnostics.js'
import { reportIdleGuards } from './idle-guards.js'
import { liesBelow, type Surroundings } from './lies-below.js'
import type { FolderMiddleware } from './middleware.js'
import { renamesOf } from './renames.js'
import type { Cover, RouteData, RoutesFolder } from './routes-folder.js'

/** Finds the folders around each route, and gives their access to the routes that state none. */
export function coverRoutes(folder: RoutesFolder, report: Report): void {
  const { list, middleware, covers } = folder
  if (!middleware.length) return
  const claims = new Set(
    list.routes.flatMap((route) =>
      route.variants.flatMap(({ shape }) =>
        methodKeysOf(route).map((method) => `${method} ${shape}`),
      ),
    ),
  )
  const surroundings: Surroundings = {
    customTypes: folder.types?.names ?? [],
    hasTwin: ({ route }, shape) =>
      methodKeysOf(route).every((method) => claims.has(`${method} ${shape}`)),
  }
  const idle = new Set(middleware)
  const candidatesFor = indexByPrefix(middleware)

  for (const route of list.routes) {
    const { data } = route
    const statements = route.variants.map((variant) => {
      const around: Cover[] = []
      let nearest: FolderMiddleware | undefined
      for (const each of candidatesFor(variant)) {
        const verdict = holds(each, variant, surroundings)
        if (verdict) around.push({ middleware: each, renames: verdict.renames })
        if (verdict !== false) idle.delete(each)
        // A folder closes a route if it may hold it, and opens one only if it is sure to be meant.
        const opens = verdict && !verdict.isPartial && !isShutOut(each, nearest)
        if (each.stated && (each.stated.access === 'private' ? verdict !== false : opens))
          nearest = each
        if (verdict !== undefined) continue
        report.warn(
          data.place,
          `${shownPath(each.file)} does not wrap ${describeRoute(route)}, which cannot be shown to lie below ${each.path?.pattern}.`,
          'Start the pattern with that path, or give the route its middleware in the option use.',
        )
      }
      covers.set(variant, around)
      return nearest?.stated
    })
    // Optional segments can put a route in several folders. The strictest of them counts.
    const stated =
      statements.find((each) => each?.access === 'private') ??
      (statements.includes(undefined) ? undefined : statements[0])
    if (data.access || !stated) continue
    data.access = stated.access
    data.accessFrom = stated.place
  }
  reportIdleGuards(folder, [...idle], report)
}

/** Only a folder inside a private group can open that group's routes. */
function isShutOut({ file }: FolderMiddleware, nearest: FolderMiddleware | undefined): boolean {
  return (
    nearest?.stated?.access === 'private' &&
    !!nearest.group &&
    !file.startsWith(nearest.group + sep)
  )
}

/** Finds folders by the literal text that their path starts with, so that a route tries few. */
function indexByPrefix(
  all: FolderMiddleware[],
): (variant: Variant<RouteData>) => FolderMiddleware[] {
  const byPrefix = new Map<string, number[]>()
  for (const [i, { path }] of all.entries()) {
    const prefix = path?.variants[0] ? (literalPrefixes(path.variants[0]).at(-1) as string) : ''
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), i])
  }
  return (variant) => {
    const hasRegex = capturesOf(variant.segments).some(({ regex }) => regex)
    const prefixes = literalPrefixes(variant)
    const deeper = hasRegex
      ? [...byPrefix.keys()].filter((key) => key.startsWith(`${prefixes.at(-1)}/`))
      : []
    return [...prefixes, ...deeper]
      .flatMap((prefix) => byPrefix.get(prefix) ?? [])
      .sort((a, b) => a - b)
      .map((i) => all[i] as FolderMiddleware)
  }
}

/** Whether a folder holds a variant of a route. Nothing, where that is in doubt. */
function holds(
  { path, group }: FolderMiddleware,
  variant: Variant<RouteData>,
  surroundings: Surroundings,
): { renames?: Renames; isPartial?: boolean } | false | undefined {
  const { pattern, data } = variant.route
  if (group && !data.place.file.startsWith(group + sep)) return false
  const rest =
    path && pattern.startsWith(path.pattern) ? pattern.slice(path.pattern.length) : undefined
  if (!path || rest === '' || rest?.[0] === '/') return {}

  let isInDoubt = false
  for (const scope of path.variants) {
    const isRoot = scope.shape === ''
    const verdict = isRoot || liesBelow(variant, scope, surroundings)
    if (verdict)
      return { renames: renamesOf(variant, scope), isPartial: scope !== path.variants[0] }
    isInDoubt ||= verdict === undefined
  }
  return isInDoubt ? undefined : false
}

/** The empty path, and the path after each leading segment of plain text. */
function literalPrefixes({ segments }: Variant<unknown>): string[] {
  const prefixes = ['']
  for (const { parts } of segments) {
    if (parts.some((part) => typeof part !== 'string')) break
    prefixes.push(`${prefixes.at(-1)}/${parts.join('')}`)
  }
  return prefixes
}
