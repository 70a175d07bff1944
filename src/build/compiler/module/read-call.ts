import type { CallExpression, Node } from 'oxc-parser'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { normaliseMethods } from '../../../routing/table/route.js'
import type { Declared } from '../../../runtime/declare/fingerprint.js'
import { checkAsWritten } from '../read/foreign-patterns.js'
import type { Row } from '../read/row.js'
import { Constants } from './constants.js'
import { METHODS_OF } from './declarer.js'
import { readHandlerArgs } from './handler-args.js'
import { nameOf, unwrap } from './parsed-module.js'
import { readOptions } from './read-options.js'
import { computed, isData, type Reading } from './reading.js'
import { isHandler, middlewareAsArguments } from './rewrites.js'

export interface ReadCall {
  /** One for each pattern. */
  rows: Omit<Row, 'place' | 'base'>[]
  /** What the Worker will see once the module has run. */
  declared: Declared
  /** Whether the handler or an option has to be loaded from this module. */
  needsModule: boolean
}

/** Reads one call of `get`, `on`, `files` or their kin. Throws a `RouteError`. */
export function readCall(reading: Reading, name: string, call: CallExpression): ReadCall {
  const { constants } = reading
  const args = [...call.arguments]
  const methodsNode = name === 'on' ? args.shift() : undefined
  const [patternNode, ...rest] = args
  const [targetNode, optionsNode] = rest
  if (patternNode?.type !== 'SpreadElement' && takesMiddleware(constants, rest)) {
    throw middlewareAsArguments(constants, call, rest)
  }
  if (!patternNode || !targetNode || rest[2] || args.some(({ type }) => type === 'SpreadElement')) {
    const lead = name === 'on' ? 'methods, pattern' : name === 'files' ? 'folder' : 'pattern'
    const isBare = name !== 'on' && patternNode && !targetNode && isHandler(constants, patternNode)
    throw new RouteError(
      `The arguments of ${name}() cannot be read.`,
      isBare
        ? `Write ${name}('/', handler). The pattern / stands for the module's own path.`
        : `Write ${name}(${lead}, handler, options), with any middleware in the option use.`,
    )
  }

  const isFiles = name === 'files'
  const methods = methodsNode ? readMethods(reading, methodsNode) : (METHODS_OF[name] ?? [])
  const patterns = isFiles
    ? [readString(reading, 'folder', patternNode)]
    : readPatterns(reading, patternNode)
  const target = constants.string(targetNode)
  if (target === undefined && (constants.change || !canBeFunction(reading, targetNode))) {
    throw computed(reading, 'target', targetNode)
  }
  const { names, hasOthers, ...options } = readOptions(reading, optionsNode)
  const stated = isFiles
    ? []
    : readStatedPatterns(reading, call.typeArguments?.params[0], patterns.length)
  const handlerArgs = readHandlerArgs(reading.parsed, targetNode)
  const shared = {
    ...options,
    handlerArgs,
    handlerFile: constants.definition(targetNode)?.parsed.file,
    methods: normaliseMethods(methods),
    isFiles,
    target,
    options: names,
  }
  return {
    rows: patterns.map((pattern, i) => ({ ...shared, pattern, statedPattern: stated[i] })),
    declared: { methods, pattern: patterns, target, options: { access: options.access } },
    needsModule: target === undefined || hasOthers,
  }
}

/** Whether the arguments after the pattern end in a handler, as they do in Hono and Express. */
function takesMiddleware(constants: Constants, rest: Node[]): boolean {
  const isValue = (node: Node): boolean => {
    const definition = constants.definition(node)
    return !!definition && isData(definition.node)
  }
  const [first, second] = rest
  if (!first || !second || second.type === 'SpreadElement') return false
  if (rest.length > 2) return rest.filter((node) => !isValue(node)).length > 1
  return isHandler(constants, second) || (first.type === 'SpreadElement' && !isValue(second))
}

function readString(reading: Reading, what: string, node: Node): string {
  const text = reading.constants.string(node)
  if (text === undefined) throw computed(reading, what, node)
  return text
}

/** The items of a list, or the one value. */
function itemsOf(reading: Reading, what: string, node: Node): Node[] {
  const items = reading.constants.array(node)
  if (reading.constants.change) throw computed(reading, what, node)
  return items ?? [node]
}

function readMethods(reading: Reading, node: Node): string[] {
  const names = itemsOf(reading, 'method', node).map((each) => readString(reading, 'method', each))
  if (!names.length) throw new RouteError('on() is given no method.', 'Name one, or use any().')
  return names
}

function readPatterns(reading: Reading, node: Node): (string | RegExp)[] {
  const patterns = itemsOf(reading, 'pattern', node).map((each) => {
    const pattern = reading.constants.pattern(each)
    if (pattern === undefined) throw computed(reading, 'pattern', each)
    checkAsWritten(pattern, reading.parsed.file)
    return pattern
  })
  if (!patterns.length) throw new RouteError('The list of patterns is empty.', 'Give at least one.')
  return patterns
}

/** False for what is plainly data, such as a target that is put together at run time. */
function canBeFunction({ parsed }: Reading, start: Node): boolean {
  // A reader of its own: what holds a handler is free to change.
  const constants = new Constants(parsed)
  const node = constants.resolve(start)
  const isPlainData = (each: Node): boolean => isData(constants.definition(each)?.node ?? each)
  if (node.type === 'ConditionalExpression')
    return ![node.consequent, node.alternate].some(isPlainData)
  const variable = parsed.bindings.get(nameOf(node))?.value
  return !isPlainData(node) && !(variable && /Literal$/.test(unwrap(variable).type))
}

/** The full patterns that a type argument states: one, or a union with one for each pattern. */
function readStatedPatterns(
  reading: Reading,
  type: Node | undefined,
  count: number,
): (string | undefined)[] {
  if (!type) return []
  const types = type.type === 'TSUnionType' ? type.types : [type]
  if (types.length === count) return types.map((each) => readStatedPattern(reading, each))
  throw new RouteError(
    `The type argument ${reading.constants.excerpt(type)} cannot be checked against the route's pattern.`,
    count > 1
      ? 'Write the full patterns as a union of string literals, in the order of the list.'
      : 'Write the full pattern as a string literal.',
  )
}

function readStatedPattern(reading: Reading, type: Node): string | undefined {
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
