import { compareRanks } from '../../../routing/table/rank.js'
import { acceptsMethod, type Route, type Variant } from '../../../routing/table/route.js'
import type { RouteData, RoutesFolder } from '../read/routes-folder.js'
import { ifFeasible, languageOf, without } from './language.js'
import { variantMatcher } from './lookup.js'

export type PlacedVariant = Variant<RouteData>
export type PlacedRoute = Route<RouteData>

/**
 * The variants that accept a request, and beat the given variant whenever both do. Nothing, if the
 * given one does not accept it. The path is encoded.
 */
export type TakersOf = (
  variant: PlacedVariant,
  method: string,
  path: string,
) => PlacedVariant[] | undefined

/** The table is packed on first use, since most tables never need it. */
export function createTakers(folder: RoutesFolder): TakersOf {
  const { list } = folder
  let made: ReturnType<typeof variantMatcher> | undefined
  const orders = new Map(list.routes.map((route, order) => [route, order]))
  const isEarlier = (a: PlacedRoute, b: PlacedRoute): boolean =>
    (orders.get(a) ?? 0) < (orders.get(b) ?? 0)

  return (variant, method, path) => {
    made ??= variantMatcher(folder)
    const matcher = made
    const { route } = variant
    const takers = matcher
      .findAll(path)
      .filter((match) => acceptsMethod(matcher.methodOf(match), method))
      .map(({ target }) => target)
    const place = takers.indexOf(variant)
    if (place < 0) return undefined
    return takers.filter((other, i) => {
      if (other.route === route || other.emptyRemainder) return false
      if (route.fileIndex === undefined) return i < place
      if (other.route.fileIndex === route.fileIndex) return isEarlier(other.route, route)
      // A later row of the same file that outranks the rival would pass its requests up to this one.
      const canPassUp = (later: PlacedRoute): boolean =>
        later.fileIndex === route.fileIndex &&
        isEarlier(route, later) &&
        later.variants.some(
          ({ ranks }) => compareRanks(ranks, other.ranks) < 0 && mayOverlap(variant, later),
        )
      return i < place && !list.routes.some(canPassUp)
    })
  }
}

function mayOverlap(variant: PlacedVariant, later: PlacedRoute): boolean {
  const overlaps = (other: PlacedVariant): boolean => {
    const paths = languageOf(variant.segments, 'atLeast', [])
    const outside = without(paths, languageOf(other.segments, 'atLeast', []))
    return !without(paths, outside).isEmpty
  }
  return later.variants.some((other) => ifFeasible(() => overlaps(other)) ?? true)
}
