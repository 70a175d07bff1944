import { escapeText } from '../../../routing/pattern/parse.js'
import { type Alternatives, charTest, parseRegex } from '../../../routing/pattern/regex-syntax.js'
import { PLAIN, SPANNING } from '../../../routing/table/rank.js'
import { methodKeysOf } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import {
  type Capture,
  type CheckedSegment,
  takesAnything,
} from '../../../routing/table/segments.js'
import type { Report } from '../diagnostics.js'
import { asWrittenIn } from '../read/foreign-patterns.js'
import { describePlaced } from '../read/routes-folder.js'
import { encodePath } from './language.js'
import type { PlacedRoute, PlacedVariant, TakersOf } from './takers.js'

/**
 * `{file:.+\.png}` looks more exact than `{page}`, but it can span segments, and so ranks lower.
 * Warns where a plain placeholder takes such a route's requests.
 */
export function reportOutranked(
  route: PlacedRoute,
  sample: (variant: PlacedVariant) => string | undefined,
  takersOf: TakersOf,
  report: Report,
): void {
  const [variant] = route.variants
  const index = variant?.ranks.findIndex(({ kind }) => kind === SPANNING) ?? -1
  const segment = variant?.segments[index]
  if (!variant || !segment || route.fileIndex !== undefined) return
  const [first, second] = segment.parts
  const meant = (second || !takesAnything(first as Capture)) && withinOneSegment(segment)
  const path = meant && sample(variant)
  if (!path) return
  const rival = methodKeysOf(route)
    .map((method) => takersOf(variant, method, encodePath(path))?.[0])
    .find((taker) => taker?.ranks[index]?.kind === PLAIN)
  if (!rival) return
  const { place } = route.data
  report.warn(
    place,
    `${describeRoute(route)} loses paths such as ${path.replaceAll('~', 'a')} to ${describePlaced(rival.route)}, because ${segment.written} can match a slash, and so ranks lower.`,
    `To keep it within one segment, write ${asWrittenIn(place.file, meant)}.`,
  )
}

/** The segment with no slash in its regexes. Nothing, if one of them spells a slash out. */
function withinOneSegment({ parts, optional }: CheckedSegment): string | undefined {
  let spellsSlash = false
  const narrow = (alternatives: Alternatives, flags: string): string =>
    alternatives
      .map((terms) =>
        terms
          .map((node) => {
            if (node.kind === 'group') return `${node.opening}${narrow(node.alternatives, flags)})`
            if (node.kind === 'repeat') {
              return narrow([[node.body]], flags) + node.source.slice(node.body.source.length)
            }
            if (node.kind !== 'char' || !charTest(node.source, flags).test('/')) return node.source
            spellsSlash ||= !/^(\.|\\[SWD]|\[\^.*)$/s.test(node.source)
            if (node.source[0] === '\\') return `[^/${node.source.toLowerCase()}]`
            return node.source === '.' ? '[^/]' : `[^/${node.source.slice(2).replace(/^-/, '\\-')}`
          })
          .join(''),
      )
      .join('|')
  const written = parts.map((part) => {
    if (typeof part === 'string') return escapeText(part)
    const { name, regex, type } = part
    const constraint = regex
      ? `:${narrow(parseRegex(regex.source, regex.flags), regex.flags)}`
      : type && `=${type}`
    return `{${name}${optional ? '?' : ''}${constraint ?? ''}}`
  })
  return spellsSlash ? undefined : written.join('')
}
