import { CharSet, DFA, JS, NFA, Words } from 'refa'
import type { CheckedRegex } from '../../../routing/pattern/regex.js'
import {
  type Alternatives,
  charTest,
  parseRegex,
  type RegexNode,
} from '../../../routing/pattern/regex-syntax.js'
import type { Variant } from '../../../routing/table/route.js'
import type { Capture, CheckedSegment } from '../../../routing/table/segments.js'

// Sets of paths as automata over UTF-16 code units. An encoded slash is left out of account, and
// `pathsWithEncodedSlash` makes up for that.

/** Whether a set has to hold every path of a route, or only paths that are sure to be its. */
export type Bound = 'atLeast' | 'atMost'

const OPTIONS = { maxCharacter: 0xffff }
const MAX_NODES = 5000
const SEGMENT = '[^/]+'
const UUID = '[\\da-fA-F]{8}(-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}'
const SLUG = '[a-z\\d]+(-[a-z\\d]+)*'

/** For each built-in type, a regex that matches no more than it, and one that matches no less. */
const BUILT_IN: Record<string, Record<Bound, string>> = {
  Int: { atMost: '-?0*\\d{1,15}', atLeast: '-?0*\\d{1,16}' },
  Num: { atMost: '-?0*\\d{1,20}(\\.\\d+)?', atLeast: '-?\\d+(\\.\\d+)?' },
  Slug: { atMost: SLUG, atLeast: SLUG },
  Uuid: { atMost: UUID, atLeast: UUID },
}

/** Runs work on automata. It gives nothing if the automata grow too large. */
export function ifFeasible<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

export function languageOf(segments: CheckedSegment[], bound: Bound, customTypes: string[]): NFA {
  const language = NFA.emptyWord(OPTIONS)
  for (const part of segments.flatMap(withSlash)) {
    language.append(
      typeof part === 'string'
        ? NFA.fromWords([Words.fromStringToUTF16(part)], OPTIONS)
        : captureLanguage(part, bound, customTypes),
    )
  }
  return language
}

/** A segment's parts after its slash. The remainder of a `RegExp` route holds its own. */
function withSlash({ parts }: CheckedSegment): CheckedSegment['parts'] {
  return typeof parts[0] === 'object' && !parts[0].name ? parts : ['/', ...parts]
}

function captureLanguage({ regex, type }: Capture, bound: Bound, customTypes: string[]): NFA {
  if (regex) return regexLanguage(regex, bound)
  if (type && customTypes.includes(type) && bound === 'atMost') return NFA.empty(OPTIONS)
  const builtIn = type && !customTypes.includes(type) ? BUILT_IN[type] : undefined
  return regexLanguage({ source: builtIn?.[bound] ?? SEGMENT, flags: '' }, bound)
}

export function regexLanguage(
  { source, flags }: Pick<CheckedRegex, 'source' | 'flags'>,
  bound: Bound,
): NFA {
  const trimmed = source.replace(/^\^|(?<!\\)\$$/g, '')
  const literal = {
    source: toRegular(parseRegex(trimmed, flags), flags, bound),
    flags: flags.replace(/[uv]/, ''),
  }
  const { expression } = JS.Parser.fromLiteral(literal).parse()
  return NFA.fromRegex(expression, OPTIONS, {}, new NFA.LimitedNodeFactory(MAX_NODES))
}

/** Replaces what an automaton over code units cannot say, erring towards the bound. */
function toRegular(alternatives: Alternatives, flags: string, bound: Bound): string {
  const orNothing = (wider: string): string => (bound === 'atLeast' ? `(?:${wider})` : '[]')
  const write = (node: RegexNode): string => {
    switch (node.kind) {
      case 'group':
        return `(?:${toRegular(node.alternatives, flags, bound)})`
      case 'repeat':
        return write(node.body) + node.source.slice(node.body.source.length)
      case 'backreference':
        return orNothing('[^]*')
      case 'char': {
        if (!/[uv]/.test(flags) || !/\\[pPuq]\{|[\ud800-\udfff]|--|&&|.\[/.test(node.source))
          return node.source
        const test = charTest(node.source, flags)
        const ascii = Array.from({ length: 128 }, (_, code) => code)
          .filter((code) => test.test(String.fromCharCode(code)))
          .map((code) => `\\x${code.toString(16).padStart(2, '0')}`)
        return `(?:[${ascii.join('')}]|${orNothing('[^\\0-\\x7f]{1,2}')})`
      }
      default:
        return orNothing('')
    }
  }
  return alternatives.map((terms) => terms.map(write).join('')).join('|')
}

export function without(language: NFA, removed: NFA): NFA {
  const rest = DFA.fromFA(removed, new DFA.LimitedNodeFactory(MAX_NODES))
  rest.complement()
  return NFA.fromIntersection(language, rest, new NFA.LimitedNodeFactory(MAX_NODES))
}

/** One of the shortest members, or nothing if there is none. */
export function sampleOf(language: NFA): string | undefined {
  if (language.isEmpty) return undefined
  const rare = CharSet.fromCharacters(OPTIONS.maxCharacter, Words.fromStringToUTF16('~'))
  for (const sets of language.wordSets()) {
    return Words.fromUTF16ToString(
      Words.pickMostReadableWord(sets.map((set) => (set.isSupersetOf(rare) ? rare : set))),
    )
  }
  return undefined
}

/** Makes a path that a variant accepts, without building an automaton for the whole of it. */
export function createSampler(
  customTypes: string[],
): (variant: Variant<unknown>) => string | undefined {
  const samples = new Map<string, string | undefined>()
  const sample = (capture: Capture): string | undefined => {
    if (!capture.regex && !capture.type) return '~'
    const key = JSON.stringify([capture.regex, capture.type])
    if (!samples.has(key)) {
      samples.set(
        key,
        ifFeasible(() => sampleOf(captureLanguage(capture, 'atLeast', customTypes))),
      )
    }
    return samples.get(key)
  }
  return ({ segments }) => {
    const pieces = segments
      .flatMap(withSlash)
      .map((part) => (typeof part === 'string' ? part : sample(part)))
    return pieces.includes(undefined) ? undefined : pieces.join('')
  }
}

/** Encoded paths that a variant may accept, with %2F in one of its values or in all of them. */
export function pathsWithEncodedSlash(
  { segments }: Variant<unknown>,
  customTypes: string[],
): string[] {
  const slashed = regexLanguage({ source: '.*/.*', flags: 's' }, 'atMost')
  const choices = segments.flatMap(withSlash).map((part): [plain: string, slashed?: string] => {
    if (typeof part === 'string') return [encodePath(part)]
    const language = captureLanguage(part, 'atLeast', customTypes)
    const plain = encodePath(sampleOf(language) ?? '')
    // A RegExp route sees the escape itself.
    if (!part.name) return [plain, plain.replaceAll('~', '%2F')]
    const takesAny = !part.regex && (!part.type || customTypes.includes(part.type))
    const text = takesAny ? '~/~' : sampleOf(NFA.fromIntersection(language, slashed))
    return [plain, text && encodeURIComponent(text)]
  })
  const pathWith = (only?: number): string =>
    choices.map(([plain, slashed = plain], i) => ((only ?? i) === i ? slashed : plain)).join('')
  return [pathWith(), ...[...choices.keys()].map(pathWith)].filter((path) => path.includes('%2F'))
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/')
}
