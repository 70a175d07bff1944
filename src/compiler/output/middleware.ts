import { CONSTRAINED, LITERAL, MIXED, PLAIN } from '../../table/rank.js'
import { createRoute, shapeOf, type Variant } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { type CheckedSegment, capturesOf } from '../../table/segments.js'
import { ifFeasible, languageOf, regexLanguage, without } from '../check/language.js'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import { mountOf } from '../read/file-names.js'
import type { RouteData, RoutesFolder } from '../read/routes-folder.js'

interface Scope {
  file: string
  /** The folder's path. Absent at the root. */
  variant: Variant<unknown> | undefined
}

/** Returns a function that lists the `_middleware` files around a variant, outermost first. */
export function middlewareFinder(
  folder: RoutesFolder,
  report: Report,
): (variant: Variant<RouteData>) => string[] {
  const customTypes = folder.types?.names ?? []
  // Scopes by the literal text that their path starts with, so that a variant tries few of them.
  const byPrefix = new Map<string, Scope[]>()
  for (const { file, names } of folder.middleware) {
    report.attempt(startOf(file), () => {
      const pattern = mountOf(names.slice(0, -1))
      const input = { methods: [], mount: '', pattern, constraints: new Map(), fileIndex: 0 }
      const variant = pattern ? createRoute(input, folder.typeNames, file).variants[0] : undefined
      const prefix = variant ? (literalPrefixes(variant).at(-1) as string) : ''
      byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), { file, variant }])
    })
  }

  const wraps = (scope: Scope, variant: Variant<RouteData>): boolean => {
    const verdict = !scope.variant || liesBelow(variant, scope.variant, customTypes)
    if (verdict === undefined) {
      report.warn(
        variant.route.data.place,
        `${shownPath(scope.file)} does not wrap ${describeRoute(variant.route)}, which cannot be shown to lie below ${scope.variant?.route.pattern}.`,
        'Start the pattern with that path, or give the route its middleware in the option use.',
      )
    }
    return !!verdict
  }

  const depthOf = ({ variant }: Scope): number => variant?.segments.length ?? 0
  return (variant) => {
    if (!byPrefix.size) return []
    const hasRegex = capturesOf(variant.segments).some(({ regex }) => regex)
    const prefixes = literalPrefixes(variant)
    const deeper = hasRegex
      ? [...byPrefix.keys()].filter((key) => key.startsWith(`${prefixes.at(-1)}/`))
      : []
    return [...prefixes, ...deeper]
      .flatMap((prefix) => byPrefix.get(prefix) ?? [])
      .filter((scope) => wraps(scope, variant))
      .sort((a, b) => depthOf(a) - depthOf(b))
      .map(({ file }) => file)
  }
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
  const isProven =
    kind !== PLAIN &&
    kind !== MIXED &&
    ifFeasible(() => {
      const below = languageOf(wanted, 'atMost', customTypes)
      below.append(regexLanguage({ source: '(/.*)?', flags: 's' }, 'atMost'))
      return without(languageOf(own.map(withCase), 'atLeast', customTypes), below).isEmpty
    })
  // `/users/{id}` beside `users/[id=Int]/` most likely means the same thing.
  const [ownName, wantedName] = [own, wanted].map((each) => capturesOf(each.slice(0, 1))[0]?.name)
  return isProven === false && wantedName && ownName === wantedName ? undefined : isProven
}

function withCase(segment: CheckedSegment): CheckedSegment {
  const parts = segment.parts.map((part) =>
    typeof part === 'object' && part.regex
      ? { ...part, regex: { ...part.regex, flags: part.regex.flags.replace('i', '') } }
      : part,
  )
  return { ...segment, parts }
}
