// The matcher for a table that has more than text and plain placeholders.
import { MAX_WORK } from '../format/limits.js'
import type { PackedTable } from '../format/packed-table.js'
import { captureBare, captureVariant } from './capture.js'
import { createBareMatcher, type Match, type Matcher } from './matcher.js'
import { type Schemas, unpackVariant } from './variant.js'

export function createMatcher<T>(
  table: PackedTable,
  unpackTarget: (record: never) => T,
  schemas: Schemas,
): Matcher<T> {
  let work = 0
  /** A RegExp route that has matched, and that an earlier row of its file may yet displace. */
  let held: Match<T> | undefined
  const matcher = createBareMatcher(table, unpackTarget, {
    unpack: (packed) => unpackVariant(packed, schemas),
    capture(variant, text, bounds, path, pos) {
      const { row, isConstrained } = variant
      const rival = held?.variant.row
      if (rival && !(row?.file === rival.file && row.order <= rival.order)) return undefined
      if (!isConstrained) return captureBare(variant, text, bounds)
      const subject = { text, path, bounds, work }
      const captured = captureVariant(variant, subject, pos)
      work = subject.work
      return captured
    },
    holds(match) {
      if (match.variant.row) held = match
      return held === match
    },
  })

  // A schema may start a lookup of its own, which must not disturb the one under way.
  let isBusy = false
  let spare: Matcher<T> | undefined
  const spareMatcher = (): Matcher<T> => {
    spare ??= createMatcher(table, unpackTarget, schemas)
    return spare
  }
  const alone = <Result>(look: () => Result): Result => {
    isBusy = true
    work = MAX_WORK
    held = undefined
    try {
      return look()
    } finally {
      isBusy = false
    }
  }
  // They are replaced in place, since a match refers to this object for further lookups.
  const { find, findAll } = matcher
  matcher.find = (method, path) =>
    isBusy ? spareMatcher().find(method, path) : alone(() => find(method, path) ?? held)
  matcher.findAll = (path) => (isBusy ? spareMatcher().findAll(path) : alone(() => findAll(path)))
  return matcher
}
