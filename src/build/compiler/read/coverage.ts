import { sep } from 'node:path'
import { methodKeysOf, type Variant } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { capturesOf } from '../../../routing/table/segments.js'
import type { Renames } from '../../../runtime/load/table.js'
import { type Report, shownPath } from '../diagnostics.js'
import { reportIdleGuards } from './idle-guards.js'
import { liesBelow, type Surroundings } from './lies-below.js'
import type { FolderMiddleware } from './middleware.js'
import { carryOver, renamesOf } from './renames.js'
import type { RouteData, RoutesFolder } from './routes-folder.js'
import type { StatedAccess } from './stated-access.js'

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
    const { data, variants } = route
    const holders: Holder[] = []
    for (const variant of variants) covers.set(variant, [])
    for (const each of candidatesFor(variants)) {
      const verdicts = variants.map((form) => holds(each, form, data.place.file, surroundings))
      if (verdicts.every((verdict) => verdict === false)) continue
      idle.delete(each)
      holders.push({ middleware: each, holdsAll: verdicts.every(Boolean) })

      const held = verdicts.filter((verdict) => !!verdict)
      if (!held[0]) {
        report.warn(
          data.place,
          `${shownPath(each.file)} does not wrap ${describeRoute(route)}, which cannot be shown to lie below ${each.path?.pattern}.`,
          'Start the pattern with that path, or give the route its middleware in the option use.',
        )
        continue
      }
      // A folder that holds one form of a route covers all of them.
      for (const [i, variant] of variants.entries()) {
        const own = verdicts[i]
        // Its values come from a form that needs no segment which this one leaves out, if any does.
        const like =
          held.find((form) => form.variant.segments.every((s) => variant.segments.includes(s))) ??
          held[0]
        const renames = own ? own.renames : carryOver(like.renames, like.variant, variant)
        covers.get(variant)?.push({ middleware: each, renames })
      }
    }
    const stated = data.access ? undefined : statementFor(data.place.file, holders, surroundings)
    if (!stated) continue
    data.access = stated.access
    data.accessFrom = stated.place
  }
  reportIdleGuards(folder, [...idle], report)
}

/** A folder that may hold some form of a route. */
interface Holder {
  middleware: FolderMiddleware
  holdsAll: boolean
}

/** A folder closes a route if it may hold it, and opens one only if it is sure to be meant. */
function statementFor(
  file: string,
  holders: Holder[],
  surroundings: Surroundings,
): StatedAccess | undefined {
  let closing: FolderMiddleware[] = []
  let opening: FolderMiddleware | undefined
  for (const { middleware, holdsAll } of holders) {
    const { stated, path, directory } = middleware
    if (stated?.access === 'private') closing.push(middleware)
    if (!stated || stated.access === 'private' || !holdsAll) continue
    // A placeholder fits routes that were never meant to be the folder's.
    const forms = path?.variants ?? []
    if (capturesOf(forms[0]?.segments ?? []).length && !isInside(file, directory)) continue
    opening = middleware
    closing = closing.filter((outer) =>
      outer.path
        ? !forms.some((form) => holds(outer, form, middleware.file, surroundings))
        : !isInside(middleware.file, outer.group),
    )
  }
  return (closing.at(-1) ?? opening)?.stated
}

function isInside(file: string, directory: string | undefined): boolean {
  return !directory || file.startsWith(directory + sep)
}

/** Finds folders by the literal text that their path starts with, so that a route tries few. */
function indexByPrefix(
  all: FolderMiddleware[],
): (variants: Variant<RouteData>[]) => FolderMiddleware[] {
  const byPrefix = new Map<string, number[]>()
  for (const [i, { path }] of all.entries()) {
    const prefix = path?.variants[0] ? (literalPrefixes(path.variants[0]).at(-1) as string) : ''
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), i])
  }
  const prefixesOf = (variant: Variant<RouteData>): string[] => {
    const hasRegex = capturesOf(variant.segments).some(({ regex }) => regex)
    const prefixes = literalPrefixes(variant)
    const deeper = hasRegex
      ? [...byPrefix.keys()].filter((key) => key.startsWith(`${prefixes.at(-1)}/`))
      : []
    return [...prefixes, ...deeper]
  }
  return (variants) =>
    [...new Set(variants.flatMap(prefixesOf))]
      .flatMap((prefix) => byPrefix.get(prefix) ?? [])
      .sort((a, b) => a - b)
      .map((i) => all[i] as FolderMiddleware)
}

/** Whether a folder holds a form of what `file` declares. Nothing, where that is in doubt. */
function holds(
  { path, group }: FolderMiddleware,
  variant: Variant<unknown>,
  file: string,
  surroundings: Surroundings,
): { variant: Variant<unknown>; renames?: Renames } | false | undefined {
  const { pattern } = variant.route
  if (!isInside(file, group)) return false
  const rest =
    path && pattern.startsWith(path.pattern) ? pattern.slice(path.pattern.length) : undefined
  if (!path || rest === '' || rest?.[0] === '/') return { variant }

  let isInDoubt = false
  for (const scope of path.variants) {
    const verdict = scope.shape === '' || liesBelow(variant, scope, surroundings)
    if (verdict) return { variant, renames: renamesOf(variant, scope) }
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
