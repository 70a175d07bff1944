import { compareRank, LITERAL, MIXED, PLAIN, type Rank, SPANNING } from './rank.js'
import { methodKeysOf, type Variant } from './route.js'

/** A variant, offered for one method. The empty method stands for any. */
export interface Entry<T> {
  method: string
  variant: Variant<T>
}

/**
 * A radix trie of ranks. Segments of equal rank share an edge whatever their constraints, which
 * are tested at the entries. A depth-first walk therefore meets variants in the order of precedence,
 * and meets no node twice.
 */
export interface TrieNode<T> {
  /** Text that the path must hold on the way in. */
  label: string
  /** How many entries lie at or below it by way of its label. */
  weight: number
  /** Variants that end here. */
  ends: Entry<T>[]
  /** Continuations in literal text, by the first code unit of their label. */
  literals: Map<string, TrieNode<T>>
  /** Continuations after any one segment, best rank first. */
  segments: { rank: Rank; minLength: number; node: TrieNode<T> }[]
  /** Variants whose next segment is spanning or catch-all. They match the rest by themselves. */
  tails: Entry<T>[]
}

/** The index of the first segment that the trie leaves to the variant's tail. */
export function tailStart({ ranks }: Variant<unknown>): number {
  const index = ranks.findIndex(({ kind }) => kind >= SPANNING)
  return index < 0 ? ranks.length : index
}

export function buildTrie<T>(rankedVariants: Variant<T>[]): TrieNode<T> {
  const root = createNode<T>('')
  for (const entry of entriesOf(rankedVariants)) {
    const { segments, ranks } = entry.variant
    const tail = tailStart(entry.variant)
    let node = root
    let text = ''
    for (const [i, rank] of ranks.slice(0, tail).entries()) {
      text += '/'
      if (rank.kind === LITERAL) text += (segments[i]?.parts[0] as string | undefined) ?? ''
      else {
        node = afterSegment(afterText(node, text), rank)
        text = ''
      }
    }
    if (tail < ranks.length) afterText(node, `${text}/`).tails.push(entry)
    else afterText(node, text).ends.push(entry)
  }
  return root
}

/** One entry for each variant and method. More exact methods of a shape move ahead of it. */
function entriesOf<T>(rankedVariants: Variant<T>[]): Set<Entry<T>> {
  const entries = rankedVariants.flatMap((variant) =>
    methodKeysOf(variant.route).map((method) => ({ method, variant })),
  )
  const byShape = new Map<string, Entry<T>[]>()
  for (const entry of entries) {
    byShape.set(entry.variant.shape, [...(byShape.get(entry.variant.shape) ?? []), entry])
  }

  const ordered = new Set<Entry<T>>()
  for (const entry of entries) {
    const siblings = byShape.get(entry.variant.shape) ?? []
    if (!entry.method || entry.method === 'GET') {
      for (const sibling of siblings) if (sibling.method === 'HEAD') ordered.add(sibling)
    }
    if (!entry.method) for (const sibling of siblings) if (sibling.method) ordered.add(sibling)
    ordered.add(entry)
  }
  return ordered
}

function createNode<T>(label: string): TrieNode<T> {
  return { label, weight: 0, ends: [], literals: new Map(), segments: [], tails: [] }
}

function afterText<T>(start: TrieNode<T>, text: string): TrieNode<T> {
  let node = start
  for (let at = 0; at < text.length; at += node.label.length) {
    const key = text.charAt(at)
    let child = node.literals.get(key) ?? createNode<T>(text.slice(at))
    let shared = 1
    while (shared < child.label.length && child.label[shared] === text[at + shared]) shared++
    if (shared < child.label.length) {
      const lower = child
      child = createNode(lower.label.slice(0, shared))
      child.weight = lower.weight
      lower.label = lower.label.slice(shared)
      child.literals.set(lower.label.charAt(0), lower)
    }
    node.literals.set(key, child)
    child.weight++
    node = child
  }
  return node
}

function afterSegment<T>({ segments }: TrieNode<T>, rank: Rank): TrieNode<T> {
  let edge = segments.find((other) => compareRank(other.rank, rank) === 0)
  if (!edge) {
    // A regex may match an empty segment, so a constrained edge has no least length.
    const minLength = rank.kind === PLAIN ? 1 : rank.kind === MIXED ? rank.literalChars : 0
    edge = { rank, minLength, node: createNode('') }
    segments.push(edge)
    segments.sort((a, b) => compareRank(a.rank, b.rank))
  }
  return edge.node
}
