import { sep } from 'node:path'
import type { Renames } from '../../load/table.js'
import { CONSTRAINED, LITERAL, MIXED, PLAIN, SPANNING } from '../../table/rank.js'
import { shapeOf, type Variant } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { type CheckedSegment, capturesOf } from '../../table/segments.js'
import { ifFeasible, languageOf, regexLanguage, without } from '../check/language.js'
import { type Report, shownPath } from '../diagnostics.js'
import type { FolderMiddleware } from './middleware.js'
import { renamesOf } from './renames.js'
import type { Cover, RouteData, RoutesFolder } from './routes-folder.js'
import type { StatedAccess } from './stated-access.js'

/** Finds the folders around each route, and gives their access to the routes that state none. */
export function coverRoutes(folder: RoutesFolder, report: Report): void {
  const { list, middleware, covers } = folder
  if (!middleware.length) return
  const customTypes = folder.types?.names ?? []
  const candidatesFor = indexByPrefix(middleware)

  for (const route of list.routes) {
    const { data } = route
    const statements = route.variants.map((variant) => {
      const around: Cover[] = []
      let nearest: StatedAccess | undefined
      for (const each of candidatesFor(variant)) {
        const verdict = holds(each, variant, customTypes)
        if (verdict) around.push({ middleware: each, renames: verdict.renames })
        // In doubt, a folder closes a route but does not open it.
        if (verdict || (verdict === undefined && each.stated?.access === 'private'))
          nearest = each.stated ?? nearest
        if (verdict !== undefined) continue
        report.warn(
          data.place,
          `${shownPath(each.file)} does not wrap ${describeRoute(route)}, which cannot be shown to lie below ${each.path?.pattern}.`,
          'Start the pattern with that path, or give the route its middleware in the option use.',
        )
      }
      covers.set(variant, around)
      return nearest
    })
    // Optional segments can put a route in several folders. The strictest of them counts.
    const stated =
      statements.find((each) => each?.access === 'private') ??
      (statements.includes(undefined) ? undefined : statements[0])
    if (data.access || !stated) continue
    data.access = stated.access
    data.accessFrom = stated.place
  }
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
  customTypes: string[],
): { renames?: Renames } | false | undefined {
  const { pattern, data } = variant.route
  if (group && !data.place.file.startsWith(group + sep)) return false
  const rest =
    path && pattern.startsWith(path.pattern) ? pattern.slice(path.pattern.length) : undefined
  if (!path || rest === '' || rest?.[0] === '/') return {}

  let isInDoubt = false
  for (const scope of path.variants) {
    const isRoot = scope.shape === ''
    const verdict = isRoot || liesBelow(variant, scope, customTypes)
    if (verdict) return { renames: renamesOf(variant, scope) }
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

/** Whether every path of the variant lies at or below the scope's. Nothing, where that is in doubt. */
function liesBelow(
  variant: Variant<unknown>,
  scope: Variant<unknown>,
  customTypes: string[],
): boolean | undefined {
  const differsAt = scope.segments.findIndex((segment, i) => {
    const own = variant.segments[i]
    const kind = variant.ranks[i]?.kind
    // `[id]` holds any placeholder segment, but not a sibling such as `new`.
    const isNarrower = scope.ranks[i]?.kind === PLAIN && (kind === MIXED || kind === CONSTRAINED)
    return !own || !(isNarrower || shapeOf(own) === shapeOf(segment))
  })
  if (differsAt < 0) return true
  const own = variant.segments.slice(differsAt)
  const wanted = scope.segments.slice(differsAt)
  const kind = variant.ranks[differsAt]?.kind ?? LITERAL
  if (kind === LITERAL) return false

  // A regex can spell a folder's name too, as `~admin(/.*)?` does, and may ignore its case.
  const scopeKind = scope.ranks[differsAt]?.kind ?? LITERAL
  const isProven =
    ((kind !== PLAIN && kind !== MIXED) || scopeKind >= SPANNING) &&
    ifFeasible(() => {
      const below = languageOf(wanted, 'atMost', customTypes)
      below.append(regexLanguage({ source: '(/.*)?', flags: 's' }, 'atMost'))
      return without(languageOf(own.map(withCase), 'atLeast', customTypes), below).isEmpty
    })
  // `/users/{id}` beside `users/[id=Int]/` most likely means the same thing, and so does `/users/*`.
  const [ownName, wantedName] = [own, wanted].map((each) => capturesOf(each.slice(0, 1))[0]?.name)
  const isLikely = wantedName && (ownName === wantedName || (differsAt > 0 && kind >= SPANNING))
  return isProven === false && isLikely ? undefined : isProven
}

function withCase(segment: CheckedSegment): CheckedSegment {
  const parts = segment.parts.map((part) =>
    typeof part === 'object' && part.regex
      ? { ...part, regex: { ...part.regex, flags: part.regex.flags.replace('i', '') } }
      : part,
  )
  return { ...segment, parts }
}
