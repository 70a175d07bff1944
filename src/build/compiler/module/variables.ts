// What a variable is given, whether it is the module's or a function's own.
import type { Node } from 'oxc-parser'
import { isFunction, nameOf, unwrap } from './parsed-module.js'
import { boundNames, freeReferences, keysTo } from './references.js'
import { ancestorsOf, parentsIn, usesOf } from './syntax-tree.js'
import type { Value } from './values.js'

export interface Variable {
  /** Its initialiser, and all that is assigned to it. `keys` lead to a part that it destructures. */
  given: { node: Node; keys: string[] }[]
  /** `let guard` and then `if (isOn) guard = ...`. One that a function sets may be set too late. */
  isSetOnCondition: boolean
}

interface Declared {
  value: Node | undefined
  keys?: string[]
  scope: Node
  uses: Node[]
}

/** Whether a value is, or is looked up in, a function's parameter or variable. */
export function isLocal({ node: start, parsed }: Value): boolean {
  let node = unwrap(start)
  if (node.type === 'ChainExpression') node = node.expression
  while (node.type === 'MemberExpression') node = unwrap(node.object)
  if (node.type !== 'Identifier' || usesOf(parsed, node.name).includes(node)) return false
  const { name } = node
  return ancestorsOf(parsed, node).some(
    (around) =>
      isFunction(around) &&
      !freeReferences(around, (each) => each === name).some((free) => free.node === node),
  )
}

/** The variable that an identifier names. A parameter, an import or a global gives nothing. */
export function variableOf(identifier: Value): Variable | undefined {
  const { parsed } = identifier
  const declared = isLocal(identifier) ? declaredInBlock(identifier) : declaredAtTop(identifier)
  if (!declared) return undefined
  const { value, keys = [], scope, uses } = declared
  const assignments = uses.flatMap((use) => {
    const parent = parentsIn(parsed).get(use)
    return parent?.type === 'AssignmentExpression' && parent.left === use ? [parent] : []
  })
  const isConditional = (assignment: Node): boolean => {
    const all = ancestorsOf(parsed, assignment)
    const around = all.slice(0, all.indexOf(scope))
    return (
      !around.some(isFunction) && around.some((at) => at.type === 'IfStatement' && !at.alternate)
    )
  }
  return {
    given: [
      ...(value ? [{ node: value, keys }] : []),
      ...assignments.map(({ right }) => ({ node: right, keys: [] })),
    ],
    isSetOnCondition: !value && assignments.some(isConditional),
  }
}

function declaredAtTop({ node, parsed }: Value): Declared | undefined {
  const binding = parsed.bindings.get(nameOf(node))
  return binding && { ...binding, scope: parsed.program, uses: usesOf(parsed, nameOf(node)) }
}

function declaredInBlock({ node, parsed }: Value): Declared | undefined {
  const name = nameOf(node)
  const binds = (pattern: Node): boolean => boundNames(pattern).some((each) => each.name === name)
  for (const scope of ancestorsOf(parsed, node)) {
    if (isFunction(scope) && 'params' in scope && scope.params.some(binds)) return undefined
    if (scope.type !== 'BlockStatement') continue
    const declarator = scope.body
      .flatMap((each) => (each.type === 'VariableDeclaration' ? each.declarations : []))
      .find(({ id }) => binds(id))
    if (!declarator) continue
    const keys = keysTo(name, declarator.id)
    const references = scope.body.flatMap((each) => freeReferences(each, (free) => free === name))
    const uses = references.map((each) => each.node)
    return keys && { value: declarator.init ?? undefined, keys, scope, uses }
  }
  return undefined
}
