import {
  BASE,
  BRANCH,
  END,
  FIRST_METHODS,
  LAST,
  type PackedTable,
  SEGMENT,
  TAIL,
  TEXT,
  ZERO,
} from '../format/packed-table.js'
import { RouteError } from '../pattern/route-error.js'
import { packVariant } from './pack-variant.js'
import type { Variant } from './route.js'
import type { RouteList } from './route-list.js'
import { buildTrie, type Entry, type TrieNode } from './trie.js'

const MAX_DIGIT = BASE - 1
/** Two digits hold any mask of skipped segments. */
const MIN_WIDTH = 2

/**
 * Packs a route list. `targetOf` gives the JSON value that a match on a variant hands back; `order` is
 * its route's place in the list.
 */
export function packTable<T>(
  list: RouteList<T>,
  targetOf: (variant: Variant<T>, order: number) => unknown,
): PackedTable {
  const variants = list.rankedVariants()
  const top = buildTrie(variants).literals.get('/')
  const methods = [
    ...new Set([...FIRST_METHODS, ...variants.flatMap(({ route }) => route.methods)]),
  ]
  if (methods.length > BASE) {
    throw new RouteError(
      `The routes use ${methods.length - 1} methods.`,
      `Use at most ${MAX_DIGIT}.`,
    )
  }

  const records = new Map<string, number>()
  const recordIndex = (value: unknown): number => {
    const json = JSON.stringify(value)
    if (!records.has(json)) records.set(json, records.size)
    return records.get(json) as number
  }
  const orders = new Map(list.routes.map((route, order) => [route, order]))
  const numbers = new Map(
    variants.map((variant) => {
      const order = orders.get(variant.route) as number
      const { record, mask } = packVariant(variant, order)
      return [variant, [recordIndex(record), recordIndex(targetOf(variant, order)), mask]]
    }),
  )

  // No number exceeds the length of its string. Start from a width that is likely to do.
  const texts = [...records.keys()]
  for (let width = Math.max(MIN_WIDTH, widthOf(variants.length * 10)); ; width++) {
    const packEntry = ({ method, variant }: Entry<T>): string =>
      digit(methods.indexOf(method)) + packNumbers(numbers.get(variant) as number[], width)
    const trie = top ? packNode(top, 1, width, packEntry) : digit(END | LAST) + digit(0)
    const packed = packRecords(texts, width)
    if (widthOf(Math.max(trie.length, packed.length)) <= width) {
      return { width, methods, trie, records: packed }
    }
  }
}

/** `known` is how much of the label is matched before the node is entered. */
function packNode<T>(
  node: TrieNode<T>,
  known: number,
  width: number,
  packEntry: (entry: Entry<T>) => string,
): string {
  const { ends, segments, tails } = node
  // The matcher scans these in turn, so the child with the most routes goes first.
  const children = [...node.literals.values()].sort((a, b) => b.weight - a.weight)
  const text = chunksOf(node.label.slice(known).split(''), MAX_DIGIT - TEXT)
    .map((chars) => digit(TEXT + chars.length) + chars.join(''))
    .join('')
  const [only] = children
  if (only && children.length === 1 && !segments.length && !tails.length) {
    return text + packEntries(END, ends, packEntry, false) + packNode(only, 0, width, packEntry)
  }

  // Instructions are written back to front, so that each distance is known when it is needed.
  let code = packEntries(TAIL, tails, packEntry, true)
  for (const { minLength, node: next } of segments.toReversed()) {
    const child = packNode(next, 0, width, packEntry)
    const head = digit(code ? SEGMENT : SEGMENT | LAST) + digit(Math.min(minLength, MAX_DIGIT))
    code = head + (code ? packNumbers([child.length], width) : '') + child + code
  }
  for (const group of chunksOf(children, MAX_DIGIT).reverse()) {
    const head = digit(code ? BRANCH : BRANCH | LAST) + digit(group.length)
    const distances = group.map((child, i) => {
      const distance = (group.length - i - 1) * width + code.length
      code += packNode(child, 1, width, packEntry)
      return distance
    })
    code = head + group.map(({ label }) => label[0]).join('') + packNumbers(distances, width) + code
  }
  return text + packEntries(END, ends, packEntry, !code) + code
}

function packEntries<T>(
  opcode: number,
  entries: Entry<T>[],
  packEntry: (entry: Entry<T>) => string,
  closesNode: boolean,
): string {
  return chunksOf(entries, MAX_DIGIT)
    .map((chunk, i, chunks) => {
      const last = closesNode && i === chunks.length - 1 ? LAST : 0
      return digit(opcode | last) + digit(chunk.length) + chunk.map(packEntry).join('')
    })
    .join('')
}

function packRecords(texts: string[], width: number): string {
  const offsets = [(texts.length + 1) * width]
  for (const text of texts) offsets.push((offsets.at(-1) as number) + text.length)
  return packNumbers(offsets, width) + texts.join('')
}

function packNumbers(values: number[], width: number): string {
  let text = ''
  for (const value of values) {
    for (let place = width - 1; place >= 0; place--) {
      text += digit(Math.floor(value / BASE ** place) % BASE)
    }
  }
  return text
}

function digit(value: number): string {
  return String.fromCharCode(ZERO + value)
}

function widthOf(value: number): number {
  return value < BASE ? 1 : 1 + widthOf(value / BASE)
}

function chunksOf<T>(items: T[], size: number): T[][] {
  const chunks: T[][] = []
  for (let at = 0; at < items.length; at += size) chunks.push(items.slice(at, at + size))
  return chunks
}
