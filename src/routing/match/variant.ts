import type { StandardSchemaV1 } from '@standard-schema/spec'
import { MAX_REGEX_STEPS } from '../format/limits.js'
import type { PackedCapture, PackedParts, PackedVariant } from '../format/packed-table.js'
import { BUILT_IN_TYPES, type Convert, fromSchema, REFUSED } from './types.js'

export type Schemas = Record<string, StandardSchemaV1>

export interface Capture {
  name: string
  minLength: number
  spans: boolean
  lazy: boolean
  convert: Convert | undefined
  /** The work that one test costs, besides reading the text. */
  cost: number
  /** For a polynomial regex, the longest text that it may be given. */
  maxLength: number | undefined
}

export type Parts = (string | Capture)[]

/** A variant, unpacked for matching. */
export interface Variant {
  /** For each skipped segment: the name of a bare placeholder, or parts to match. */
  segments: (string | Parts)[]
  tail?: Parts | undefined
  /** Set unless the trie alone decides the match. */
  isConstrained?: boolean
  /** The pattern, or else the skipped segments as they were written, to rebuild it from. */
  pattern: string | undefined
  written: string[]
  /** For a `RegExp` route, its file and its place in the order of declaration. */
  row?: { file: number; order: number } | undefined
}

// Weights, where reading one character is 1: a call to a regex, and a schema that reports an issue.
const REGEX_COST = 128
const SCHEMA_COST = 512

/** Whether a variant has only text and plain placeholders, so that the trie alone decides it. */
export function isBare([skipped, , tail, file]: PackedVariant): boolean {
  return !tail && file === undefined && skipped.every((each) => typeof each === 'string')
}

export function unpackBare([written, pattern]: PackedVariant): Variant {
  return { segments: (written as string[]).map(nameIn), pattern, written: written as string[] }
}

function nameIn(placeholder: string): string {
  return placeholder.slice(1).replace('}', '')
}

export function unpackVariant(packed: PackedVariant, schemas: Schemas): Variant {
  const [skipped, pattern, tail, file, order = 0] = packed
  const segments = skipped.map((segment) =>
    typeof segment === 'string' ? nameIn(segment) : unpackParts(segment.slice(1), schemas),
  )
  const row = file === undefined ? undefined : { file, order }
  return {
    segments,
    tail: tail ? unpackParts(tail, schemas) : undefined,
    isConstrained: !isBare(packed),
    pattern,
    written: skipped.map((segment) => (typeof segment === 'string' ? segment : segment[0])),
    row,
  }
}

function unpackParts(parts: PackedParts, schemas: Schemas): Parts {
  return parts.map((part) => (typeof part === 'string' ? part : unpackCapture(part, schemas)))
}

function unpackCapture(
  { name, empty, spans, lazy, type, regex }: PackedCapture,
  schemas: Schemas,
): Capture {
  let convert: Convert | undefined
  const isCustom = type !== undefined && Object.hasOwn(schemas, type)
  if (type) {
    convert = isCustom ? fromSchema(type, schemas[type] as StandardSchemaV1) : BUILT_IN_TYPES[type]
  } else if (regex) {
    const whole = new RegExp(`^(?:${regex[0]})$`, regex[1])
    convert = name
      ? (text) => (whole.test(text) ? text : REFUSED)
      : (text) => whole.exec(`/${text}`) ?? ((!text && whole.exec('')) || REFUSED)
  }
  return {
    name,
    minLength: empty ? 0 : 1,
    spans: !!spans,
    lazy: !!lazy,
    convert,
    cost: isCustom ? SCHEMA_COST : REGEX_COST,
    maxLength: regex?.[2],
  }
}

/** The work of one test. Past a polynomial regex's length limit, it is more than any budget. */
export function costOf({ cost, maxLength }: Capture, length: number): number {
  if (!maxLength) return cost + length
  return length > maxLength ? Infinity : cost + MAX_REGEX_STEPS * (length / maxLength) ** 2
}
