// Declarations written as another router would have them, with the call that Trieway needs.
import type { CallExpression, Node } from 'oxc-parser'
import { RouteError } from '../../../routing/pattern/route-error.js'
import type { Constants } from './constants.js'
import { isDeclaration, triewayExport } from './declarer.js'
import { isFunction, type ParsedModule, unwrap } from './parsed-module.js'
import { keyOf, type Reference } from './references.js'

/** The source of a node, or a word that stands for it where it would make a hint unreadable. */
function shown(constants: Constants, node: Node, standIn: string): string {
  const text = constants.textOf(node)
  return text.length > 60 || /[\r\n]/.test(text) ? standIn : text
}

/** A call up to its handler: `get('/x', `. */
function opening(constants: Constants, call: CallExpression, leading: Node[]): string {
  const typeArguments = call.typeArguments ? constants.textOf(call.typeArguments) : ''
  const args = leading.map((node) => `${constants.textOf(node)}, `).join('')
  return `${constants.textOf(call.callee)}${typeArguments}(${args}`
}

/** The error for `get(pattern, middleware, handler)`. `rest` is what follows the pattern. */
export function middlewareAsArguments(
  constants: Constants,
  call: CallExpression,
  rest: Node[],
): RouteError {
  const leading = call.arguments.slice(0, -rest.length)
  const options = rest.find((node) => constants.definition(node)?.node.type === 'ObjectExpression')
  const functions = rest.filter((node) => node !== options)
  const handler = shown(constants, functions.at(-1) as Node, 'handler')
  const use = functions.slice(0, -1).map((node) => {
    const isList = constants.definition(node)?.node.type === 'ArrayExpression'
    return `${isList ? '...' : ''}${shown(constants, node, 'middleware')}`
  })
  const others = options ? `...${shown(constants, options, 'options')}, ` : ''
  return new RouteError(
    'A route takes one handler, and middleware goes in the option use: [middleware].',
    `Write ${opening(constants, call, leading)}${handler}, { ${others}use: [${use.join(', ')}] }).`,
  )
}

/** The declaration inside a call such as `withAuth(get(...))`. */
export function wrappedCall(parsed: ParsedModule, start: Node): CallExpression | undefined {
  const node = unwrap(start)
  if (node.type !== 'CallExpression') return undefined
  for (const argument of node.arguments.map(unwrap)) {
    const found = isDeclaration(parsed, argument) ? argument : wrappedCall(parsed, argument)
    if (found) return found as CallExpression
  }
  return undefined
}

/** The error for a declaring function whose call is the argument of another. */
export function wrappedDeclaration(
  parsed: ParsedModule,
  constants: Constants,
  { parents }: Reference,
): RouteError | undefined {
  const at = parents.findIndex(({ type }) => type !== 'MemberExpression')
  const call = parents[at]
  const outer = parents.slice(at + 1).find((node) => unwrap(node) !== call)
  if (call?.type !== 'CallExpression' || outer?.type !== 'CallExpression') return undefined
  const collects = /^(push|unshift|concat)$/.test(keyOf(outer.callee) ?? '')
  if (collects || wrappedCall(parsed, outer) !== call) return undefined
  const index = triewayExport(parsed, call.callee)?.name === 'on' ? 2 : 1
  const [handler, options] = call.arguments.slice(index)
  if (!handler) return undefined

  const wrapper = shown(constants, outer.callee, 'wrapper')
  const head = opening(constants, call, call.arguments.slice(0, index))
  const inner = shown(constants, handler, 'handler')
  const wrapped = outer.arguments.map((node) =>
    unwrap(node) === call ? inner : shown(constants, node, 'argument'),
  )
  const tail = options ? shown(constants, options, 'options') : ''
  return new RouteError(
    `${wrapper}() wraps a declaration, and the build cannot see what comes out of it.`,
    `If it wraps a handler, write ${head}${wrapper}(${wrapped.join(', ')})${tail && `, ${tail}`}). If it is middleware, write ${head}${inner}, { ${tail && `...${tail}, `}use: [${wrapper}] }).`,
  )
}

export function isHandler(constants: Constants, node: Node): boolean {
  const definition = constants.definition(node)
  return !!definition && isFunction(definition.node)
}
