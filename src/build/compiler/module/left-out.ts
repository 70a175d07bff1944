// Tells a value that is left out on purpose from one that is meant to be there.
import type { Node } from 'oxc-parser'
import { findChange } from './changes.js'
import { isFunction, nameOf, unwrap } from './parsed-module.js'
import { childrenOf, keyOf } from './references.js'
import { parentsIn, usesOf } from './syntax-tree.js'
import { Evaluation, type Value } from './values.js'

/** Whether a value looks up a name in an object literal or a module that plainly lacks it. */
function isWrongName(value: Value): boolean {
  const node = unwrap(value.node)
  const lookup = node.type === 'ChainExpression' ? node.expression : node
  const key = keyOf(lookup)
  if (lookup.type !== 'MemberExpression' || key === undefined) return false
  const evaluation = new Evaluation()
  const owner = evaluation.follow({ ...value, node: lookup.object })
  if (!owner) return false
  if (owner.node.type === 'Program')
    return !owner.parsed.exports.has(key) && !owner.parsed.stars.length
  const { properties, unread } = evaluation.properties(owner)
  return !unread && !properties.has(key) && !findChange(owner, value.parsed.file)
}

/** A wrong name that a value is, or that one of its conditions chooses. */
export function wrongNameIn(given: Value): Value | undefined {
  const pending = new Map([[given.node, given]])
  for (const each of pending.values()) {
    if (isWrongName(each)) return each
    const value = new Evaluation().followAsFarAs(each)
    const { node, parsed } = value
    const textOf = ({ start, end }: Node): string => parsed.text.slice(start, end)
    // A name that the condition itself asks for is expected to be missing at times.
    const test = node.type === 'ConditionalExpression' ? node.test : 'left' in node && node.left
    for (const outcome of outcomesOf(node)) {
      if (!test || !textOf(test).includes(textOf(outcome)))
        pending.set(outcome, { ...value, node: outcome })
    }
  }
  return undefined
}

/** Whether the source itself says that a value can be nothing, as `isOn && guard` does. */
export function mayBeLeftOut(
  evaluation: Evaluation,
  given: Value,
  seen = new Set<Node>(),
): boolean {
  const start = unwrap(given.node)
  if (seen.has(start)) return false
  seen.add(start)
  const { parsed } = given
  if (start.type === 'Identifier' && start.name === 'undefined') return true
  // A parameter may have the name of a constant.
  if (start.type === 'Identifier' && !usesOf(parsed, start.name).includes(start)) return false

  const value = evaluation.followAsFarAs(given)
  const { node } = value
  const some = (nodes: Node[], owner = value): boolean =>
    nodes.some((each) => mayBeLeftOut(evaluation, { ...owner, node: each }, seen))
  switch (node.type) {
    case 'Literal':
      return !node.value
    case 'UnaryExpression':
      return node.operator === 'void'
    case 'Identifier':
      return node.name === 'undefined' || isSetOnCondition(value) || some(valuesOf(value))
    case 'ChainExpression':
      return !isWrongName(value)
    case 'LogicalExpression':
      return node.operator === '&&' || some([node.right])
    case 'AwaitExpression':
      return some([node.argument])
    case 'CallExpression': {
      const body = bodyCalledBy(evaluation, value)
      return !!body && (endsEmpty(body.node) || some(resultsOf(body.node), body))
    }
    default:
      return some(outcomesOf(node))
  }
}

/** The parts of a value that would hide an `undefined`: conditions, fall-backs and `filter()`. */
export function choicesIn(given: Value): Value[] {
  const found: Value[] = []
  const pending = new Map([[given.node, given]])
  for (const each of pending.values()) {
    const value = new Evaluation().followAsFarAs(each)
    const { node } = value
    const isFilter = node.type === 'CallExpression' && keyOf(node.callee) === 'filter'
    if (isFilter || outcomesOf(node).length) found.push(value)
    for (const item of node.type === 'ArrayExpression' ? node.elements : []) {
      const inner = item?.type === 'SpreadElement' ? item.argument : item
      if (inner) pending.set(inner, { ...value, node: inner })
    }
  }
  return found
}

/** The values that a condition chooses from. */
export function outcomesOf(node: Node): Node[] {
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate]
  if (node.type !== 'LogicalExpression') return []
  return node.operator === '&&' ? [node.right] : [node.left, node.right]
}

function assignmentsTo({ parsed, node }: Value): (Node & { right: Node })[] {
  return usesOf(parsed, nameOf(node)).flatMap((use) => {
    const parent = parentsIn(parsed).get(use)
    return parent?.type === 'AssignmentExpression' && parent.left === use ? [parent] : []
  })
}

/** All that a top-level `let` is given. */
function valuesOf(variable: Value): Node[] {
  const { value, keys } = variable.parsed.bindings.get(nameOf(variable.node)) ?? {}
  return [...(value && !keys ? [value] : []), ...assignmentsTo(variable).map(({ right }) => right)]
}

/** `let guard` and then `if (isOn) guard = ...`. One that a function sets may be set too late. */
function isSetOnCondition(variable: Value): boolean {
  const parents = parentsIn(variable.parsed)
  if (variable.parsed.bindings.get(nameOf(variable.node))?.value) return false
  return assignmentsTo(variable).some((assignment) => {
    const around: Node[] = []
    for (let at = parents.get(assignment); at; at = parents.get(at)) around.push(at)
    return (
      !around.some(isFunction) && around.some((at) => at.type === 'IfStatement' && !at.alternate)
    )
  })
}

/** The body of the project's own function that a value calls. */
export function bodyCalledBy(evaluation: Evaluation, call: Value): Value | undefined {
  if (call.node.type !== 'CallExpression') return undefined
  const callee = evaluation.follow({ ...call, node: call.node.callee })
  return callee && isFunction(callee.node) && 'body' in callee.node
    ? { ...callee, node: callee.node.body as Node }
    : undefined
}

function returnsIn(node: Node): (Node | null)[] {
  if (node.type === 'ReturnStatement') return [node.argument]
  return isFunction(node) ? [] : childrenOf(node).flatMap(returnsIn)
}

export function resultsOf(body: Node): Node[] {
  return body.type === 'BlockStatement' ? returnsIn(body).filter((each) => !!each) : [body]
}

/** Whether a function's body has a bare `return`, or ends in an `if` that alone returns. */
export function endsEmpty(body: Node): boolean {
  if (body.type !== 'BlockStatement') return false
  const last = body.body.at(-1)
  const endsInIf = last?.type === 'IfStatement' && !last.alternate && returnsIn(last).length > 0
  return endsInIf || returnsIn(body).includes(null)
}
