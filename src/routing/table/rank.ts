import { type CheckedSegment, capturesOf, takesAnything } from './segments.js'

export const LITERAL = 0
export const MIXED = 1
export const CONSTRAINED = 2
export const PLAIN = 3
export const SPANNING = 4
const CATCH_ALL = 5

export interface Rank {
  kind: number
  /** These two settle ties within `MIXED` and within `SPANNING`, and are 0 elsewhere. */
  literalChars: number
  constrained: number
}

export function rankOf(segment: CheckedSegment, isLast: boolean): Rank {
  const plainly = (kind: number): Rank => ({ kind, literalChars: 0, constrained: 0 })
  const captures = capturesOf([segment])
  const [first] = captures
  if (!first) return plainly(LITERAL)

  const isAlone = segment.parts.length === 1
  if (isAlone && isLast && takesAnything(first)) return plainly(CATCH_ALL)
  const spans = captures.some(({ name, regex }) => !name || regex?.matchesSlash)
  const constrained = captures.filter(({ regex, type }) => regex ?? type).length
  if (isAlone && !spans) return plainly(constrained ? CONSTRAINED : PLAIN)

  const text = segment.parts.filter((part) => typeof part === 'string').join('')
  return { kind: spans ? SPANNING : MIXED, literalChars: [...text].length, constrained }
}

export function compareRank(a: Rank, b: Rank): number {
  return a.kind - b.kind || b.literalChars - a.literalChars || b.constrained - a.constrained
}

/** Left to right. Where one list is the start of the other, the longer comes first. */
export function compareRanks(a: Rank[], b: Rank[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareRank(a[i] as Rank, b[i] as Rank)
    if (order) return order
  }
  return b.length - a.length
}
