import type { Node } from 'oxc-parser'
import type { Place } from '../../compiler/diagnostics.js'
import { isFunction, type ParsedModule, unwrap } from '../../compiler/module/parsed-module.js'
import { freeReferences, keyOf } from '../../compiler/module/references.js'
import type { Context } from './graph.js'
import { nodesIn, type Origin, type Sources } from './sources.js'

/** One call of `lazy()`. */
export interface LazyCall {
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
    const text = sources.text(id)
    const parsed = text.includes('trieway') && text.includes('lazy') && sources.parse(id)
    if (!parsed) continue
    for (const [call, ...parents] of callsIn(parsed)) {
      if (call?.type !== 'CallExpression') continue
      const [loader, options] = call.arguments.map((node) => valueIn(parsed, node))
      calls.push({
        place: parsed.placeOf(call),
        ...mountOf(parents, parsed),
        hasPaths: options !== undefined && mayHavePaths(options),
        loads: loader && isFunction(loader) ? await loadsOf(loader, parsed, sources) : [],
      })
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

/** Each call of `lazy`, followed by the nodes around it. */
function callsIn({ program, imports }: ParsedModule): Node[][] {
  const uses = freeReferences(program, (name) => imports.get(name)?.from === 'trieway')
  return uses.flatMap(({ node, parents }) => {
    const name = imports.get(node.name)?.name
    const [callee, ...around] = name === '*' ? parents : [node, ...parents]
    const isLazy = (name === '*' ? keyOf(callee as Node) : name) === 'lazy'
    const isCalled = around[0]?.type === 'CallExpression' && around[0].callee === callee
    return isLazy && isCalled ? [around] : []
  })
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
