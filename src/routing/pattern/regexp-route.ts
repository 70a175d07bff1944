import { type CheckedRegex, checkRegex } from './regex.js'
import { nodesOf, parseRegex, type RegexNode } from './regex-syntax.js'

export interface RegExpRoute {
  /** The leading whole segments of plain text, which go into the trie. */
  literals: string[]
  /** What must match the rest of the path, from its slash on. */
  remainder?: CheckedRegex
  groupNames: string[]
}

/** Splits a `RegExp` route into its literal segments and its remainder. */
export function splitRegExp(regexp: RegExp): RegExpRoute {
  // The match is whole and stateless, and `.` matches line breaks, whatever the flags said.
  const flags = `${regexp.flags.replace(/[^iuv]/g, '')}s`
  const parsed = parseRegex(regexp.source, flags)
  const groupNames = [...nodesOf(parsed, true)].flatMap((node) =>
    node.kind === 'group' && node.opening.endsWith('>') ? [node.opening.slice(3, -1)] : [],
  )
  const alternatives = parsed.map(fromSlash)

  const literals: string[] = []
  const [only] = alternatives
  while (only && alternatives.length === 1 && !flags.includes('i') && textOf(only[0]) === '/') {
    let end = 1
    while (end < only.length && textOf(only[end]) !== '/') end++
    const chars = only.slice(1, end).map(textOf)
    if (chars.includes(undefined)) break
    literals.push(chars.join(''))
    only.splice(0, end)
  }

  const source = alternatives.map((terms) => terms.map(sourceOf).join('')).join('|')
  return {
    literals,
    remainder: source ? checkRegex(source, flags, String(regexp)) : undefined,
    groupNames: [...new Set(groupNames)],
  }
}

/** Drops the optional anchors, and adds the optional leading slash where it is missing. */
function fromSlash(terms: RegexNode[]): RegexNode[] {
  const inner = terms.slice(
    terms[0]?.source === '^' ? 1 : 0,
    terms.at(-1)?.source === '$' ? -1 : undefined,
  )
  return startsWithSlash(inner) ? inner : [{ kind: 'char', source: '\\/' }, ...inner]
}

function startsWithSlash(terms: RegexNode[]): boolean {
  const first = terms.find((node) => node.kind !== 'anchor')
  if (first?.kind === 'repeat') return startsWithSlash([first.body])
  if (first?.kind === 'group' || first?.kind === 'lookaround') {
    return first.alternatives.some(startsWithSlash)
  }
  return textOf(first) === '/'
}

/** The character that a node stands for, if it is plain text. `%` starts an escape here. */
function textOf(node: RegexNode | undefined): string | undefined {
  if (node?.kind !== 'char') return undefined
  const [, plain, escaped] = /^(?:([^.[\\%\0])|\\([^\w%\0]))$/u.exec(node.source) ?? []
  return plain ?? escaped
}

/** A `^` inside a group must still hold after the slash that `fromSlash` added. */
function sourceOf(node: RegexNode): string {
  if (node.kind === 'repeat')
    return sourceOf(node.body) + node.source.slice(node.body.source.length)
  if (node.kind === 'group' || node.kind === 'lookaround') {
    const inner = node.alternatives.map((terms) => terms.map(sourceOf).join(''))
    return `${node.opening}${inner.join('|')})`
  }
  return node.source === '^' ? '(?<=^\\/?)' : node.source
}
