import { UriTooLong } from '../errors.js'
import { REFUSED } from './types.js'
import { type Capture, costOf, type Parts, type Variant } from './variant.js'

export type Values = Record<string, unknown>

/** The path under test, and the work that may still be spent on it. */
export interface Subject {
  /** The decoded path. */
  text: string
  /** The same, but with NUL for each encoded slash, so that every slash is a separator. */
  path: string
  /** The start and end of each segment that the trie has skipped. */
  bounds: number[]
  work: number
}

export interface Captured {
  args: Values
  /** The captured text, before any type converted it. */
  params: Values
}

// Weights, where reading one character is 1: looking at a possible end, and going on from one.
const END_COST = 48
const STEP_COST = 256

/** The values of a variant that the trie alone has decided. */
export function captureBare({ segments }: Variant, text: string, bounds: number[]): Captured {
  const args: Values = {}
  for (let i = 0; i < segments.length; i++) {
    args[segments[i] as string] = text.slice(bounds[2 * i], bounds[2 * i + 1])
  }
  return { args, params: args }
}

/** Tests a variant's constraints and gathers its values. Its tail, if any, starts at `tailStart`. */
export function captureVariant(
  variant: Variant,
  subject: Subject,
  tailStart: number,
): Captured | undefined {
  const { text, bounds } = subject
  const found: Captured = { args: {}, params: {} }
  let at = 0
  for (const segment of variant.segments) {
    const from = bounds[at++] as number
    const to = bounds[at++] as number
    if (typeof segment === 'string') {
      found.args[segment] = found.params[segment] = text.slice(from, to)
    } else if (!captureParts(segment, subject, from, to, found)) return undefined
  }
  if (variant.tail && !captureParts(variant.tail, subject, tailStart, text.length, found))
    return undefined
  return variant.row ? withGroups(found) : found
}

/** The args of a `RegExp` route: an array of its groups, with everything named on it. */
function withGroups({
  args: { '': result, ...args },
  params: { '': _, ...params },
}: Captured): Captured {
  const match = result as RegExpExecArray | undefined
  const decode = (group: string | undefined): string | undefined =>
    group?.replace(/%2[5F]/g, decodeURIComponent)
  const groups = (match?.slice(1).map(decode) ?? []) as unknown as Values
  for (const [name, group] of Object.entries(match?.groups ?? {})) groups[name] = decode(group)
  return { params: { ...params, ...groups }, args: Object.assign(groups, args) }
}

function spend(subject: Subject, work: number): void {
  subject.work -= work
  if (subject.work < 0) throw new UriTooLong()
}

function convert(capture: Capture, subject: Subject, from: number, to: number): unknown {
  const text = subject.text.slice(from, to)
  if (!capture.convert) return text
  // The remainder of a RegExp route sees %2F and %25 still encoded.
  const seen = capture.name
    ? text
    : text.replace(/[%/]/g, (char, at) =>
        subject.path[from + at] === '/' ? char : encodeURIComponent(char),
      )
  spend(subject, costOf(capture, seen.length))
  return capture.convert(seen)
}

function captureParts(
  parts: Parts,
  subject: Subject,
  from: number,
  to: number,
  found: Captured,
): boolean {
  const first = parts[0] as string | Capture
  const last = parts.at(-1)
  if (parts.length === 1 && typeof first !== 'string') {
    const value = to - from < first.minLength ? REFUSED : convert(first, subject, from, to)
    if (value === REFUSED) return false
    found.args[first.name] = value
    found.params[first.name] = subject.text.slice(from, to)
    return true
  }
  if (typeof last === 'string' && !subject.path.endsWith(last, to)) return false
  const taken = split(parts, subject, from, to)
  for (const [name, value, text] of taken ?? []) {
    found.args[name] = value
    found.params[name] = text
  }
  return !!taken
}

type Taken = [name: string, value: unknown, text: string][]

/**
 * Shares a stretch of path among parts. Each takes the longest text that lets the rest match, or
 * the shortest if it is lazy.
 */
function split(parts: Parts, subject: Subject, start: number, to: number): Taken | undefined {
  const { path, text } = subject
  // The last place where each part can end and leave room for the text after it. Where nothing
  // else constrains a placeholder, its first try is then right.
  const latest: number[] = []
  let room = to
  for (let i = parts.length; i--; ) {
    const part = parts[i] as string | Capture
    latest[i] = room
    room =
      typeof part === 'string' ? path.lastIndexOf(part, room - part.length) : room - part.minLength
    if (room < start) {
      spend(subject, to / 4)
      return undefined
    }
  }
  spend(subject, (to - room) / 4)
  // The lowest end already tried, so that no placeholder tries an end twice to the same effect.
  let tried: Map<number, number> | undefined

  const matchFrom = (index: number, from: number): Taken | undefined => {
    const part = parts[index]
    if (part === undefined) return from === to ? [] : undefined
    if (typeof part === 'string') {
      return path.startsWith(part, from) ? matchFrom(index + 1, from + part.length) : undefined
    }

    const slash = part.spans ? to : path.indexOf('/', from)
    const stop = slash < 0 ? to : slash
    const limit = Math.min(stop, latest[index] as number)
    spend(subject, STEP_COST + (part.spans ? 0 : (stop - from) / 16))
    const next = parts[index + 1]
    const least = Math.max(from + part.minLength, next ? 0 : to)
    // Without a constraint, whether an end works does not depend on where the text starts.
    const key = (part.convert ? from : limit) * parts.length + index
    const most = (tried?.get(key) ?? limit + 1) - 1
    let left = most
    for (; left >= least; left--) {
      const end = part.lazy ? least + most - left : left
      spend(subject, END_COST)
      if (typeof next === 'string' ? !path.startsWith(next, end) : isInsidePair(path, end)) continue
      const value = convert(part, subject, from, end)
      const rest = value === REFUSED ? undefined : matchFrom(index + 1, end)
      if (rest) return [[part.name, value, text.slice(from, end)], ...rest]
    }
    tried ??= new Map()
    tried.set(key, left + 1)
    return undefined
  }

  return matchFrom(0, start)
}

function isInsidePair(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) as number) > 0xffff
}
