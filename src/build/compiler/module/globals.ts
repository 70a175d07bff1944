import type { Node } from 'oxc-parser'
import type { ParsedModule } from './parsed-module.js'
import { keyOf } from './references.js'

/** A name such as `Object.keys`, unless the module has given its first word another meaning. */
export function globalName(parsed: ParsedModule, node: Node): string | undefined {
  const isMember = node.type === 'MemberExpression'
  const head = isMember ? node.object : node
  if (head.type !== 'Identifier') return undefined
  if (parsed.hasName(head.name)) return undefined
  return isMember ? `${head.name}.${keyOf(node)}` : head.name
}

export function isFreeze(parsed: ParsedModule, node: Node): boolean {
  return node.type === 'CallExpression' && globalName(parsed, node.callee) === 'Object.freeze'
}
