import type { CallExpression, Node } from 'oxc-parser'
import type { Declared } from '../../declare/fingerprint.js'
import type { Access } from '../../declare/types.js'
import { RouteError } from '../../pattern/route-error.js'
import { normaliseMethods } from '../../table/route.js'
import type { Row } from '../read/row.js'
import { Constants } from './constants.js'
import { METHODS_OF } from './declarer.js'
import type { Modules } from './modules.js'
import { isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'

export interface Reading {
  parsed: ParsedModule
  constants: Constants
  modules: Modules
}

export interface ReadCall {
  row: Omit<Row, 'place' | 'base'>
  /** What the dispatcher will see once the module has run. */
  declared: Declared
  /** Whether the handler or an option has to be loaded from this module. */
  needsModule: boolean
}

const OPTIONS = 'access use query json form header cookie summary description tags responses'.split(
  ' ',
)
const BE_CONSTANT = 'Write a literal, or a const of this file that holds one.'

/** Reads one call of `get`, `on`, `files` or their kin. Throws a `RouteError`. */
export function readCall(reading: Reading, name: string, call: CallExpression): ReadCall {
  const { constants } = reading
  const args = [...call.arguments]
  const methodsNode = name === 'on' ? args.shift() : undefined
  const [patternNode, targetNode, optionsNode, extra] = args
  if (!patternNode || !targetNode || extra || args.some(({ type }) => type === 'SpreadElement')) {
    const lead = name === 'on' ? 'methods, pattern' : name === 'files' ? 'folder' : 'pattern'
    throw new RouteError(
      `The arguments of ${name}() cannot be read.`,
      `Write ${name}(${lead}, handler, options), with any middleware in the option use.`,
    )
  }

  const isFiles = name === 'files'
  const methods = methodsNode ? readMethods(reading, methodsNode) : (METHODS_OF[name] ?? [])
  const pattern = isFiles ? constants.string(patternNode) : constants.pattern(patternNode)
  if (pattern === undefined) throw computed(reading, isFiles ? 'folder' : 'pattern', patternNode)
  const target = constants.string(targetNode)
  if (target === undefined && !canBeFunction(reading, targetNode)) {
    throw computed(reading, 'target', targetNode)
  }
  const { access, hasOthers } = readOptions(reading, optionsNode)
  const statedPattern = isFiles
    ? undefined
    : readStatedPattern(reading, call.typeArguments?.params[0])
  return {
    row: { methods: normaliseMethods(methods), pattern, isFiles, statedPattern, target, access },
    declared: { methods, pattern, target, options: { access } },
    needsModule: target === undefined || hasOthers,
  }
}

export function computed({ constants }: Reading, what: string, node: Node): RouteError {
  return new RouteError(
    `The ${what} ${constants.excerpt(node)} is computed, and the build does not run modules.`,
    BE_CONSTANT,
  )
}

function readMethods(reading: Reading, start: Node): string[] {
  const node = reading.constants.resolve(start)
  const names = (node.type === 'ArrayExpression' ? node.elements : [node]).map((each) => {
    const name = each ? reading.constants.string(each) : undefined
    if (name === undefined) throw computed(reading, 'method', each ?? start)
    return name
  })
  if (!names.length) throw new RouteError('on() is given no method.', 'Name one, or use any().')
  return names
}

function readOptions(
  reading: Reading,
  node: Node | undefined,
): { access?: Access; hasOthers: boolean } {
  if (!node) return { hasOthers: false }
  const { constants } = reading
  if (isFunction(constants.resolve(node))) {
    throw new RouteError(
      'A route takes one handler.',
      'Write its middleware as an option: (pattern, handler, { use: [middleware] }).',
    )
  }
  const { properties, unread } = constants.object(node)
  const accessNode = properties.get('access')
  if (unread && !accessNode) {
    throw new RouteError(
      `${constants.excerpt(unread)} cannot be read, and could hide access.`,
      `Write the options out, or end them with access: 'public' or access: 'private'.`,
    )
  }
  const unknown = [...properties.keys()].find((key) => !OPTIONS.includes(key))
  if (unknown !== undefined) {
    throw new RouteError(`A route has no option ${unknown}.`, `Use ${OPTIONS.join(', ')}.`)
  }
  if (properties.has('json') && properties.has('form')) {
    throw new RouteError('No body can be both json and form.', 'Keep one of the two.')
  }
  const access = accessNode && constants.string(accessNode)
  if (accessNode && access === undefined) throw computed(reading, 'access', accessNode)
  if (access !== undefined && access !== 'public' && access !== 'private') {
    throw new RouteError(`The access '${access}' is unknown.`, `Write 'public' or 'private'.`)
  }
  return { access, hasOthers: !!unread || properties.size > Number(!!accessNode) }
}

/** False for what is plainly data, such as a target that is put together or imported. */
function canBeFunction({ parsed, modules }: Reading, start: Node): boolean {
  // A reader of its own: what holds a handler is free to change.
  const constants = new Constants(parsed)
  const node = constants.resolve(start)
  let value: Node | undefined = node
  if (node.type === 'MemberExpression' && !node.computed) {
    value = constants.object(node.object).properties.get(nameOf(node.property))
  } else if (node.type === 'Identifier') {
    const imported = parsed.imports.get(node.name)
    const from = imported && modules.follow(parsed, imported.from)
    const definition = from && modules.definitionOf(from, imported.name)
    const binding = parsed.bindings.get(node.name)?.value
    if (typeof definition === 'object') value = definition.node
    else value = binding && /Literal$/.test(unwrap(binding).type) ? binding : undefined
  } else if (node.type === 'ConditionalExpression') {
    return [node.consequent, node.alternate].every((each) => !isData(constants.resolve(each)))
  }
  return !value || !isData(unwrap(value))
}

export function isData({ type }: Node): boolean {
  return /Literal$|^(Array|Object|Binary|Unary|TaggedTemplate)Expression$|^Class/.test(type)
}

function readStatedPattern(reading: Reading, type: Node | undefined): string | undefined {
  if (!type) return undefined
  const { parsed, constants } = reading
  if (type.type === 'TSLiteralType') return constants.string(type.literal)
  if (type.type === 'TSTypeQuery') return constants.string(type.exprName)
  const name = constants.textOf(type)
  if (name === 'RegExp') return undefined
  for (const statement of parsed.program.body) {
    const alias = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (alias?.type === 'TSTypeAliasDeclaration' && alias.id.name === name) {
      if (alias.typeAnnotation.type === 'TSLiteralType')
        return constants.string(alias.typeAnnotation.literal)
    }
  }
  throw new RouteError(
    `The type argument ${name} cannot be checked against the route's pattern.`,
    'Write the full pattern as a string literal.',
  )
}
