// What a condition chooses from, and what one of the project's own functions returns.
import type { Node } from 'oxc-parser'
import { isFunction } from './parsed-module.js'
import { childrenOf } from './references.js'
import type { Evaluation, Value } from './values.js'
import { isLocal } from './variables.js'

export interface Results {
  values: Value[]
  /** Whether the function can also end without a value. */
  mayEndEmpty: boolean
}

export function outcomesOf(node: Node): Node[] {
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate]
  if (node.type !== 'LogicalExpression') return []
  return node.operator === '&&' ? [node.right] : [node.left, node.right]
}

/** Nothing, unless the value is a call of a function whose source the build can read. */
export function resultsOf(evaluation: Evaluation, call: Value): Results | undefined {
  if (call.node.type !== 'CallExpression') return undefined
  const callee = evaluation.follow({ ...call, node: call.node.callee })
  if (!callee || !isFunction(callee.node) || !('body' in callee.node)) return undefined
  const body = callee.node.body as Node
  const isBlock = body.type === 'BlockStatement'
  const returned = isBlock ? returnsIn(body) : [body]
  const last = isBlock && body.body.at(-1)
  return {
    values: returned.flatMap((node) => (node ? { ...callee, node } : [])),
    mayEndEmpty: returned.includes(null) || (!!last && mayReturnOrNot({ ...callee, node: last })),
  }
}

function returnsIn(node: Node): (Node | null)[] {
  if (node.type === 'ReturnStatement') return [node.argument]
  return isFunction(node) ? [] : childrenOf(node).flatMap(returnsIn)
}

function mayReturnOrNot(statement: Value): boolean {
  const { node } = statement
  if (node.type === 'IfStatement') return !node.alternate && returnsIn(node).length > 0
  // A switch over an argument looks up a name, and one that it lacks is a mistake.
  return (
    node.type === 'SwitchStatement' &&
    node.cases.every(({ test }) => test) &&
    !isLocal({ ...statement, node: node.discriminant })
  )
}
