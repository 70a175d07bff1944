// What one expression does with an object that it holds. Whatever is not known to be harmless is
// an escape, since code out of sight could then change the object.
import type { CallExpression, MemberExpression, Node } from 'oxc-parser'
import { globalName, isFreeze } from './globals.js'
import { nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import { keyOf } from './references.js'
import { parentsIn } from './syntax-tree.js'

/** The keys that lead from an expression's value to the object. `undefined` may be any key. */
export type Path = (string | undefined)[]

export type Use =
  | 'harmless'
  | 'write'
  /** The object itself is given to a function that the build does not know. */
  | 'argument'
  | 'escape'
  /** It goes on into a larger expression, a variable or a default export. */
  | { node: Node; path: Path }

const WRITERS = /^(Object|Reflect)\.(assign|set\w*|define\w+|deleteProperty)$/
const READERS =
  /^(Object\.(keys|hasOwn|isFrozen)|JSON\.stringify|Array\.isArray|console\..*|structuredClone|String)$/
/** These hand on what an object holds, but not the object. */
const COPIERS = /^(Object\.(values|entries|assign)|Array\.from|Set|Map)$/
const READING_PACKAGES = /^(trieway|hono|valibot|zod)(\/|$)/
const PASSES_ON = /^(Chain|Await|Logical|Sequence|Conditional)Expression$/
const ONLY_LOOKS =
  /^((Binary|Unary)Expression|TemplateLiteral|(Expression|If|ForIn|Switch)Statement|ExportSpecifier)$/

export function useOf(parsed: ParsedModule, node: Node, path: Path): Use {
  const parents = parentsIn(parsed)
  const parent = parents.get(node)
  if (!parent || ONLY_LOOKS.test(parent.type)) return 'harmless'
  const isPromise = node.type === 'ImportExpression' && parent.type !== 'AwaitExpression'
  if (isPromise) return 'escape'
  if (unwrap(parent) === unwrap(node) || PASSES_ON.test(parent.type) || isFreeze(parsed, parent)) {
    return { node: parent, path }
  }
  const outer = parents.get(parent) as Node
  const ifCopied: Use = path.length ? 'escape' : 'harmless'
  switch (parent.type) {
    case 'VariableDeclarator':
    case 'ExportDefaultDeclaration':
      return { node: parent, path }
    case 'ArrayExpression':
      return { node: parent, path: [undefined, ...path] }
    case 'Property':
      // A name in a pattern is being declared, not used.
      if (outer.type !== 'ObjectExpression') return 'harmless'
      return { node: outer, path: [keyOf(parent), ...path] }
    case 'ArrayPattern':
      return 'harmless'
    case 'SpreadElement':
      return path.length && /^(Array|Object)Exp/.test(outer.type) ? { node: outer, path } : ifCopied
    case 'ForOfStatement':
    case 'JSXSpreadAttribute':
      return ifCopied
    case 'MemberExpression':
      return parent.object === node ? memberUse(parsed, parent, path) : 'harmless'
    case 'CallExpression':
    case 'NewExpression':
      return argumentUse(parsed, parent, node, path)
    default:
      return 'escape'
  }
}

function memberUse(parsed: ParsedModule, member: MemberExpression, path: Path): Use {
  const parents = parentsIn(parsed)
  let used: Node = member
  while (unwrap(parents.get(used) as Node) === member) used = parents.get(used) as Node
  const parent = parents.get(used) as Node
  const key = keyOf(member)
  const leadsOn = path.length > 0 && (key === undefined || (path[0] ?? key) === key)

  if (isWritten(used, parent, parents.get(parent))) return path.length ? 'harmless' : 'write'
  if (parent.type !== 'CallExpression' || parent.callee !== used) {
    return leadsOn ? { node: member, path: path.slice(1) } : 'harmless'
  }
  if (!path.length) {
    const changesArray = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/
    return key === undefined || changesArray.test(key) ? 'write' : 'harmless'
  }
  // An array's methods hand its items to callbacks.
  return leadsOn && !/^(join|includes|indexOf)$/.test(key ?? '') ? 'escape' : 'harmless'
}

function isWritten(node: Node, parent: Node, outer: Node | undefined): boolean {
  if (parent.type === 'UnaryExpression') return parent.operator === 'delete'
  if (parent.type === 'Property') return outer?.type === 'ObjectPattern' && parent.value === node
  if (/^(Assignment\w+|For(In|Of)Statement)$/.test(parent.type)) {
    return 'left' in parent && parent.left === node
  }
  return /^(UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type)
}

function argumentUse(
  parsed: ParsedModule,
  call: Pick<CallExpression, 'callee' | 'arguments'>,
  node: Node,
  path: Path,
): Use {
  const callee = unwrap(call.callee)
  const name = globalName(parsed, callee) ?? ''
  if (WRITERS.test(name) && call.arguments[0] === node) return path.length ? 'escape' : 'write'
  if (READERS.test(name) || (COPIERS.test(name) && !path.length)) return 'harmless'
  const isMember = callee.type === 'MemberExpression'
  const from = parsed.imports.get(nameOf(isMember ? callee.object : callee))?.from ?? ''
  if (READING_PACKAGES.test(from) || (isMember && keyOf(callee) === 'json')) return 'harmless'
  return path.length ? 'escape' : 'argument'
}
