// Pieces of patterns in the syntax of other routers, and how each is written here.
import { RouteError } from '../../../routing/pattern/route-error.js'
import { checkSegments } from '../../../routing/table/segments.js'

export interface Respelling {
  written: string
  meant: string
}

type Rule = [piece: RegExp, respell: (groups: string[], typeNames: string[]) => string | undefined]

const NAME = String.raw`([\p{L}_][\p{L}\p{N}_]*)`
/** The inside of brackets, which may hold escapes, classes and one more level of the same. */
const inside = (open: string, close: string): string => {
  const plain = String.raw`\\.|\[(?:\\.|[^\]\\])*\]|[^\\[${open}${close}]`
  return `(?:${plain}|[${open}](?:${plain})*[${close}])+`
}
const BRACES = String.raw`\{(${inside('{', '}')})\}`
const PARENTHESES = String.raw`\((${inside('(', ')')})\)`

const anywhere = (source: string): RegExp => new RegExp(source, 'uy')
const wholeSegment = (source: string): RegExp => anywhere(`(?<=/)(?:${source})(?=/|$)`)
const placeholder = (name = '', optional = '', regex = ''): string =>
  `{${name}${optional}${regex && `:${regex}`}}`
const typed = ([name, optional, type = '']: string[], typeNames: string[]): string | undefined => {
  const known = typeNames.find((each) => each.toLowerCase() === type.toLowerCase())
  // A lower-case word is as likely to be a regex, unless it is another router's name for a type.
  const isType = known === type || /^(int|uuid|slug)$/.test(type)
  return known && isType ? `{${name}${optional}=${known}}` : undefined
}

const RULES: Rule[] = [
  // Express 4
  [
    anywhere(String.raw`:${NAME}${PARENTHESES}(\??)`),
    ([name, regex = '', optional]) =>
      // OData writes its keys and arguments in parentheses.
      /[=']|^[{:]|^\w*$/.test(regex.replace(/\(\?[=:]/g, ''))
        ? undefined
        : placeholder(name, optional, regex === '*' ? '.*' : regex),
  ],
  [
    wholeSegment(`:${NAME}([+*])`),
    ([name, count]) => placeholder(name, count === '*' ? '?' : '', '.+'),
  ],
  [wholeSegment(String.raw`\(\.\*\)|\*\*`), () => '*'],
  // Express 5, and Nitro
  [
    anywhere(String.raw`\{/([:*])${NAME}\}`),
    ([kind, name]) => `/${placeholder(name, '?', kind === '*' ? '.+' : '')}`,
  ],
  [wholeSegment(String.raw`\{\*${NAME}\}`), ([name]) => placeholder(name, '', '.*')],
  [wholeSegment(String.raw`(?:\*|\*\*:)${NAME}`), ([name]) => placeholder(name, '', '.+')],
  // Hono, where a name may hold a hyphen
  [
    wholeSegment(String.raw`:(\w+(?:-\w+)+)(?:${BRACES})?(\??)`),
    ([name, regex, optional]) => placeholder(name, optional, regex),
  ],
  // File names
  [
    wholeSegment(String.raw`\[(\[?)(\.{3})?(\w+(?:=\w+)?)\]\]?`),
    ([double, rest, name]) => placeholder(name, double && '?', rest && '.+'),
  ],
  // Slips
  [wholeSegment(String.raw`\{([\w-]+)(\??):(\w+)\}`), typed],
  [wholeSegment(String.raw`:(\w+)(\??)=(\w+)`), typed],
  [
    wholeSegment(String.raw`\{(\w+\??):/\^?((?:\\.|[^/\\])+?)\$?/\}`),
    ([name, regex]) => placeholder(name, '', regex),
  ],
]
const OWN_SYNTAX = anywhere(String.raw`${BRACES}|\\?[^]`)

/** The pieces of a pattern that most likely stand for something else. */
export function respellings(pattern: string, typeNames: string[]): Respelling[] {
  const found: Respelling[] = []
  if (!/[(*[]|\{\/|:[^/]*[-+=/{}]/.test(pattern)) return found
  for (let at = 0; at < pattern.length; ) {
    const read = (piece: RegExp): string[] => {
      piece.lastIndex = at
      return Array.from(piece.exec(pattern) ?? [], (group) => group ?? '')
    }
    const [next] = RULES.flatMap(([piece, respell]): Respelling | [] => {
      const [written, ...groups] = read(piece)
      const meant = written && respell(groups, typeNames)
      return written && meant ? { written, meant } : []
    })
    if (next) found.push(next)
    at += (next?.written ?? read(OWN_SYNTAX)[0] ?? ' ').length
  }
  return found
}

/** Throws for a broken pattern where the build has better advice than the parser's own. */
export function checkAsWritten(pattern: string | RegExp, file: string): void {
  if (typeof pattern !== 'string' || !/[:{}*\\]/.test(pattern)) return
  const error = syntaxErrorIn(pattern)
  if (!error) return
  const mended = respellings(pattern, []).reduce(
    (text, { written, meant }) => text.replace(written, () => meant),
    pattern,
  )
  if (!syntaxErrorIn(mended)) {
    throw new RouteError(
      `The pattern ${pattern} is in the syntax of another router.`,
      `Write ${asWrittenIn(file, mended)}.`,
    )
  }
  const offersBackslash = error.hint.includes('\\') && !error.hint.includes('JavaScript string')
  if (offersBackslash && !isRouteFile(file)) {
    throw new RouteError(error.problem, error.hint.replaceAll('\\', '\\\\'))
  }
}

/** Types are checked later, so any name will do for one. */
function syntaxErrorIn(pattern: string): RouteError | undefined {
  try {
    checkSegments(pattern, new Map(), pattern.match(/(?<==)[\p{L}\p{N}_$]+/gu) ?? [])
    return undefined
  } catch (error) {
    if (error instanceof RouteError) return error
    throw error
  }
}

function isRouteFile(file: string): boolean {
  return /\.routes$/i.test(file)
}

/** A pattern as it has to be typed: in a row of a `.routes` file, or inside a JavaScript string. */
export function asWrittenIn(file: string, pattern: string): string {
  return isRouteFile(file) ? pattern.replace(/(?<!\\) /g, '\\ ') : pattern.replace(/[\\']/g, '\\$&')
}
