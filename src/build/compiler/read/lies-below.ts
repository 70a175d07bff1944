import type { NFA } from 'refa'
import { CONSTRAINED, LITERAL, MIXED, PLAIN, SPANNING } from '../../../routing/table/rank.js'
import { shapeOf, type Variant } from '../../../routing/table/route.js'
import { type CheckedSegment, capturesOf } from '../../../routing/table/segments.js'
import { type Bound, ifFeasible, languageOf, regexLanguage, without } from '../check/language.js'

export interface Surroundings {
  customTypes: string[]
  /** Whether a route of this shape takes the variant's methods. */
  hasTwin(variant: Variant<unknown>, shape: string): boolean
}

/** Whether every path of the variant lies at or below the scope's. Nothing, where that is in doubt. */
export function liesBelow(
  variant: Variant<unknown>,
  scope: Variant<unknown>,
  { customTypes, hasTwin }: Surroundings,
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

  const below = (bound: Bound): NFA => {
    const paths = languageOf(wanted, bound, customTypes)
    paths.append(regexLanguage({ source: '(/.*)?', flags: 's' }, bound))
    return paths
  }
  const ownPaths = (): NFA => languageOf(own.map(withCase), 'atLeast', customTypes)
  // A regex can spell a folder's name too, as `~admin(/.*)?` does, and may ignore its case.
  const scopeKind = scope.ranks[differsAt]?.kind ?? LITERAL
  const isProven =
    ((kind !== PLAIN && kind !== MIXED) || scopeKind !== LITERAL) &&
    ifFeasible(() => without(ownPaths(), below('atMost')).isEmpty)
  if (isProven !== false) return isProven

  // `/users/{id}` beside `users/[id=Int]/` most likely means the same thing.
  const [ownName, wantedName] = [own, wanted].map((each) => capturesOf(each.slice(0, 1))[0]?.name)
  if (wantedName && ownName === wantedName) return undefined
  // So do `/users/{key}`, `/users/*` and `/users*`, unless a twin in the folder takes those paths.
  const isNear = wantedName
    ? differsAt > 0
    : kind >= SPANNING && own[0]?.parts[0] === wanted[0]?.parts[0]
  const twin = variant.segments.map((each, i) =>
    shapeOf(i === differsAt ? (wanted[0] as CheckedSegment) : each),
  )
  if (!isNear || (kind < SPANNING && hasTwin(variant, twin.join('/')))) return false
  const isApart = ifFeasible(
    () => without(ownPaths(), without(ownPaths(), below('atLeast'))).isEmpty,
  )
  return isApart ? false : undefined
}

function withCase(segment: CheckedSegment): CheckedSegment {
  const parts = segment.parts.map((part) =>
    typeof part === 'object' && part.regex
      ? { ...part, regex: { ...part.regex, flags: part.regex.flags.replace('i', '') } }
      : part,
  )
  return { ...segment, parts }
}
