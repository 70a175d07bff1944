import type { NFA } from 'refa'
import { compareRanks, LITERAL, PLAIN } from '../../../routing/table/rank.js'
import { methodKeysOf } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { capturesOf } from '../../../routing/table/segments.js'
import type { Report } from '../diagnostics.js'
import type { AppSettings } from '../read/app-settings.js'
import { accessOf, describePlaced, type RoutesFolder } from '../read/routes-folder.js'
import {
  createSampler,
  encodePath,
  ifFeasible,
  languageOf,
  pathsWithEncodedSlash,
  sampleOf,
  without,
} from './language.js'
import { reportOutranked } from './outranked.js'
import { createTakers, type PlacedRoute, type PlacedVariant } from './takers.js'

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
  const takersOf = createTakers(folder)

  /** The variants that take every request for this variant and method, if that can be shown. */
  const rivalsOf = (variant: PlacedVariant, method: string): PlacedVariant[] | undefined => {
    const rivals: PlacedVariant[] = []
    let left: NFA | undefined
    let path = sample(variant)
    while (path !== undefined && rivals.length < MAX_RIVALS) {
      const rival = takersOf(variant, method, encodePath(path))?.find(
        (each) => !rivals.includes(each),
      )
      if (!rival) return undefined
      rivals.push(rival)
      left ??= languageOf(variant.segments, 'atLeast', customTypes)
      left = without(left, languageOf(rival.segments, 'atMost', customTypes))
      if (left.isEmpty) return rivals
      path = sampleOf(left)
    }
    return undefined
  }

  const answersEncodedSlash = (variant: PlacedVariant): boolean =>
    pathsWithEncodedSlash(variant, customTypes).some((path) =>
      methodKeysOf(variant.route).some((method) => takersOf(variant, method, path)?.length === 0),
    )

  const matchesNothing = (variant: PlacedVariant): boolean =>
    sample(variant) === undefined &&
    !!ifFeasible(() => languageOf(variant.segments, 'atLeast', customTypes).isEmpty)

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
    if (route.variants.every(matchesNothing)) {
      report.warn(place, `${subject} never answers: no text fits its regex.`, 'Correct the regex.')
      continue
    }
    const rivals = new Set<PlacedVariant>()
    const isHidden = route.variants.every((variant) =>
      methodKeysOf(route).every((method) => {
        const found = variant.emptyRemainder
          ? undefined
          : ifFeasible(() => rivalsOf(variant, method))
        for (const rival of found ?? []) rivals.add(rival)
        return found
      }),
    )
    if (!isHidden) {
      ifFeasible(() => reportOutranked(route, sample, takersOf, report))
      continue
    }
    const takers = [...new Set([...rivals].map((rival) => describePlaced(rival.route)))].join(
      ' or ',
    )
    const hint = adviceFor(route, [...rivals])
    if (ifFeasible(() => route.variants.some(answersEncodedSlash)) === false) {
      report.add(
        severity,
        place,
        `${subject} never answers: all its requests go to ${takers}.`,
        hint,
      )
    } else {
      const message = `${subject} answers only where a value holds an encoded slash. Its other requests go to ${takers}.`
      report.warn(place, message, hint)
    }
  }
}

/** The order of declaration settles only a full tie, so it is offered only for one. */
function adviceFor(route: PlacedRoute, rivals: PlacedVariant[]): string {
  const isByOrder = ({ route: other, ranks }: PlacedVariant): boolean =>
    (route.fileIndex !== undefined && other.fileIndex === route.fileIndex) ||
    route.variants.some((own) => compareRanks(own.ranks, ranks) === 0)
  const needless = rivals
    .flatMap(({ segments }) => segments)
    .find(
      (segment) =>
        segment.parts.length === 1 && capturesOf([segment])[0]?.regex?.source === '[^/]+',
    )
  const isPlainThere = (rival: PlacedVariant): boolean =>
    route.variants.some(
      ({ ranks }) => needless && ranks[rival.segments.indexOf(needless)]?.kind === PLAIN,
    )
  if (needless && rivals.some(isPlainThere)) {
    const meant = `{${capturesOf([needless])[0]?.name}${needless.optional ? '?' : ''}}`
    return `In the other route, write ${meant} for ${needless.written}, whose regex ranks it higher. If the two are then alike, remove one.`
  }
  if (!rivals.every(isByOrder)) {
    return 'The other route ranks higher, wherever it is declared. Narrow its pattern, or remove this route.'
  }
  const isSameFile = rivals.every((rival) => rival.route.data.place.file === route.data.place.file)
  return `Declare it first${isSameFile ? '' : ', in the same file as the other route'}, or narrow the other route.`
}

function isPlain({ ranks }: PlacedVariant): boolean {
  return ranks.every(({ kind }) => kind === LITERAL || kind === PLAIN)
}

function hasDotSegment({ segments }: PlacedVariant): boolean {
  return segments.some(({ parts }) => parts.length === 1 && (parts[0] === '.' || parts[0] === '..'))
}
