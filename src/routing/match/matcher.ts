import { UriTooLong } from '../errors.js'
import { MAX_PATH_LENGTH, MAX_PLACEHOLDERS, MAX_WORK } from '../format/limits.js'
import {
  ANY,
  BASE,
  BRANCH,
  GET,
  HEAD,
  LAST,
  type PackedParts,
  type PackedTable,
  type PackedVariant,
  readRecord,
  SEGMENT,
  TAIL,
  TEXT,
  ZERO,
} from '../format/packed-table.js'
import { type Captured, captureVariant, type Values } from './capture.js'
import { decodePath } from './path.js'
import { type Parts, type Schemas, unpackParts, unpackVariant, type Variant } from './variant.js'

export interface Match<T> extends Captured {
  target: T
  variant: Variant
  /** The decoded path, if it had escapes. */
  decoded?: string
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

/** The code for variants that the trie alone does not decide. */
interface Capturer {
  captureVariant: typeof captureVariant
  unpackParts(parts: PackedParts): Parts
}

export function createMatcher<T>(
  table: PackedTable,
  schemas: Schemas,
  unpackTarget: (record: never) => T,
): Matcher<T> {
  const capturer: Capturer = { captureVariant, unpackParts: (parts) => unpackParts(parts, schemas) }
  const matcher = createBareMatcher(table, schemas, unpackTarget, capturer)
  if (!Object.keys(schemas).length) return matcher

  // A schema may start a lookup of its own, which must not disturb the one under way.
  let isBusy = false
  let spare: Matcher<T> | undefined
  const alone = <R>(look: (free: Matcher<T>) => R): R => {
    if (isBusy) {
      spare ??= createMatcher(table, schemas, unpackTarget)
      return look(spare)
    }
    isBusy = true
    try {
      return look(matcher)
    } finally {
      isBusy = false
    }
  }
  return {
    ...matcher,
    find: (method, path) => alone((free) => free.find(method, path)),
    findAll: (path) => alone((free) => free.findAll(path)),
  }
}

/**
 * Without `capturer`, it serves a table that has only text and plain placeholders.
 *
 * A matcher is a closure and not a class, so that the engine can compile the table into the walk
 * as constants.
 */
export function createBareMatcher<T>(
  table: PackedTable,
  _schemas: Schemas,
  unpackTarget: (record: never) => T,
  capturer?: Capturer,
): Matcher<T> {
  const { width, methods } = table
  const code = toCodeUnits(table.trie)
  const variants: Variant[] = []
  const targets: T[] = []

  // The state of the lookup under way.
  const bounds = new Int32Array(2 * MAX_PLACEHOLDERS)
  /** The decoded path, where it differs from the one that is walked. */
  let decoded: string | undefined
  let work = 0
  /** When set, every entry that accepts the path is gathered here, whatever its method. */
  let all: Match<T>[] | undefined
  /** A RegExp route that has matched, and that an earlier row of its file may yet displace. */
  let held: Match<T> | undefined

  const numberAt = (at: number): number => {
    let value = (code[at] as number) * BASE + (code[at + 1] as number) - ZERO * (BASE + 1)
    for (let i = 2; i < width; i++) value = value * BASE + (code[at + i] as number) - ZERO
    return value
  }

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
      let op = (code[at++] as number) - ZERO
      while (op > TEXT) {
        const stop = pos + op - TEXT
        if (stop > length) return undefined
        let difference = 0
        while (pos < stop) difference |= (code[at++] as number) ^ path.charCodeAt(pos++)
        if (difference) return undefined
        op = (code[at++] as number) - ZERO
      }

      const count = (code[at++] as number) - ZERO
      const isLast = op & LAST
      if (op >= SEGMENT) {
        let end = path.indexOf('/', pos)
        if (end < 0) end = length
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
          for (index = 0; index < count && code[at + index] !== char; ) index++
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
            const method = (code[at] as number) - ZERO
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

  const toParts = (parts: PackedParts): Parts => (capturer as Capturer).unpackParts(parts)

  /** Tries one entry. Returns its match if that ends the search. */
  const offer = (entry: number, path: string, pos: number): Match<T> | undefined => {
    const variantIndex = numberAt(entry + 1)
    variants[variantIndex] ??= unpackVariant(
      readRecord(table, variantIndex) as PackedVariant,
      toParts,
    )
    const variant = variants[variantIndex]
    if (
      held &&
      (variant.fileIndex !== held.variant.fileIndex || variant.order > held.variant.order)
    )
      return undefined

    const text = decoded ?? path
    let args: Values
    let params: Values
    if (variant.isBare) {
      const names = variant.segments as string[]
      args = params = {}
      for (let i = 0; i < names.length; i++) {
        args[names[i] as string] = text.slice(bounds[2 * i], bounds[2 * i + 1])
      }
    } else {
      const subject = { text, path, bounds, work }
      const captured = (capturer as Capturer).captureVariant(variant, subject, pos)
      work = subject.work
      if (!captured) return undefined
      args = captured.args
      params = captured.params
    }

    const targetIndex = numberAt(entry + 1 + width)
    targets[targetIndex] ??= unpackTarget(readRecord(table, targetIndex) as never)
    const match = { target: targets[targetIndex], args, params, variant, decoded, matcher, entry }
    if (all) all.push(match)
    else if (variant.fileIndex < 0) return match
    else held = match
    return undefined
  }

  const search = (
    wanted: number,
    path: string,
    gathered: Match<T>[] | undefined,
  ): Match<T> | undefined => {
    if (path.length > MAX_PATH_LENGTH) throw new UriTooLong()
    decoded = held = undefined
    all = gathered
    work = MAX_WORK
    if (path.includes('%')) {
      decoded = decodePath(path)
      path = decodePath(path.replace(/%2f/gi, '\0'))
    }
    return walk(wanted, path, 0, 1, 0) ?? held
  }

  const matcher: Matcher<T> = {
    source: [table, unpackTarget],
    find(method, path) {
      // Quicker than indexOf() on so short a list. An unknown method ends past it, and fits only ANY.
      let wanted = GET
      while (wanted < methods.length && methods[wanted] !== method) wanted++
      return search(wanted, path, undefined)
    },
    findAll(path) {
      const gathered: Match<T>[] = []
      search(ANY, path, gathered)
      return gathered
    },
    methodOf: ({ entry }) => methods[(code[entry] as number) - ZERO] as string,
    maskOf: ({ entry }) => numberAt(entry + 1 + 2 * width),
  }
  return matcher
}

/** A typed array reads faster than a string. For ASCII, making one is a single native copy. */
function toCodeUnits(text: string): Uint8Array | Uint16Array {
  const bytes = new TextEncoder().encode(text)
  if (bytes.length === text.length) return bytes
  const units = new Uint16Array(text.length)
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i)
  return units
}
