import type { NFA } from 'refa'
import { compareRanks, LITERAL, PLAIN } from '../../table/rank.js'
import { acceptsMethod, type Form, methodKeysOf, type Route } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { capturesOf } from '../../table/segments.js'
import type { Report } from '../diagnostics.js'
import { accessOf, describePlaced, type RouteData, type RoutesFolder } from '../read/folder.js'
import type { AppSettings } from '../read/wrangler.js'
import { createSampler, ifFeasible, languageOf, sampleOf, without } from './language.js'
import { formMatcher } from './lookup.js'

type PlacedForm = Form<RouteData>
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

  /** The routes that take every request for this form and method, if that can be shown. */
  const rivalsOf = (form: PlacedForm, method: string): PlacedRoute[] | undefined => {
    const rivals: PlacedForm[] = []
    let left: NFA | undefined
    let path = sample(form)
    while (path !== undefined && rivals.length < MAX_RIVALS) {
      takersOf ??= createLookup(folder)
      const rival = takersOf(form, method, path).find((each) => !rivals.includes(each))
      if (!rival) return undefined
      rivals.push(rival)
      left ??= languageOf(form.segments, 'atLeast', customTypes)
      left = without(left, languageOf(rival.segments, 'atMost', customTypes))
      if (left.isEmpty) return rivals.map(({ route }) => route)
      path = sampleOf(left)
    }
    return undefined
  }

  // Only a regex can take all that a route of text and plain placeholders accepts.
  const hasRegex = routes.some(({ forms }) =>
    forms.some(({ segments }) => capturesOf(segments).some(({ regex }) => regex)),
  )
  for (const route of routes) {
    const { place } = route.data
    const access = accessOf(route, app)
    const severity = access === 'private' ? 'error' : 'warning'
    const subject = `${access === 'private' ? 'The private route ' : ''}${describeRoute(route)}`
    if (route.forms.every(hasDotSegment)) {
      const message = `${subject} never answers: URLs lose their . and .. segments.`
      report.add(severity, place, message, 'Write the path without them.')
      continue
    }
    if (!hasRegex && route.sheet === undefined && route.forms.every(isPlain)) continue
    const rivals = new Set<PlacedRoute>()
    const isHidden = route.forms.every((form) =>
      methodKeysOf(route).every((method) => {
        const found = form.emptyRemainder ? undefined : ifFeasible(() => rivalsOf(form, method))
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

function isPlain({ ranks }: PlacedForm): boolean {
  return ranks.every(({ kind }) => kind === LITERAL || kind === PLAIN)
}

function hasDotSegment({ segments }: PlacedForm): boolean {
  return segments.some(({ parts }) => parts.length === 1 && (parts[0] === '.' || parts[0] === '..'))
}

/** Makes a lookup of the forms that accept a request, and beat a given form whenever both do. */
function createLookup(
  folder: RoutesFolder,
): (form: PlacedForm, method: string, path: string) => PlacedForm[] {
  const { list } = folder
  const matcher = formMatcher(folder)
  const rows = new Map(list.routes.map((route, row) => [route, row]))
  const isEarlier = (a: PlacedRoute, b: PlacedRoute): boolean =>
    (rows.get(a) ?? 0) < (rows.get(b) ?? 0)

  return (form, method, path) => {
    const { route } = form
    const encoded = path.split('/').map(encodeURIComponent).join('/')
    const takers = matcher
      .findAll(encoded)
      .filter((match) => acceptsMethod(matcher.methodOf(match), method))
      .map(({ target }) => target)
    const place = takers.indexOf(form)
    return takers.filter((other, i) => {
      if (other.route === route || other.emptyRemainder || place < 0) return false
      if (route.sheet === undefined) return i < place
      if (other.route.sheet === route.sheet) return isEarlier(other.route, route)
      // A later row of the same file that outranks the rival would pass its requests up to this one.
      const canPassUp = (row: PlacedRoute): boolean =>
        row.sheet === route.sheet &&
        isEarlier(route, row) &&
        row.forms.some(({ ranks }) => compareRanks(ranks, other.ranks) < 0 && mayOverlap(form, row))
      return i < place && !list.routes.some(canPassUp)
    })
  }
}

function mayOverlap(form: PlacedForm, row: PlacedRoute): boolean {
  const overlaps = (other: PlacedForm): boolean => {
    const paths = languageOf(form.segments, 'atLeast', [])
    const outside = without(paths, languageOf(other.segments, 'atLeast', []))
    return !without(paths, outside).isEmpty
  }
  return row.forms.some((other) => ifFeasible(() => overlaps(other)) ?? true)
}
