// Bounds the work of a backtracking engine from the ambiguity of the regex's automaton, by the
// criteria of Weber and Seidl: two different cycles on one word are exponential, and a chain of
// loops that can trade a word is polynomial.
import { MAX_PATH_LENGTH, MAX_REGEX_STEPS } from '../format/limits.js'
import { addWays, buildAutomaton, type State, type Ways } from './regex-automaton.js'
import type { Alternatives } from './regex-syntax.js'

const MAX_STATES = 4000
const TRIAL_WIDTH = 16

/**
 * The longest text that the regex is sure to test within `MAX_REGEX_STEPS`: `Infinity` if any
 * path will do, 0 if its cost is exponential, and nothing if it is too large to tell.
 */
export function safeLength(regex: Alternatives, flags: string): number | undefined {
  const states = buildAutomaton(regex, flags, MAX_STATES)
  if (!states) return undefined
  if (states.every(isDeterministic)) return Infinity

  const reach = new Map(states.map((state) => [state, reachableFrom(state)]))
  const loops = loopsOf(states, reach)
  if (loops.some(hasTwoCyclesOnOneWord)) return 0

  const degree = longestChain(loops, reach)
  const { length, steps } = worstTrial(states)
  if (steps > MAX_REGEX_STEPS) return length - 1
  if (degree === 0) return Infinity
  let leastSteps = 1
  for (let i = 1; i <= degree; i++) leastSteps *= length / i
  const safe = length * (MAX_REGEX_STEPS / Math.max(steps, leastSteps)) ** (1 / degree)
  return safe < MAX_PATH_LENGTH ? Math.floor(safe) : Infinity
}

function isDeterministic(state: State): boolean {
  let seen = 0n
  for (const [next, ways] of state.next) {
    if (ways > 1 || seen & next.chars) return false
    seen |= next.chars
  }
  return true
}

function reachableFrom(state: State): Set<State> {
  const reached = new Set(state.next.keys())
  for (const each of reached) for (const next of each.next.keys()) reached.add(next)
  return reached
}

type Loop = Set<State>
type Reach = Map<State, Set<State>>

/** The strongly connected components that hold a cycle, those that reach fewest first. */
function loopsOf(states: State[], reach: Reach): Loop[] {
  const reachOf = (state: State): State[] => [...(reach.get(state) ?? [])]
  const looping = states.filter((state) => reach.get(state)?.has(state))
  const loops: Loop[] = []
  for (const state of looping.sort((a, b) => reachOf(a).length - reachOf(b).length)) {
    if (loops.some((loop) => loop.has(state))) continue
    loops.push(new Set(reachOf(state).filter((other) => reach.get(other)?.has(state))))
  }
  return loops
}

/** The tuples that `tuple` can step to on one character, each member within its own bounds. */
function stepTogether(tuple: State[], bounds: (Loop | undefined)[], chars = -1n): State[][] {
  const [head, ...rest] = tuple
  if (!head) return [[]]
  return [...head.next.keys()]
    .filter((next) => next.chars & chars && bounds[0]?.has(next) !== false)
    .flatMap((next) =>
      stepTogether(rest, bounds.slice(1), chars & next.chars).map((tail) => [next, ...tail]),
    )
}

function canStep(
  starts: State[][],
  bounds: (Loop | undefined)[],
  isGoal: (from: State[], to: State[]) => boolean,
): boolean {
  const keyOf = (tuple: State[]): string => tuple.map((state) => state.id).join()
  const seen = new Map(starts.map((tuple) => [keyOf(tuple), tuple]))
  for (const from of seen.values()) {
    for (const to of stepTogether(from, bounds)) {
      if (isGoal(from, to)) return true
      seen.set(keyOf(to), to)
    }
  }
  return false
}

function hasTwoCyclesOnOneWord(loop: Loop): boolean {
  return canStep(
    [...loop].map((state) => [state, state]),
    [loop, loop],
    ([a, b], [c, d]) => c === d && (a !== b || (a?.next.get(c as State) ?? 0) > 1),
  )
}

/** Whether one word can go round `early`, lead from it into `late`, and go round `late`. */
function canTrade(early: Loop, late: Loop, reach: Reach): boolean {
  return [...early].some((p) =>
    [...late].some(
      (q) =>
        p.chars & q.chars &&
        reach.get(p)?.has(q) &&
        canStep(
          [[p, p, q]],
          [early, undefined, late],
          (_, [a, b, c]) => a === p && b === q && c === q,
        ),
    ),
  )
}

function longestChain(loops: Loop[], reach: Reach): number {
  const chains = new Map<Loop, number>()
  for (const loop of loops) {
    const [member] = loop
    let chain = 1
    for (const [later, length] of chains) {
      const [laterMember] = later
      if (!reach.get(member as State)?.has(laterMember as State)) continue
      chain = Math.max(chain, length >= chain && canTrade(loop, later, reach) ? length + 1 : length)
    }
    chains.set(loop, chain)
  }
  return Math.max(0, ...chains.values())
}

/**
 * Counts steps on the worst short texts that a beam search finds. This gives the polynomial its
 * constant, and catches ambiguity that needs no loop, as in `(a|a){30}`.
 */
function worstTrial(states: State[]): { length: number; steps: number } {
  const maxLength = Math.min(states.length + 48, 256)
  let beam = [{ ways: new Map([[states[0] as State, 1]]), width: 1, steps: 0 }]
  let steps = 0
  let length = 0
  while (length < maxLength && steps <= MAX_REGEX_STEPS) {
    const best = new Map<string, (typeof beam)[number]>()
    for (const trial of beam) {
      const offered: Ways = new Map()
      for (const [state, ways] of trial.ways) addWays(offered, state.next, ways)
      for (const chars of distinctCharacters(offered)) {
        const ways = new Map([...offered].filter(([state]) => state.chars & chars))
        const width = [...ways.values()].reduce((sum, count) => sum + count)
        const key = [...ways.keys()].map((state) => state.id).join()
        if (width > (best.get(key)?.width ?? 0)) {
          best.set(key, { ways, width, steps: trial.steps + width })
        }
      }
    }
    beam = [...best.values()].sort((a, b) => b.width - a.width).slice(0, TRIAL_WIDTH)
    steps = Math.max(steps, ...beam.map((trial) => trial.steps))
    length++
  }
  return { length, steps }
}

/** Splits the characters that enter these states into sets that no state tells apart. */
function distinctCharacters(ways: Ways): bigint[] {
  const masks = new Set([...ways.keys()].map((state) => state.chars))
  let sets = [[...masks].reduce((all, mask) => all | mask, 0n)]
  for (const mask of masks) sets = sets.flatMap((set) => [set & mask, set & ~mask]).filter(Boolean)
  return sets.filter(Boolean)
}
