import type { Renames } from '../../load/table.js'
import { MIXED, SPANNING } from '../../table/rank.js'
import { shapeOf, type Variant } from '../../table/route.js'
import { capturesOf } from '../../table/segments.js'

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
    for (const [nth, { name }] of capturesOf([segment]).entries()) {
      if (!isSame && (hasSpanned || kind === MIXED)) return 0
      renames[name] = isSame ? (ownNames[nth] as string) : i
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
    const segment = typeof source === 'number' ? from.segments[source] : undefined
    const at = segment ? to.segments.indexOf(segment) : -1
    if (to.ranks.some(({ kind }, i) => i < at && kind >= SPANNING)) return 0
    moved[name] = !segment ? source : at < 0 ? '' : at
  }
  return moved
}
