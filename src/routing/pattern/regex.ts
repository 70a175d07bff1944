import { safeLength } from './regex-cost.js'
import { charTest, nodesOf, parseRegex } from './regex-syntax.js'
import { RouteError } from './route-error.js'

/** A regex that is known to compile and to have a bounded cost. */
export interface CheckedRegex {
  source: string
  flags: string
  matchesSlash: boolean
  /** Whether it has a lazy quantifier, such as `+?`. */
  isLazy: boolean
  /** Set when the cost is polynomial: longer text is answered with 414. */
  maxLength?: number
}

/** A regex that cannot test this many characters in time counts as exponential. */
const MIN_SAFE_LENGTH = 32
const MAX_CACHED = 1000

const cache = new Map<string, CheckedRegex>()

/** Checks the regex of a placeholder. It is read as Unicode wherever its syntax allows that. */
export function checkConstraint(source: string): CheckedRegex {
  const isUnicode = /\\[pPu]\{/.test(source) || !syntaxError(source, 'su')
  return checkRegex(source, isUnicode ? 'su' : 's')
}

export function checkRegex(source: string, flags: string, shown = source): CheckedRegex {
  const key = `${flags}/${source}`
  const known = cache.get(key)
  if (known) return known

  assertSyntax(source, flags)
  const regex = parseRegex(source, flags)
  // A group such as (?i:...) folds case for its own part; assume it for the whole.
  const foldsCase = /\(\?[ms]*i/.test(source) && !flags.includes('i')
  const length = safeLength(regex, foldsCase ? `${flags}i` : flags)
  if (length === undefined) {
    throw new RouteError(
      `The regex ${shown} is too large to check for backtracking.`,
      'Use a named type that checks the text in code.',
    )
  }
  if (length < MIN_SAFE_LENGTH) {
    throw new RouteError(
      `The regex ${shown} can take exponential time to backtrack.`,
      'Leave one way to match any text: write a+ for (a+)+, and \\w+(-\\w+)* for (\\w+-?)+.',
    )
  }
  const matchesSlash = [...nodesOf(regex)].some(
    (node) => node.kind === 'char' && charTest(node.source, flags).test('/'),
  )
  const isLazy = [...nodesOf(regex)].some(
    (node) =>
      node.kind === 'repeat' &&
      node.min < node.max &&
      /.\?$/.test(node.source.slice(node.body.source.length)),
  )
  const checked = {
    source,
    flags,
    matchesSlash,
    isLazy,
    maxLength: length < Infinity ? length : undefined,
  }
  if (cache.size === MAX_CACHED) cache.clear()
  cache.set(key, checked)
  return checked
}

export function assertSyntax(source: string, flags: string): void {
  const reason = syntaxError(source, flags)
  if (reason) {
    throw new RouteError(
      `The regex ${source} is broken: ${reason}.`,
      'Write it as a JavaScript regex, with \\ before a bracket that is text.',
    )
  }
}

function syntaxError(source: string, flags: string): string | undefined {
  try {
    new RegExp(source, flags)
    return undefined
  } catch (error) {
    return (error as Error).message.split(': ').at(-1)?.toLowerCase()
  }
}
