import { compareRanks } from './rank.js'
import type { Form, Route } from './route.js'

/** The one list that every source of routes feeds. It holds no two routes in conflict. */
export class RouteList<T> {
  /** In the order of declaration. */
  readonly routes: Route<T>[] = []
  readonly #claims = new Map<string, Route<T>>()

  /** The route that already has one of this route's shapes for one of its methods. */
  conflictWith(route: Route<T>): Route<T> | undefined {
    return claimsOf(route)
      .map((claim) => this.#claims.get(claim))
      .find(Boolean)
  }

  /** Adds the route, or changes nothing and returns the route that it conflicts with. */
  add(route: Route<T>): Route<T> | undefined {
    const rival = this.conflictWith(route)
    if (rival) return rival
    for (const claim of claimsOf(route)) this.#claims.set(claim, route)
    this.routes.push(route)
    return undefined
  }

  /** Every form in the order of precedence. The sort is stable, which settles full ties. */
  rankedForms(): Form<T>[] {
    return this.routes
      .flatMap((route) => route.forms)
      .sort(
        (a, b) =>
          compareRanks(a.ranks, b.ranks) || Number(!!a.emptyRemainder) - Number(!!b.emptyRemainder),
      )
  }

  /** Every route, at the place of its best form. */
  rankedRoutes(): Route<T>[] {
    return [...new Set(this.rankedForms().map((form) => form.route))]
  }
}

/** How messages name a route. */
export function describeRoute({ methods, pattern }: Route<unknown>): string {
  return `${methods.join(',') || 'ANY'} ${pattern}`
}

function claimsOf({ methods, forms }: Route<unknown>): string[] {
  return forms.flatMap(({ shape }) =>
    (methods.length ? methods : ['']).map((method) => `${method} ${shape}`),
  )
}
