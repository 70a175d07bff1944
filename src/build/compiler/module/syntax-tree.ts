// Indexes of a module's syntax tree. Most modules never need them, so each is made on first use.
import type { Node } from 'oxc-parser'
import type { ParsedModule } from './parsed-module.js'
import { childrenOf, freeReferences } from './references.js'
import { remember } from './remember.js'

const parents = new WeakMap<ParsedModule, Map<Node, Node>>()
const references = new WeakMap<ParsedModule, Map<string, Node[]>>()

/** The parent of each node that can be or hold a value. */
export function parentsIn(parsed: ParsedModule): Map<Node, Node> {
  return remember(parents, parsed, ({ program }) => {
    const found = new Map<Node, Node>(program.body.map((statement) => [statement, program]))
    for (const node of found.keys()) for (const child of childrenOf(node)) found.set(child, node)
    return found
  })
}

/** The nodes around a node, the nearest first. */
export function ancestorsOf(parsed: ParsedModule, node: Node): Node[] {
  const parents = parentsIn(parsed)
  const found: Node[] = []
  for (let at = parents.get(node); at; at = parents.get(at)) found.push(at)
  return found
}

/** The uses of a top-level name, among them its place in an `export { }`. */
export function usesOf(parsed: ParsedModule, name: string): Node[] {
  const byName = remember(references, parsed, ({ program }) => {
    const found = new Map<string, Node[]>()
    for (const { node } of freeReferences(program, (each) => parsed.hasName(each))) {
      remember(found, node.name, () => []).push(node)
    }
    return found
  })
  return byName.get(name) ?? []
}
