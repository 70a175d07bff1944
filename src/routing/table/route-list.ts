import { compareRanks } from './rank.js'
import { methodKeysOf, type Route, type Variant } from './route.js'

/** The one list that every source of routes feeds. It holds no two routes in conflict. */
export class RouteList<T> {
  /** In the order of declaration. */
  readonly routes: Route<T>[] = []
  readonly #claims = new Map<string, Route<T>>()

  /** Adds the route, or changes nothing and returns the route that it conflicts with. */
  add(route: Route<T>): Route<T> | undefined {
    const claims = claimsOf(route)
    const rival = claims.map((claim) => this.#claims.get(claim)).find(Boolean)
    if (rival) return rival
    for (const claim of claims) this.#claims.set(claim, route)
    this.routes.push(route)
    return undefined
  }

  /** Every variant in the order of precedence. The sort is stable, which settles full ties. */
  rankedVariants(): Variant<T>[] {
    return this.routes
      .flatMap((route) => route.variants)
      .sort(
        (a, b) =>
          compareRanks(a.ranks, b.ranks) || Number(!!a.emptyRemainder) - Number(!!b.emptyRemainder),
      )
  }

  /** Every route, at the place of its best variant. */
  rankedRoutes(): Route<T>[] {
    return [...new Set(this.rankedVariants().map((variant) => variant.route))]
  }
}

/** How messages name a route. */
export function describeRoute({ methods, pattern }: Route<unknown>): string {
  return `${methods.join(',') || 'ANY'} ${pattern}`
}

function claimsOf(route: Route<unknown>): string[] {
  return route.variants.flatMap(({ shape }) =>
    methodKeysOf(route).map((method) => `${method} ${shape}`),
  )
}
