/**
 * The packed format, shared by the packer and the matcher.
 *
 * A table is two strings, because a string literal is the cheapest thing for an engine to load.
 * A *digit* is one printable ASCII character, `ZERO + value`. A *number* is `width` digits, at
 * least two, the most significant first.
 *
 * `trie` is a program that starts after the path's first slash.
 * A node is a run of instructions, tried in turn; the one whose opcode has
 * the `LAST` bit closes it. Distances count from the end of the number that holds them.
 *
 *   TEXT+n   n characters                  the path must hold them next
 *   END      count, entries                candidates if the path ends here
 *   BRANCH   count, characters, distances  go to the child for the path's next character
 *   SEGMENT  least length, distance, child skip one segment and note its bounds; the distance,
 *                                          absent when `LAST`, leads past the child
 *   TAIL     count, entries                candidates that match the rest by themselves
 *
 * An entry is a digit and three numbers: its method (an index into `methods`), its variant and its
 * target (both indices of records), and a bit mask of the segments that `SEGMENT` skipped.
 *
 * `records` opens with one number for each record and one more, the offsets of JSON texts that
 * follow. A record is parsed when an entry first needs it, and equal records are stored once.
 */
export interface PackedTable {
  width: number
  methods: string[]
  trie: string
  records: string
}

/** Raised whenever a runtime could misread an older `_compiled.js`. */
export const FORMAT_VERSION = 3

export const ZERO = 40
export const BASE = 87

export const LAST = 1
export const END = 0
export const TAIL = 2
export const BRANCH = 4
export const SEGMENT = 6
export const TEXT = 7

/** `methods` always starts with these. The empty name stands for any method. */
export const FIRST_METHODS: readonly string[] = ['', 'GET', 'HEAD']
export const ANY = 0
export const GET = 1
export const HEAD = 2

export interface PackedCapture {
  /** Empty for the remainder of a `RegExp` route. */
  name: string
  /** Set if it may be empty. */
  empty?: 1
  /** Set if a slash does not end it. */
  spans?: 1
  /** Set if it takes the shortest text that lets the rest match, and not the longest. */
  lazy?: 1
  type?: string
  regex?: [source: string, flags: string, maxLength?: number]
}

export type PackedParts = (string | PackedCapture)[]

/**
 * A pattern is not stored where it can be rebuilt by putting each segment, as it was written, back into the
 * path. That lets many routes share one variant.
 */
export type PackedVariant = [
  /** The skipped segments: as written for `{name}` and `:name`, else with its parts. */
  segments: (string | [written: string, ...parts: PackedParts])[],
  pattern?: string,
  tail?: PackedParts | 0,
  /** For a `RegExp` route: its file's number, and its place in the order of declaration. */
  fileIndex?: number,
  order?: number,
]

/** The number of `width` digits that starts at `at`. */
export function readNumber(text: string, at: number, width: number): number {
  let value = 0
  for (let i = 0; i < width; i++) value = value * BASE + text.charCodeAt(at + i) - ZERO
  return value
}

export function readRecord({ records, width }: PackedTable, index: number): unknown {
  const at = index * width
  return JSON.parse(
    records.slice(readNumber(records, at, width), readNumber(records, at + width, width)),
  )
}
