import type { Node } from 'oxc-parser'
import type { Place } from '../../compiler/diagnostics.js'
import { isFunction, type ParsedModule, unwrap } from '../../compiler/module/parsed-module.js'
import { freeReferences, keyOf, nodesIn } from '../../compiler/module/references.js'
import { packageOf } from '../owners.js'
import type { Context } from './graph.js'
import type { Origin, Sources } from './sources.js'

/** One call of `lazy()`, or one of the loaders that a loop calls it with. */
export interface LazyCall {
  /** The module that holds it. */
  id: string
  place: Place
  /** The app that mounts it and the prefix, where the same module calls `route()` with it. */
  host?: Node
  prefix?: string
  /** It is true too where the options cannot be read. */
  hasPaths: boolean
  /** What the loader takes from other modules. It is empty if the loader cannot be read. */
  loads: Origin[]
}

export async function findLazyCalls(context: Context, sources: Sources): Promise<LazyCall[]> {
  const calls: LazyCall[] = []
  for (const id of [...context.getModuleIds()].sort()) {
    if (packageOf(id) && !context.getModuleInfo(id)?.dynamicallyImportedIds.length) continue
    const text = sources.text(id)
    const parsed = text.includes('trieway') && text.includes('lazy') && sources.parse(id)
    if (!parsed) continue
    const read = async (node: Node, loader?: Node): Promise<LazyCall> => ({
      id,
      place: sources.writtenPlaceOf(parsed.placeOf(node)),
      hasPaths: false,
      loads: loader && isFunction(loader) ? await loadsOf(loader, parsed, sources) : [],
    })
    const named = new Set<Node | undefined>()
    let isTableUsed = false
    for (const [callee, call, ...parents] of usesOfLazy(parsed)) {
      const isCalled = call?.type === 'CallExpression' && call.callee === callee
      const [loader, options] = isCalled ? call.arguments.map((node) => valueIn(parsed, node)) : []
      isTableUsed ||= !loader || !isFunction(loader)
      if (!isCalled) continue
      named.add(loader)
      const hasPaths = options !== undefined && mayHavePaths(options)
      calls.push({ ...(await read(call, loader)), ...mountOf(parents, parsed), hasPaths })
    }
    for (const loader of isTableUsed ? loadersInTables(parsed) : []) {
      if (!named.has(loader)) calls.push(await read(loader, loader))
    }
  }
  return calls
}

/** What a function imports: the exports that it names, or else the default one. */
export async function loadsOf(
  loader: Node,
  parsed: ParsedModule,
  sources: Sources,
): Promise<Origin[]> {
  const nodes = nodesIn(loader)
  const keys = nodes.flatMap((node) => keyOf(node) ?? [])
  const wanted = nodes.flatMap((node) =>
    node.type === 'ImportExpression' ? [{ from: textOf(node.source), names: keys }] : [],
  )
  // As in `lazy(() => admin)`, beside an ordinary import.
  const body = loader.type === 'ArrowFunctionExpression' ? unwrap(loader.body) : undefined
  const given = body?.type === 'Identifier' ? parsed.imports.get(body.name) : undefined
  if (given) wanted.push({ from: given.from, names: [given.name] })

  const loads: Origin[] = []
  for (const { from, names } of wanted) {
    const id = from && (await sources.resolve(from, parsed.file))
    if (!id) return []
    const origins = await Promise.all(names.map((name) => sources.originOf(id, name)))
    const named = origins.filter((origin) => origin !== undefined)
    if (named.length) loads.push(...named)
    else loads.push((await sources.originOf(id, 'default')) ?? { id, via: [] })
  }
  return loads
}

/** Each use of `lazy`, followed by the nodes around it. */
function usesOfLazy({ program, imports }: ParsedModule): Node[][] {
  const uses = freeReferences(program, (name) => imports.get(name)?.from === 'trieway')
  return uses.flatMap(({ node, parents }) => {
    const name = imports.get(node.name)?.name
    if (name === 'lazy') return [[node, ...parents]]
    return name === '*' && keyOf(parents[0] as Node) === 'lazy' ? [parents] : []
  })
}

/** Where a loop hands loaders to `lazy`, they are the functions in an object or array that import. */
function loadersInTables({ program }: ParsedModule): Node[] {
  const isLoader = (node: Node | null): node is Node =>
    node?.type === 'ArrowFunctionExpression' &&
    !node.params.length &&
    nodesIn(node).some(({ type }) => type === 'ImportExpression')
  return nodesIn(program)
    .flatMap((node): (Node | null)[] => {
      if (node.type === 'ArrayExpression') return node.elements
      return node.type === 'Property' ? [node.value] : []
    })
    .filter(isLoader)
}

function mountOf(parents: Node[], parsed: ParsedModule): Pick<LazyCall, 'host' | 'prefix'> {
  const parent = parents.find((node) => unwrap(node) === node)
  const name = parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier' && parent.id
  const users = name
    ? freeReferences(parsed.program, (each) => each === name.name).map(({ parents }) => parents[0])
    : [parent]
  for (const user of users) {
    if (user?.type !== 'CallExpression' || user.callee.type !== 'MemberExpression') continue
    if (keyOf(user.callee) !== 'route' || !user.arguments[0]) continue
    return { host: user.callee.object, prefix: textOf(valueIn(parsed, user.arguments[0])) }
  }
  return {}
}

/** Looks through a constant of the module, and through a member of one that is written out. */
function valueIn(parsed: ParsedModule, wrapped: Node): Node {
  const node = unwrap(wrapped)
  if (node.type === 'Identifier') {
    const binding = parsed.bindings.get(node.name)
    return binding?.isConstant && binding.value ? unwrap(binding.value) : node
  }
  if (node.type !== 'MemberExpression' || !keyOf(node)) return node
  const object = valueIn(parsed, node.object)
  if (object.type !== 'ObjectExpression') return node
  const property = object.properties.find((each) => keyOf(each) === keyOf(node))
  return property?.type === 'Property' ? unwrap(property.value) : node
}

function mayHavePaths(options: Node): boolean {
  if (options.type !== 'ObjectExpression') return true
  return options.properties.some((each) => (keyOf(each) ?? 'paths') === 'paths')
}

function textOf(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral' && !node.expressions.length)
    return node.quasis[0]?.value.cooked ?? undefined
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}
