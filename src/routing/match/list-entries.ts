import {
  BRANCH,
  LAST,
  type PackedParts,
  type PackedTable,
  type PackedVariant,
  readNumber,
  readRecord,
  SEGMENT,
  TEXT,
  ZERO,
} from '../format/packed-table.js'

/** One variant of a route, for one method. */
export interface ListedEntry<Target> {
  /** Empty for a route that takes any method. */
  method: string
  /**
   * The variant's path from its first slash, as decoded text and captures. `spans` is set only on
   * a capture that can cross a slash, and the remainder of a `RegExp` route has no name.
   */
  parts: PackedParts
  /** The whole pattern, as `matched(c)` gives it. */
  pattern: string
  /** The target record. Entries with equal records get the same object. */
  target: Target
}

/** Lists a packed table in the matcher's order. Only code that imports this pays for it. */
export function listEntries<Target>(table: PackedTable): ListedEntry<Target>[] {
  const { trie, width, methods } = table
  const entries: ListedEntry<Target>[] = []
  const records: unknown[] = []
  const digitAt = (at: number): number => trie.charCodeAt(at) - ZERO
  const numberAt = (at: number): number => readNumber(trie, at, width)
  const recordAt = (at: number): unknown => {
    const index = numberAt(at)
    records[index] ??= readRecord(table, index)
    return records[index]
  }

  /** `before` holds the text ahead of each skipped segment, and `text` what follows the last. */
  const walk = (at: number, before: string[], text: string): void => {
    for (let isLast = false; !isLast; ) {
      const op = digitAt(at++)
      if (op > TEXT) {
        text += trie.slice(at, at + op - TEXT)
        at += op - TEXT
        continue
      }
      const count = digitAt(at++)
      isLast = !!(op & LAST)
      if (op >= SEGMENT) {
        walk(isLast ? at : at + width, [...before, text], '')
        at += width + numberAt(at)
      } else if (op >= BRANCH) {
        for (let i = 0; i < count; i++) {
          const slot = at + count + i * width
          walk(slot + width + numberAt(slot), before, text + trie[at + i])
        }
        at += count * (1 + width)
      } else {
        for (let i = 0; i < count; i++, at += 1 + 3 * width) {
          entries.push({
            method: methods[digitAt(at)] as string,
            ...spell(recordAt(at + 1) as PackedVariant, before, text),
            target: recordAt(at + 1 + width) as Target,
          })
        }
      }
    }
  }
  walk(0, [], '/')
  return entries
}

function spell(
  [skipped, pattern, tail]: PackedVariant,
  before: string[],
  last: string,
): { parts: PackedParts; pattern: string } {
  const parts: PackedParts = []
  let rebuilt = ''
  for (const [i, segment] of skipped.entries()) {
    const [written, ...own] =
      typeof segment === 'string' ? [segment, { name: segment.replace(/[:{}]/g, '') }] : segment
    rebuilt += before[i] + written
    parts.push(before[i] as string)
    for (const part of own)
      parts.push(typeof part === 'string' ? part : { ...part, spans: undefined })
  }
  const joined: PackedParts = []
  for (const part of [...parts, last, ...(tail || [])]) {
    const follows = typeof part === 'string' && typeof joined.at(-1) === 'string'
    if (part) joined.push(follows ? joined.pop() + part : part)
  }
  return { parts: joined, pattern: pattern ?? rebuilt + last }
}
