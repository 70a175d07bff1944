// The one walk of a syntax tree, and its scopes. eslint-scope serves `defer`, which gets plain
// JavaScript. It cannot serve here, since it takes a type's name for a use of a value, and knows no
// namespace or parameter property.
import { type Node, visitorKeys } from 'oxc-parser'
import { remember } from './remember.js'

type Identifier = Node & { name: string }

export interface Reference {
  node: Identifier
  /** The nodes around it, the nearest first. */
  parents: Node[]
}

/** What one walk of a tree finds. */
interface TreeIndex {
  /** The parent of each node that can be or hold a value. */
  parents: Map<Node, Node>
  /** The uses of names that are declared outside the tree, or at the top of a module. */
  free: Identifier[]
  /** For each function or block, the uses of each name that it declares. */
  scopes: Map<Node, Uses>
}

type Uses = Map<string, Identifier[]>

const indexes = new WeakMap<Node, TreeIndex>()

const TYPE_KEYS =
  /^(typeAnnotation|typeParameters|typeArguments|superTypeArguments|returnType|implements)$/
const NO_VALUES =
  /^(ImportDeclaration|ExportAllDeclaration|MetaProperty|TS(Interface|TypeAlias)Declaration|TSDeclareFunction)$/

/** The uses, below a node, of names that are declared outside it or at the top of the module. */
export function freeReferences(root: Node, wanted: (name: string) => boolean): Reference[] {
  return indexOf(root)
    .free.filter(({ name }) => wanted(name))
    .map((node) => ({ node, parents: ancestorsIn(root, node) }))
}

/** Every node of a tree that can be or hold a value, in the order of the source. */
export function nodesIn(root: Node): Node[] {
  return [root, ...indexOf(root).parents.keys()].sort((a, b) => a.start - b.start)
}

/** The nodes of a tree around one of them, the nearest first. */
export function ancestorsIn(root: Node, node: Node): Node[] {
  const { parents } = indexOf(root)
  const found: Node[] = []
  for (let at = parents.get(node); at; at = parents.get(at)) found.push(at)
  return found
}

/** Walks a tree once, however many questions are asked about it. */
export function indexOf(root: Node): TreeIndex {
  return remember(indexes, root, () => {
    const index: TreeIndex = { parents: new Map(), free: [], scopes: new Map() }
    // A loop, since a long chain of operators would overflow the stack.
    const pending: [node: Node, nearestFirst: Uses[]][] = [[root, []]]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, outer] = next
      if (node.type === 'Identifier') {
        const uses = outer.find((scope) => scope.has(node.name))?.get(node.name) ?? index.free
        uses.push(node)
      }
      const own: Uses = new Map(declaredIn(node).map(({ name }) => [name, []]))
      if (own.size) index.scopes.set(node, own)
      const inner = own.size ? [own, ...outer] : outer
      for (const child of childrenOf(node).reverse()) {
        index.parents.set(child, node)
        pending.push([child, inner])
      }
    }
    return index
  })
}

/** The children that can hold a use of a value. */
export function childrenOf(node: Node): Node[] {
  if (NO_VALUES.test(node.type) || (node.type === 'ExportNamedDeclaration' && node.source))
    return []
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>
  const isName = (key: string): boolean =>
    key === 'key' || key === 'property'
      ? !fields.computed
      : key === 'label' ||
        key === 'exported' ||
        (key === 'id' && (fields.id as Node)?.type === 'Identifier')
  return (visitorKeys[node.type] ?? [])
    .filter((key) => !TYPE_KEYS.test(key) && !isName(key))
    .flatMap((key) => fields[key] ?? [])
    .filter((child) => child !== null)
}

/** The names that a function, block, loop or catch clause declares for its inside. */
function declaredIn(node: Node): Identifier[] {
  switch (node.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'TSEmptyBodyFunctionExpression':
      return [
        ...node.params.flatMap(boundNames),
        ...(node.type === 'FunctionExpression' && node.id ? [node.id] : []),
        ...(node.body ? hoistedIn(node.body) : []),
      ]
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body.flatMap(boundNames)
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(boundNames))
    case 'CatchClause':
      return node.param ? boundNames(node.param) : []
    case 'ForStatement':
      return node.init?.type === 'VariableDeclaration' ? boundNames(node.init) : []
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type === 'VariableDeclaration' ? boundNames(node.left) : []
    default:
      return []
  }
}

function hoistedIn(node: Node): Identifier[] {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? boundNames(node) : []
  return /Statement$|^SwitchCase$|^CatchClause$/.test(node.type)
    ? childrenOf(node).flatMap(hoistedIn)
    : []
}

/** The identifiers that a declaration or a destructuring pattern binds. */
export function boundNames(node: Node | null): Identifier[] {
  switch (node?.type) {
    case 'Identifier':
      return [node]
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => boundNames(id))
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return boundNames(node.id)
    case 'ObjectPattern':
      return node.properties.flatMap((each) =>
        boundNames(each.type === 'Property' ? each.value : each),
      )
    case 'ArrayPattern':
      return node.elements.flatMap(boundNames)
    case 'AssignmentPattern':
      return boundNames(node.left)
    case 'RestElement':
      return boundNames(node.argument)
    case 'TSParameterProperty':
      return boundNames(node.parameter)
    default:
      return []
  }
}

/** The keys by which a destructuring pattern reaches a name. A default or a rest has none. */
export function keysTo(name: string, pattern: Node | null): string[] | undefined {
  if (pattern?.type === 'Identifier') return pattern.name === name ? [] : undefined
  const slots: [string | undefined, Node | null][] =
    pattern?.type === 'ArrayPattern'
      ? pattern.elements.map((each, index) => [String(index), each])
      : pattern?.type === 'ObjectPattern'
        ? pattern.properties.map((each) => [
            keyOf(each),
            'value' in each ? (each.value ?? null) : null,
          ])
        : []
  for (const [key, inner] of slots) {
    const rest = keysTo(name, inner)
    if (rest && key !== undefined) return [key, ...rest]
  }
  return undefined
}

/** The key of a property or of a member access, where it is written out. */
export function keyOf(node: Node): string | undefined {
  if (node.type !== 'Property' && node.type !== 'MemberExpression') return undefined
  const key = node.type === 'Property' ? node.key : node.property
  if (key.type === 'Literal') return String(key.value)
  return key.type === 'Identifier' && !node.computed ? key.name : undefined
}

/** The constants that a TypeScript namespace exports. */
export function constantsIn(namespace: Node): [name: string, value: Node][] {
  const body = namespace.type === 'TSModuleDeclaration' ? namespace.body : undefined
  return (body?.body ?? []).flatMap((statement) => {
    const declared = statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined
    if (declared?.type !== 'VariableDeclaration' || declared.kind !== 'const') return []
    return declared.declarations.flatMap(({ id, init }): [string, Node][] =>
      id.type === 'Identifier' && init ? [[id.name, init]] : [],
    )
  })
}
