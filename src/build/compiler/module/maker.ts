import type { Node } from 'oxc-parser'
import { Constants } from './constants.js'
import { nameOf, type ParsedModule } from './parsed-module.js'

/** What a chain of calls starts from: `new Hono` for `new Hono().get(...)`. */
export function makerOf(parsed: ParsedModule, start: Node): string {
  const constants = new Constants(parsed)
  const seen = new Set<Node>()
  let node = constants.resolve(start)
  while (
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    !seen.has(node)
  ) {
    seen.add(node)
    node = constants.resolve(node.callee.object)
  }
  if (node.type === 'NewExpression') return `new ${nameOf(node.callee)}`
  return node.type === 'CallExpression' ? nameOf(node.callee) : ''
}
