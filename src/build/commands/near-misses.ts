import type { Schemas } from '../../routing/match/variant.js'
import { LITERAL } from '../../routing/table/rank.js'
import type { Route, Variant } from '../../routing/table/route.js'
import { RouteList } from '../../routing/table/route-list.js'
import { tailStart } from '../../routing/table/trie.js'
import { variantMatcher } from '../compiler/check/lookup.js'
import type { RouteData, RoutesFolder } from '../compiler/read/routes-folder.js'

/** Why a route that does not accept a path came close: it fails in exactly one place. */
export function whyNot(
  route: Route<RouteData>,
  path: string,
  folder: RoutesFolder,
  schemas: Schemas,
): string | undefined {
  const given = path.split('/').slice(1)

  /** Matches some of a variant's segments by themselves. */
  const accepts = (
    variant: Variant<RouteData>,
    from: number,
    to: number,
    texts: string[],
  ): boolean => {
    const list = new RouteList<RouteData>()
    const piece = {
      ...variant,
      segments: variant.segments.slice(from, to),
      ranks: variant.ranks.slice(from, to),
    }
    piece.route = { ...route, variants: [piece] }
    list.add(piece.route)
    return (
      variantMatcher({ list, types: folder.types }, schemas).findAll(`/${texts.join('/')}`).length >
      0
    )
  }

  for (const variant of route.variants.filter(({ emptyRemainder }) => !emptyRemainder)) {
    const { segments, ranks } = variant
    const tail = tailStart(variant)
    const hasTail = tail < segments.length
    if (hasTail ? given.length <= tail : given.length !== tail) continue

    const faults: string[] = []
    const fixed = [...segments.slice(0, tail).entries()]
    for (const [i, { parts }] of fixed.filter(([i]) => ranks[i]?.kind === LITERAL)) {
      const text = decodeURIComponent(given[i] ?? '')
      const expected = parts.join('')
      if (text !== expected)
        faults.push(isTypo(text, expected) ? `"${text}" is not "${expected}"` : '')
    }
    if (faults.length > 1 || faults.includes('')) continue
    for (const [i, { written, parts }] of fixed.filter(([i]) => ranks[i]?.kind !== LITERAL)) {
      if (accepts(variant, i, i + 1, given.slice(i, i + 1))) continue
      const [only] = parts
      const type = typeof only === 'object' && !written.includes('=') && only.type
      faults.push(
        `${written}${type ? ` (${type})` : ''} refuses "${decodeURIComponent(given[i] ?? '')}"`,
      )
    }
    if (hasTail && !accepts(variant, tail, segments.length, given.slice(tail))) {
      // With no literal segment in common, a spanning route is no nearer than any other.
      if (!tail) continue
      const rest = segments.slice(tail).map(({ written }) => written)
      faults.push(`${rest.join('/')} refuses "${given.slice(tail).join('/')}"`)
    }
    if (faults.length === 1) return faults[0]
  }
  return undefined
}

/** Whether two words differ only in case, or in a short stretch. */
function isTypo(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()]
  const shortest = Math.min(a.length, b.length)
  let head = 0
  let foot = 0
  while (head < shortest && a[head] === b[head]) head++
  while (head + foot < shortest && a.at(-1 - foot) === b.at(-1 - foot)) foot++
  const differing = Math.max(a.length, b.length) - head - foot
  return differing <= 2 && differing < shortest
}
