// What a variable is given, whether it is the module's or a function's own.
import type { Node } from 'oxc-parser'
import { type Binding, isFunction, nameOf, unwrap } from './parsed-module.js'
import { keysTo } from './references.js'
import { ancestorsOf, declaratorOf, parentsIn, scopeOf, usesOf } from './syntax-tree.js'
import type { Value } from './values.js'

export interface Variable {
  /** Its initialiser, and all that is assigned to it. `keys` lead to a part that it destructures. */
  given: { node: Node; keys: string[] }[]
  /** `let guard` and then `if (isOn) guard = ...`. One that a function sets may be set too late. */
  isSetOnCondition: boolean
}

/** Whether a value is, or is looked up in, a function's parameter or variable. */
export function isLocal({ node: start, parsed }: Value): boolean {
  let node = unwrap(start)
  if (node.type === 'ChainExpression') node = node.expression
  while (node.type === 'MemberExpression') node = unwrap(node.object)
  const scope = node.type === 'Identifier' && scopeOf(parsed, node.name, node)
  return !!scope && [scope, ...ancestorsOf(parsed, scope)].some(isFunction)
}

/** The variable that an identifier names. A parameter, an import or a global gives nothing. */
export function variableOf({ node, parsed }: Value): Variable | undefined {
  const name = nameOf(node)
  const scope = scopeOf(parsed, name, node)
  const declared = scope ? declaredIn(scope, name) : parsed.bindings.get(name)
  if (!declared) return undefined
  const { value, keys = [] } = declared
  const assignments = usesOf(parsed, name, scope).flatMap((use) => {
    const parent = parentsIn(parsed).get(use)
    return parent?.type === 'AssignmentExpression' && parent.left === use ? [parent] : []
  })
  const isConditional = (assignment: Node): boolean => {
    const all = ancestorsOf(parsed, assignment)
    const around = all.slice(0, all.indexOf(scope ?? parsed.program))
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

function declaredIn(scope: Node, name: string): Pick<Binding, 'value' | 'keys'> | undefined {
  const declarator = declaratorOf(name, scope)
  const keys = declarator && keysTo(name, declarator.id)
  return keys && { value: declarator.init ?? undefined, keys }
}
