import type { Node } from 'oxc-parser'
import { nameOf } from './parsed-module.js'
import { boundNames, constantsIn, keyOf } from './references.js'
import { remember } from './remember.js'

const members = new WeakMap<Node, Map<string, Node>>()

/** A member of an object literal, an enum or a TypeScript namespace that nothing after it can replace. */
export function memberOf(owner: Node, key: string): Node | undefined {
  return remember(members, owner, (node) => {
    const found = new Map(constantsIn(node))
    for (const { id, initializer } of node.type === 'TSEnumDeclaration' ? node.body.members : []) {
      if (initializer) found.set(nameOf(id), initializer)
    }
    for (const each of node.type === 'ObjectExpression' ? node.properties : []) {
      const name = keyOf(each)
      if (each.type === 'Property' && name !== undefined && name !== '__proto__')
        found.set(name, each.value)
      else found.clear()
    }
    return found
  }).get(key)
}

/** The names that an enum or a TypeScript namespace declares for its inside. */
export function namesIn(node: Node): string[] {
  if (node.type === 'TSEnumDeclaration') return node.body.members.map(({ id }) => nameOf(id))
  const statements = node.type === 'TSModuleDeclaration' ? (node.body?.body ?? []) : []
  return statements
    .flatMap((each) => boundNames(each.type === 'ExportNamedDeclaration' ? each.declaration : each))
    .map(nameOf)
}
