import { UriTooLong } from '../errors.js'
import { MAX_PATH_LENGTH } from '../format/limits.js'
import {
  ANY,
  BRANCH,
  GET,
  HEAD,
  LAST,
  type PackedTable,
  type PackedVariant,
  readNumber,
  readRecord,
  SEGMENT,
  TAIL,
  TEXT,
  ZERO,
} from '../format/packed-table.js'
import { type Captured, captureBare } from './capture.js'
import { decodePath, segmentEnd } from './path.js'
import { unpackBare, type Variant } from './variant.js'

export interface Match<T> extends Captured {
  target: T
  variant: Variant
  /** The matcher, and where in its trie the entry lies. */
  matcher: Matcher<T>
  entry: number
}

/** Paths start with a slash and are still encoded. A lookup can throw `BadRequest` and `UriTooLong`. */
export interface Matcher<T> {
  /** What the matcher was made from, for code that lists the routes. */
  source: [table: PackedTable, unpackTarget: (record: never) => T]
  /** The route that answers. */
  find(method: string, path: string): Match<T> | undefined
  /** A match for each route and method that accepts the path, in the order of precedence. */
  findAll(path: string): Match<T>[]
  /** The method of a match's entry. It is empty for a route that takes any. */
  methodOf(match: Match<T>): string
  /** A bit for each segment that the trie skipped, where the variant's pattern is to be rebuilt. */
  maskOf(match: Match<T>): number
}

/** What `constrained.ts` adds for the variants that the trie alone does not decide. */
export interface Decider<T> {
  unpack(packed: PackedVariant): Variant
  /** Gives the variant's values, unless it refuses the path. Its tail, if any, starts at `pos`. */
  capture(
    variant: Variant,
    text: string,
    bounds: number[],
    path: string,
    pos: number,
  ): Captured | undefined
  /** Returns whether the match has to wait, since a later entry may yet displace it. */
  holds(match: Match<T>): boolean
}

/**
 * Without a `decider`, it serves a table that has only text and plain placeholders.
 *
 * A matcher is a closure and not a class, so that the engine can compile the table into the walk
 * as constants.
 */
export function createBareMatcher<T>(
  table: PackedTable,
  unpackTarget: (record: never) => T,
  decider: Partial<Decider<T>> = {},
): Matcher<T> {
  const { trie, width, methods } = table
  const { unpack = unpackBare, capture = captureBare as Decider<T>['capture'], holds } = decider
  const variants: Variant[] = []
  const targets: T[] = []

  // The state of the lookup under way.
  const bounds: number[] = []
  /** The decoded path, where it differs from the one that is walked. */
  let decoded: string | undefined
  /** When set, every entry that accepts the path is gathered here, whatever its method. */
  let all: Match<T>[] | undefined

  const numberAt = (at: number): number => readNumber(trie, at, width)

  /**
   * Runs the trie from `at` against the path from `pos`. This loop is most of a lookup, so it is
   * one dense function that recurses only at forks.
   */
  const walk = (
    wanted: number,
    path: string,
    at: number,
    pos: number,
    depth: number,
  ): Match<T> | undefined => {
    const length = path.length
    for (;;) {
      let op = trie.charCodeAt(at++) - ZERO
      while (op > TEXT) {
        const stop = pos + op - TEXT
        if (stop > length) return undefined
        let difference = 0
        while (pos < stop) difference |= trie.charCodeAt(at++) ^ path.charCodeAt(pos++)
        if (difference) return undefined
        op = trie.charCodeAt(at++) - ZERO
      }

      const count = trie.charCodeAt(at++) - ZERO
      const isLast = op & LAST
      if (op >= SEGMENT) {
        const end = segmentEnd(path, pos)
        if (end - pos >= count) {
          bounds[depth] = pos
          bounds[depth + 1] = end
          if (isLast) {
            pos = end
            depth += 2
            continue
          }
          const match = walk(wanted, path, at + width, end, depth + 2)
          if (match) return match
        }
        if (isLast) return undefined
        at += width + numberAt(at)
      } else if (op >= BRANCH) {
        let index = count
        if (pos < length) {
          const char = path.charCodeAt(pos)
          for (index = 0; index < count && trie.charCodeAt(at + index) !== char; ) index++
        }
        if (index < count) {
          const slot = at + count + index * width
          const child = slot + width + numberAt(slot)
          if (isLast) {
            at = child
            pos++
            continue
          }
          const match = walk(wanted, path, child, pos + 1, depth)
          if (match) return match
        }
        if (isLast) return undefined
        at += count * (1 + width)
      } else {
        const size = 1 + 3 * width
        const stop = at + count * size
        if (op >= TAIL || pos === length) {
          for (; at < stop; at += size) {
            const method = trie.charCodeAt(at) - ZERO
            if (method === wanted || method === ANY || (method === GET && wanted === HEAD) || all) {
              const match = offer(at, path, pos)
              if (match) return match
            }
          }
        }
        if (isLast) return undefined
        at = stop
      }
    }
  }

  /** Tries one entry. Returns its match if that ends the search. */
  const offer = (entry: number, path: string, pos: number): Match<T> | undefined => {
    const variantIndex = numberAt(entry + 1)
    variants[variantIndex] ??= unpack(readRecord(table, variantIndex) as PackedVariant)
    const variant = variants[variantIndex]
    const captured = capture(variant, decoded ?? path, bounds, path, pos)
    if (!captured) return undefined

    const { args, params } = captured
    const targetIndex = numberAt(entry + 1 + width)
    targets[targetIndex] ??= unpackTarget(readRecord(table, targetIndex) as never)
    const match = { target: targets[targetIndex], args, params, variant, matcher, entry }
    if (!all) return holds?.(match) ? undefined : match
    all.push(match)
    return undefined
  }

  const search = (wanted: number, path: string, gathered?: Match<T>[]): Match<T> | undefined => {
    if (path.length > MAX_PATH_LENGTH) throw new UriTooLong()
    decoded = undefined
    all = gathered
    if (path.includes('%')) {
      decoded = decodePath(path)
      path = decodePath(path.replace(/%2f/gi, '\0'))
    }
    return walk(wanted, path, 0, 1, 0)
  }

  const matcher: Matcher<T> = {
    source: [table, unpackTarget],
    // An unknown method has no index, and so fits only a route for any.
    find: (method, path) => search(methods.indexOf(method, GET), path),
    findAll(path) {
      const gathered: Match<T>[] = []
      search(ANY, path, gathered)
      return gathered
    },
    methodOf: ({ entry }) => methods[trie.charCodeAt(entry) - ZERO] as string,
    maskOf: ({ entry }) => numberAt(entry + 1 + 2 * width),
  }
  return matcher
}
