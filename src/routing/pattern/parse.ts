import { RouteError } from './route-error.js'

export interface Placeholder {
  name: string
  regex?: string
  type?: string
  optional?: boolean
}

export interface Segment {
  /** The segment as it was written. */
  written: string
  parts: (string | Placeholder)[]
}

const COLON_NAME = /^:([\p{L}_][\p{L}\p{M}\p{N}_]*)/u
const BRACED = /^(\*|[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$-]*)(\?)?(?::(.+)|=([\p{L}\p{N}_$]+))?$/su

/** Splits a pattern into segments of text and placeholders. This is syntax only. */
export function parsePattern(pattern: string): Segment[] {
  const refuse = (problem: string, hint: string): never => {
    throw new RouteError(`The pattern ${pattern} ${problem}.`, hint)
  }
  if (pattern[0] !== '/') refuse('does not start with a slash', `Write /${pattern}.`)

  const segments: Segment[] = []
  let parts: Segment['parts'] = []
  let start = 1
  let at = 1

  const addText = (text: string): void => {
    if (typeof parts.at(-1) === 'string') parts.push(parts.pop() + text)
    else parts.push(text)
  }

  const readBraces = (): string => {
    const open = at
    let inClass = false
    for (let depth = 0; at < pattern.length; at++) {
      const char = pattern[at]
      if (char === '\\') at++
      else if (inClass || char === '[') inClass = char !== ']'
      else if (char === '{') depth++
      else if (char === '}' && --depth === 0) return pattern.slice(open + 1, at++)
    }
    return refuse(`never closes the ${inClass ? '[' : '{'}`, 'Close it, or put \\ before it.')
  }

  const readBraced = (): Placeholder => {
    const body = readBraces()
    const [, name, optional, regex, type] = BRACED.exec(body) ?? []
    return name
      ? { name, regex, type, optional: !!optional }
      : refuse(
          `has a malformed placeholder {${body}}`,
          'Write {name}, {name?}, {name=Type} or {name:regex}.',
        )
  }

  const readColon = (name: string): Placeholder => {
    if (/[\p{L}\p{N}]$/u.test(pattern.slice(start, at))) {
      refuse(
        `has :${name} straight after a letter or digit, which is ambiguous`,
        `Write {${name}} for a placeholder, or \\:${name} for text.`,
      )
    }
    at += name.length + 1
    const regex = pattern[at] === '{' ? readBraces() : undefined
    if (regex === '') refuse(`has an empty regex for :${name}`, `Write :${name}.`)
    const optional = pattern[at] === '?'
    if (optional) at++
    return { name, regex, optional }
  }

  while (at <= pattern.length) {
    const char = pattern[at] ?? '/'
    const name = char === ':' && pattern[at - 1] !== '}' && COLON_NAME.exec(pattern.slice(at))?.[1]
    if (name) parts.push(readColon(name))
    else if (char === '{') parts.push(readBraced())
    else if (char === '/') {
      segments.push({ written: pattern.slice(start, at), parts })
      parts = []
      start = ++at
    } else if (char === '*') {
      parts.push({ name: '*', regex: '.*' })
      at++
    } else {
      if (char === '}') refuse('has a } that closes nothing', 'Remove it, or write \\}.')
      const text = pattern[char === '\\' ? ++at : at] ?? ''
      if (text === '?' || text === '#') {
        refuse(
          `has ${text} as text, but a path ends before ${text}`,
          'Write {name?} for an optional segment, and read a query with the query option.',
        )
      }
      if (char === '\\' && /^[\p{L}\p{N}/]?$/u.test(text)) {
        refuse(
          `has a stray \\${text}`,
          'Separate segments with /, and put a regex in {name:regex}.',
        )
      }
      addText(text)
      at++
    }
  }
  return segments
}

/** Writes text so that `parsePattern` reads it back as text. */
export function escapeText(text: string): string {
  return text.replace(/[\\{}*]|:(?=[\p{L}_])/gu, '\\$&')
}
