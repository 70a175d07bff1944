// `Router` checks regexes inside a Worker, where Hono is the only dependency, so this small
// parser stands in for a library. It is only given sources that `new RegExp` has accepted.

export type RegexNode = { source: string } & (
  | { kind: 'char' | 'anchor' | 'backreference' }
  | { kind: 'group' | 'lookaround'; opening: string; alternatives: Alternatives }
  | { kind: 'repeat'; body: RegexNode; min: number; max: number }
)
export type Alternatives = RegexNode[][]

const OPENING = /\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?/y
const ANCHOR = /[$^]|\\[bB]/y
const BACKREFERENCE = /\\(?:[1-9]\d*|k<[^>]+>)/y
const QUANTIFIER = /(?:[*+?]|\{\d+(?:,\d*)?\})\??/y
const CHAR = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0[0-7]{0,2})|\\?./sy
const UNICODE_CHAR =
  /\\[pPu]\{[^}]+\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|[\u{10000}-\u{10ffff}]/uy

export function parseRegex(source: string, flags: string): Alternatives {
  const isUnicode = /[uv]/.test(flags)
  let at = 0

  const take = (token: RegExp): string | undefined => {
    token.lastIndex = at
    const text = token.exec(source)?.[0]
    at += text?.length ?? 0
    return text
  }

  const skipClass = (): void => {
    for (at++; source[at] !== ']'; ) {
      if (source[at] === '[' && flags.includes('v')) skipClass()
      else at += source[at] === '\\' ? 2 : 1
    }
    at++
  }

  const readAtom = (): RegexNode => {
    const start = at
    const opening = take(OPENING)
    if (opening) {
      const alternatives = readAlternatives()
      const kind = /[=!]$/.test(opening) ? 'lookaround' : 'group'
      return { kind, opening, alternatives, source: source.slice(start, ++at) }
    }
    const kind = take(ANCHOR) ? 'anchor' : take(BACKREFERENCE) ? 'backreference' : 'char'
    if (kind === 'char') {
      if (source[at] === '[') skipClass()
      else if (!(isUnicode && take(UNICODE_CHAR))) take(CHAR)
    }
    return { kind, source: source.slice(start, at) }
  }

  const readTerm = (): RegexNode => {
    const body = readAtom()
    const quantifier = take(QUANTIFIER)
    if (!quantifier) return body
    return { kind: 'repeat', body, ...boundsOf(quantifier), source: body.source + quantifier }
  }

  const readAlternatives = (): Alternatives => {
    const terms: RegexNode[] = []
    while (at < source.length && source[at] !== ')' && source[at] !== '|') terms.push(readTerm())
    if (source[at] !== '|') return [terms]
    at++
    return [terms, ...readAlternatives()]
  }

  return readAlternatives()
}

function boundsOf(quantifier: string): { min: number; max: number } {
  const [, min, max = min] = /(\d+)(?:,(\d*))?/.exec(quantifier) ?? []
  if (min) return { min: Number(min), max: max ? Number(max) : Infinity }
  return { min: quantifier[0] === '+' ? 1 : 0, max: quantifier[0] === '?' ? 1 : Infinity }
}

/** Every node, depth first. Lookarounds consume nothing, so they are entered only on request. */
export function* nodesOf(alternatives: Alternatives, inLookarounds = false): Generator<RegexNode> {
  for (const node of alternatives.flat()) {
    yield node
    if (node.kind === 'repeat') {
      if (node.max > 0) yield* nodesOf([[node.body]], inLookarounds)
    } else if (node.kind === 'group' || (node.kind === 'lookaround' && inLookarounds)) {
      yield* nodesOf(node.alternatives, inLookarounds)
    }
  }
}

/** A test for one character, from the source of a `char` node. */
export function charTest(source: string, flags: string): RegExp {
  return new RegExp(`^${source}$`, flags)
}
