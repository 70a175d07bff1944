import type { PackedCapture, PackedParts, PackedVariant } from '../format/packed-table.js'
import { LITERAL, PLAIN } from './rank.js'
import type { Variant } from './route.js'
import type { Capture, CheckedSegment } from './segments.js'
import { tailStart } from './trie.js'

/** The mask of skipped segments has to fit in the narrowest number. */
const MASK_BITS = 12

/** A variant as the matcher needs it, and the bit mask of the segments that the trie skips. */
export function packVariant(
  variant: Variant<unknown>,
  order: number,
): { record: PackedVariant; mask: number } {
  const { segments, ranks, route, emptyRemainder } = variant
  const start = tailStart(variant)
  const skipped: PackedVariant[0] = []
  let mask = 0
  let rebuilt = ''
  for (const [i, segment] of segments.slice(0, start).entries()) {
    const { written, parts } = segment
    if (ranks[i]?.kind === LITERAL) {
      rebuilt += `/${parts.join('')}`
      continue
    }
    const isBare = ranks[i]?.kind === PLAIN && !/[?=]/.test(written)
    skipped.push(isBare ? written : [written, ...packParts([segment], true)])
    if (i < MASK_BITS) mask |= 1 << i
    rebuilt += i < MASK_BITS ? `/${written}` : '\0'
  }

  const rest = emptyRemainder ? [emptyRemainder] : segments.slice(start)
  const tail = rest.length ? packParts(rest, false) : 0
  if (route.fileIndex !== undefined) {
    return { record: [skipped, route.pattern, tail, route.fileIndex, order], mask: 0 }
  }
  if (tail) return { record: [skipped, route.pattern, tail], mask: 0 }
  if (rebuilt === route.pattern && !/[%\u2028\u2029]/.test(rebuilt))
    return { record: [skipped], mask }
  return { record: [skipped, route.pattern], mask: 0 }
}

function packParts(segments: CheckedSegment[], isOneSegment: boolean): PackedParts {
  const packed: PackedParts = []
  for (const part of segments.flatMap(({ parts }, i) => (i ? ['/', ...parts] : parts))) {
    if (typeof part !== 'string') packed.push(packCapture(part, isOneSegment))
    else packed.push(typeof packed.at(-1) === 'string' ? packed.pop() + part : part)
  }
  return packed
}

function packCapture(capture: Capture, isOneSegment: boolean): PackedCapture {
  const { name, regex, type } = capture
  const packed: PackedCapture = { name, type }
  if (regex && !/^\.\+\??$/.test(regex.source)) packed.empty = 1
  if (name && regex?.isLazy) packed.lazy = 1
  // Within one segment there is no slash to look for.
  if (isOneSegment || !name || regex?.matchesSlash) packed.spans = 1
  // These say no more than the flags do, so there is nothing left to test.
  if (regex && !/^\.[*+]\??$/.test(regex.source)) {
    const { source, flags, maxLength } = regex
    packed.regex = maxLength ? [source, flags, maxLength] : [source, flags]
  }
  return packed
}
