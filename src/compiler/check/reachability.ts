import type { NFA } from 'refa'
import { compareRanks, LITERAL, PLAIN } from '../../table/rank.js'
import { acceptsMethod, methodKeysOf, type Route, type Variant } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { capturesOf } from '../../table/segments.js'
import type { Report } from '../diagnostics.js'
import type { AppSettings } from '../read/app-settings.js'
import {
  accessOf,
  describePlaced,
  type RouteData,
  type RoutesFolder,
} from '../read/routes-folder.js'
import { createSampler, ifFeasible, languageOf, sampleOf, without } from './language.js'
import { variantMatcher } from './lookup.js'

type PlacedVariant = Variant<RouteData>
type PlacedRoute = Route<RouteData>

/** How many other routes may share in hiding one. */
const MAX_RIVALS = 16

/**
 * Reports routes that can be shown never to answer. A sample path of each route is looked up. If a
 * rival takes it, the rival's paths are subtracted and another sample is drawn, until none is left.
 */
export function checkReachability(folder: RoutesFolder, app: AppSettings, report: Report): void {
  const { routes } = folder.list
  const customTypes = folder.types?.names ?? []
  const sample = createSampler(customTypes)
  let takersOf: ReturnType<typeof createLookup> | undefined

  /** The routes that take every request for this variant and method, if that can be shown. */
  const rivalsOf = (variant: PlacedVariant, method: string): PlacedRoute[] | undefined => {
    const rivals: PlacedVariant[] = []
    let left: NFA | undefined
    let path = sample(variant)
    while (path !== undefined && rivals.length < MAX_RIVALS) {
      takersOf ??= createLookup(folder)
      const rival = takersOf(variant, method, path).find((each) => !rivals.includes(each))
      if (!rival) return undefined
      rivals.push(rival)
      left ??= languageOf(variant.segments, 'atLeast', customTypes)
      left = without(left, languageOf(rival.segments, 'atMost', customTypes))
      if (left.isEmpty) return rivals.map(({ route }) => route)
      path = sampleOf(left)
    }
    return undefined
  }

  // Only a regex can take all that a route of text and plain placeholders accepts.
  const hasRegex = routes.some(({ variants }) =>
    variants.some(({ segments }) => capturesOf(segments).some(({ regex }) => regex)),
  )
  for (const route of routes) {
    const { place } = route.data
    const access = accessOf(route, app)
    const severity = access === 'private' ? 'error' : 'warning'
    const subject = `${access === 'private' ? 'The private route ' : ''}${describeRoute(route)}`
    if (route.variants.every(hasDotSegment)) {
      const message = `${subject} never answers: URLs lose their . and .. segments.`
      report.add(severity, place, message, 'Write the path without them.')
      continue
    }
    if (!hasRegex && route.fileIndex === undefined && route.variants.every(isPlain)) continue
    const rivals = new Set<PlacedRoute>()
    const isHidden = route.variants.every((variant) =>
      methodKeysOf(route).every((method) => {
        const found = variant.emptyRemainder
          ? undefined
          : ifFeasible(() => rivalsOf(variant, method))
        for (const rival of found ?? []) rivals.add(rival)
        return found
      }),
    )
    if (!isHidden) continue
    report.add(
      severity,
      place,
      `${subject} never answers: all its requests go to ${[...rivals].map(describePlaced).join(' or ')}.`,
      'Declare it first or make it more specific, or narrow the other route.',
    )
  }
}

function isPlain({ ranks }: PlacedVariant): boolean {
  return ranks.every(({ kind }) => kind === LITERAL || kind === PLAIN)
}

function hasDotSegment({ segments }: PlacedVariant): boolean {
  return segments.some(({ parts }) => parts.length === 1 && (parts[0] === '.' || parts[0] === '..'))
}

/** Makes a lookup of the variants that accept a request, and beat a given variant whenever both do. */
function createLookup(
  folder: RoutesFolder,
): (variant: PlacedVariant, method: string, path: string) => PlacedVariant[] {
  const { list } = folder
  const matcher = variantMatcher(folder)
  const orders = new Map(list.routes.map((route, order) => [route, order]))
  const isEarlier = (a: PlacedRoute, b: PlacedRoute): boolean =>
    (orders.get(a) ?? 0) < (orders.get(b) ?? 0)

  return (variant, method, path) => {
    const { route } = variant
    const encoded = path.split('/').map(encodeURIComponent).join('/')
    const takers = matcher
      .findAll(encoded)
      .filter((match) => acceptsMethod(matcher.methodOf(match), method))
      .map(({ target }) => target)
    const place = takers.indexOf(variant)
    return takers.filter((other, i) => {
      if (other.route === route || other.emptyRemainder || place < 0) return false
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
