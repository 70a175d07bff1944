import { MIXED, SPANNING } from '../../../routing/table/rank.js'
import { shapeOf, type Variant } from '../../../routing/table/route.js'
import { type CheckedSegment, capturesOf } from '../../../routing/table/segments.js'
import type { Renames } from '../../../runtime/load/table.js'

/**
 * Where a route that lies below a folder keeps the values of the folder's placeholders. Nothing, if
 * it keeps each under the folder's own name.
 */
export function renamesOf(
  variant: Variant<unknown>,
  folder: Variant<unknown>,
): Renames | undefined {
  // An optional placeholder that is left out has no value, even if the route uses its name later.
  const all = capturesOf(folder.route.variants[0]?.segments ?? [])
  const renames: Renames = Object.fromEntries(all.map(({ name }) => [name, '']))
  let isAligned = true
  let hasSpanned = false
  for (const [i, segment] of folder.segments.entries()) {
    const own = variant.segments[i]
    const kind = folder.ranks[i]?.kind ?? 0
    const isSame: boolean = isAligned && !!own && shapeOf(own) === shapeOf(segment)
    const ownNames = capturesOf(own ? [own] : []).map(({ name }) => name)
    hasSpanned ||= kind >= SPANNING
    const takesRest =
      isAligned && kind >= SPANNING && segment.parts.length === 1 && !folder.segments[i + 1]
    for (const [nth, { name }] of capturesOf([segment]).entries()) {
      if (isSame) renames[name] = ownNames[nth] as string
      else if (takesRest) renames[name] = ~i
      else if (hasSpanned || kind === MIXED) return 0
      else renames[name] = i
    }
    isAligned &&= isSame || (variant.ranks[i]?.kind ?? SPANNING) < SPANNING
  }
  return Object.entries(renames).every(([name, from]) => name === from) ? undefined : renames
}

/** The same for another form of the route, in which a segment may stand elsewhere or be left out. */
export function carryOver(
  renames: Renames | undefined,
  from: Variant<unknown>,
  to: Variant<unknown>,
): Renames | undefined {
  if (!renames) return renames
  const moved: Renames = {}
  for (const [name, source] of Object.entries(renames)) {
    if (typeof source === 'string') {
      moved[name] = source
      continue
    }
    const at = to.segments.indexOf(from.segments[source < 0 ? ~source : source] as CheckedSegment)
    if (to.ranks.some(({ kind }, i) => i < at && kind >= SPANNING)) return 0
    moved[name] = at < 0 ? '' : source < 0 ? ~at : at
  }
  return moved
}
