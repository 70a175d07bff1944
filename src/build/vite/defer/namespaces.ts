// A bundler keeps only the members that are read from a namespace, such as zod's `z`, as long as the
// namespace itself is never handed on. So an accessor gives a view that has just those members.
import type { Bundler, Graph, GraphNode } from './graph.js'
import type { Binding } from './late-imports.js'
import { recordOf } from './module-facts.js'

/** The members of a namespace that are read. One that is needed as it is has no view of its own. */
export type View = Map<string, View | undefined>

/** Gives nothing for an export that is no namespace, or that is used as a whole. */
export async function viewOf(
  bundler: Bundler,
  graph: Graph,
  node: GraphNode | undefined,
  { name, paths }: Binding,
): Promise<View | undefined> {
  if (paths.some(({ length }) => !length)) return undefined
  const namespace = await namespaceAt(bundler, graph, node, name)
  if (!namespace) return undefined
  const view: View = new Map()
  for (const key of new Set(paths.map(([first]) => first as string).sort())) {
    const below = paths.filter(([first]) => first === key).map((path) => path.slice(1))
    view.set(key, await viewOf(bundler, graph, namespace, { name: key, paths: below }))
  }
  return view
}

/** The ES module whose namespace an export is. */
async function namespaceAt(
  bundler: Bundler,
  graph: Graph,
  node: GraphNode | undefined,
  name: string,
  seen: ReadonlySet<GraphNode> = new Set(),
): Promise<GraphNode | undefined> {
  // Rollup's CommonJS plugin dresses a module up as an ES module, under an id of its own.
  if (!node || seen.has(node) || node.id.includes('?commonjs')) return undefined
  const { hasModuleSyntax, staticExports, staticImports } = recordOf(node)
  if (name === '*') return hasModuleSyntax ? node : undefined
  const follow = async (source: string, imported: string): Promise<GraphNode | undefined> => {
    const target = graph.get((await bundler.resolve(source, node.id))?.id ?? '')
    return namespaceAt(bundler, graph, target, imported, new Set(seen).add(node))
  }

  const exports = staticExports.flatMap(({ entries }) => entries)
  const own = exports.find(
    ({ exportName }) => (exportName.kind === 'Default' ? 'default' : exportName.name) === name,
  )
  if (own?.moduleRequest) return follow(own.moduleRequest.value, own.importName.name ?? '*')
  if (own) {
    const whole = staticImports.find(({ entries }) =>
      entries.some(
        ({ importName, localName }) =>
          importName.kind === 'NamespaceObject' && localName.value === own.localName.name,
      ),
    )
    return whole && follow(whole.moduleRequest.value, '*')
  }
  for (const { moduleRequest, importName } of exports) {
    const isStar = moduleRequest && importName.kind === 'AllButDefault'
    const found = isStar && (await follow(moduleRequest.value, name))
    if (found) return found
  }
  return undefined
}
