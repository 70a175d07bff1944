import { type Alternatives, charTest, nodesOf, type RegexNode } from './regex-syntax.js'

/** One character position of a regex (Glushkov's construction). */
export interface State {
  id: number
  /** The characters that enter this state, as one bit for each probe character. */
  chars: bigint
  next: Ways
}

/** States, each with the number of ways in which a backtracking engine gets there. */
export type Ways = Map<State, number>

interface Fragment {
  first: Ways
  last: Ways
  /** The number of ways to match the empty string. */
  empty: number
}

/** A counted repeat is written out up to this many states. A longer one counts as a loop. */
const MAX_UNROLLED = 64

const EMPTY: Fragment = { first: new Map(), last: new Map(), empty: 1 }

/** The automaton's states, the start first. Returns nothing past `maxStates`. */
export function buildAutomaton(
  regex: Alternatives,
  flags: string,
  maxStates: number,
): State[] | undefined {
  const charsOf = probeCharacters(regex, flags)
  const states: State[] = []

  const position = (chars: bigint): Fragment => {
    const state: State = { id: states.length, chars, next: new Map() }
    states.push(state)
    return { first: new Map([[state, 1]]), last: new Map([[state, 1]]), empty: 0 }
  }

  const repeat = (body: RegexNode, min: number, max: number): Fragment => {
    const size = [...nodesOf([[body]])].length
    const copies = Math.max(2, Math.floor(MAX_UNROLLED / size))
    const loops = max > copies && max > min
    const required = Math.min(min, loops ? copies : MAX_UNROLLED)
    let result = EMPTY
    if (loops) result = required ? loop(build(body)) : optional(loop(build(body)))
    else for (let i = min; i < max; i++) result = optional(concat(build(body), result))
    for (let i = loops ? 1 : 0; i < required; i++) result = concat(build(body), result)
    return result
  }

  const either = (alternatives: Alternatives): Fragment =>
    alternatives.map((terms) => terms.map(build).reduce(concat, EMPTY)).reduce(union)

  const build = (node: RegexNode): Fragment => {
    if (states.length > maxStates) return EMPTY
    switch (node.kind) {
      case 'anchor':
        return EMPTY
      case 'char':
        return position(charsOf(node.source))
      case 'group':
        return either(node.alternatives)
      case 'lookaround':
        return detour(either(node.alternatives))
      case 'backreference':
        return concat(detour(loop(position(charsOf('[^]')))), position(charsOf('[^]')))
      case 'repeat':
        return repeat(node.body, node.min, node.max)
    }
  }

  concat(position(0n), either(regex))
  return states.length > maxStates ? undefined : states
}

export function addWays(into: Ways, from: Ways, times = 1): Ways {
  if (times)
    for (const [state, ways] of from) into.set(state, (into.get(state) ?? 0) + ways * times)
  return into
}

function link(from: Ways, to: Ways): void {
  for (const [state, ways] of from) addWays(state.next, to, ways)
}

function concat(a: Fragment, b: Fragment): Fragment {
  link(a.last, b.first)
  return {
    first: addWays(new Map(a.first), b.first, a.empty),
    last: addWays(new Map(b.last), a.last, b.empty),
    empty: a.empty * b.empty,
  }
}

function union(a: Fragment, b: Fragment): Fragment {
  return {
    first: addWays(new Map(a.first), b.first),
    last: addWays(new Map(a.last), b.last),
    empty: a.empty + b.empty,
  }
}

function loop(body: Fragment): Fragment {
  link(body.last, body.first)
  return body
}

/** JavaScript refuses an optional round that matches nothing, so there is one way to skip. */
function optional(body: Fragment): Fragment {
  return { ...body, empty: 1 }
}

/** Work that the engine does before it carries on from where it was. */
function detour(body: Fragment): Fragment {
  return { ...EMPTY, first: body.first }
}

/** Higher characters that classes such as `\s`, `.` and a case-folded `k` treat apart. */
const SPECIAL = '\u0100\u017f\u2003\u2028\u212a'

let higherCharacters: string | undefined

/** The first character of each stretch above Latin-1 that a `char` node matches. */
function rangeStarts(source: string, flags: string): string[] {
  if (!higherCharacters) {
    higherCharacters = ''
    // Planes 4 to 13 are unassigned, and the private ones are alike throughout.
    for (const [from, to] of [
      [0x100, 0xd800],
      [0xe000, 0x40001],
      [0xe0000, 0xe0200],
      [0xf0000, 0xf0001],
    ] as const) {
      for (let code = from; code < to; code++) higherCharacters += String.fromCodePoint(code)
    }
  }
  return higherCharacters.match(new RegExp(`(?<!${source})${source}`, `${flags}g`)) ?? []
}

/**
 * Character sets are compared on probes. Sets that overlap share the start of one of their
 * stretches, so Latin-1 and those starts tell all.
 */
function probeCharacters(regex: Alternatives, flags: string): (source: string) => bigint {
  const latin1 = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code))
  const sources = [
    ...new Set([...nodesOf(regex, true)].filter((n) => n.kind === 'char').map((n) => n.source)),
  ]
  const namesHigher = sources.some((source) => /\\[pPu]|[^\0-\x7f]/.test(source))
  const starts = namesHigher ? sources.flatMap((source) => rangeStarts(source, flags)) : []
  const probes = new Set([...latin1, ...SPECIAL, ...starts])

  const masks = new Map<string, bigint>()
  return (source) => {
    let mask = masks.get(source)
    if (mask === undefined) {
      const test = charTest(source, flags)
      mask = BigInt(`0b${[...probes].map((char) => Number(test.test(char))).join('')}`)
      masks.set(source, mask)
    }
    return mask
  }
}
