import { MAX_OPTIONAL, MAX_PLACEHOLDERS, MAX_SEGMENTS } from '../format/limits.js'
import { escapeText, type Placeholder, parsePattern, type Segment } from '../pattern/parse.js'
import { type CheckedRegex, checkConstraint } from '../pattern/regex.js'
import { RouteError } from '../pattern/route-error.js'

/** A placeholder whose constraint is resolved. The remainder of a `RegExp` route has no name. */
export interface Capture {
  name: string
  regex?: CheckedRegex
  type?: string
}

export interface CheckedSegment {
  written: string
  parts: (string | Capture)[]
  optional?: boolean
}

/** Types given beside the pattern, by placeholder name. */
export type TypeConstraints = ReadonlyMap<string, string>

export function capturesOf(segments: CheckedSegment[]): Capture[] {
  return segments.flatMap(({ parts }) => parts.filter((part) => typeof part !== 'string'))
}

/** Whether the capture takes any text at all, slashes too. */
export function takesAnything({ regex }: Capture): boolean {
  return regex?.source === '.*' || regex?.source === '.+'
}

export function literalSegment(text: string): CheckedSegment {
  return { written: escapeText(text), parts: text ? [text] : [] }
}

/** Parses a pattern, resolves its constraints and refuses what cannot be matched for certain. */
export function checkSegments(
  pattern: string,
  constraints: TypeConstraints,
  knownTypes: readonly string[],
): CheckedSegment[] {
  const refuse = (problem: string, hint: string): never => {
    throw new RouteError(`The pattern ${pattern} ${problem}.`, hint)
  }

  const toCapture = ({ name, regex, type: inlineType }: Placeholder): Capture => {
    if (constraints.has(name) && (regex ?? inlineType)) {
      refuse(`already constrains ${name}`, 'Keep one constraint for it.')
    }
    const type = constraints.get(name) ?? inlineType
    if (type === undefined || type === 'Str') {
      return { name, regex: regex === undefined ? undefined : checkConstraint(regex) }
    }
    if (!knownTypes.includes(type)) {
      refuse(
        `uses the unknown type ${type}`,
        `Use one of ${knownTypes.join(', ')}, or export a schema named ${type} from _types.ts.`,
      )
    }
    return { name, type }
  }

  const toSegment = ({ written, parts: parsed }: Segment): CheckedSegment => {
    const optional = parsed.some((part) => typeof part !== 'string' && part.optional)
    if (optional && parsed.length > 1) {
      refuse(
        `makes only a part of the segment ${written} optional`,
        'Make the placeholder a whole segment, or declare a route for each form.',
      )
    }
    const parts = parsed.map((part) => (typeof part === 'string' ? part : toCapture(part)))
    if (parts.some((part, i) => isUnconstrained(part) && isUnconstrained(parts[i + 1]))) {
      refuse(
        `has two unconstrained placeholders with nothing between them in ${written}`,
        'Put text between them, or constrain one: {a:[0-9]+}{b}.',
      )
    }
    return { written, parts, optional }
  }

  if (/[\p{Cc}\p{Cs}]/u.test(pattern)) {
    throw new RouteError(
      `The pattern ${JSON.stringify(pattern)} holds a control character or half a surrogate pair.`,
      'Remove it. In a JavaScript string, a regex escape such as \\b needs its backslash doubled.',
    )
  }
  const segments = parsePattern(pattern).map(toSegment)
  const names = capturesOf(segments).map(({ name }) => name)
  for (const name of constraints.keys()) {
    if (!names.includes(name)) {
      refuse(
        `has no placeholder ${name} to constrain`,
        names.length ? `Constrain one of ${names.join(', ')}.` : 'Remove the constraint.',
      )
    }
  }
  const counts: [string, number, number][] = [
    ['segments', segments.length, MAX_SEGMENTS],
    ['placeholders', names.length, MAX_PLACEHOLDERS],
    ['optional segments', segments.filter(({ optional }) => optional).length, MAX_OPTIONAL],
  ]
  for (const [what, count, limit] of counts) {
    if (count > limit) refuse(`has ${count} ${what}`, `Use at most ${limit}.`)
  }
  return segments
}

function isUnconstrained(part: string | Capture | undefined): boolean {
  return typeof part === 'object' && !part.type && (!part.regex || takesAnything(part))
}
