// What the code of one module in the graph shows.
import { type EcmaScriptModule, type Node, parseSync } from 'oxc-parser'
import { isFunction } from '../../compiler/module/parsed-module.js'
import { childrenOf } from '../../compiler/module/references.js'
import { remember } from '../../compiler/module/remember.js'
import type { Bundler, Graph, GraphNode } from './graph.js'

const records = new WeakMap<GraphNode, EcmaScriptModule>()

function recordOf(node: GraphNode): EcmaScriptModule {
  return remember(records, node, ({ code = '' }) => parseSync('module.jsx', code).module)
}

export function awaitsAtTopLevel({ code = '' }: GraphNode): boolean {
  if (!/\bawait\b/.test(code)) return false
  const pending: Node[] = [parseSync('module.jsx', code, { sourceType: 'module' }).program]
  for (const node of pending) {
    const awaits =
      node.type === 'AwaitExpression' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using')
    if (awaits) return true
    if (!isFunction(node)) for (const child of childrenOf(node)) pending.push(child)
  }
  return false
}

/** The sources of the imports without names. */
export function bareImportsOf(node: GraphNode): string[] {
  return recordOf(node)
    .staticImports.filter(({ entries }) => !entries.length)
    .map(({ moduleRequest }) => moduleRequest.value)
}

/**
 * Whether an export is the namespace of an ES module, as zod's `z` is. A bundler keeps only the
 * members that are read from such a one, as long as the namespace itself is never handed on.
 */
export async function isNamespace(
  bundler: Bundler,
  graph: Graph,
  node: GraphNode | undefined,
  name: string,
  seen: ReadonlySet<GraphNode> = new Set(),
): Promise<boolean> {
  // Rollup's CommonJS plugin dresses a module up as an ES module, under an id of its own.
  if (!node || seen.has(node) || node.id.includes('?commonjs')) return false
  const { hasModuleSyntax, staticExports, staticImports } = recordOf(node)
  if (name === '*') return hasModuleSyntax
  const follow = async (source: string, imported: string): Promise<boolean> => {
    const target = graph.get((await bundler.resolve(source, node.id))?.id ?? '')
    return isNamespace(bundler, graph, target, imported, new Set(seen).add(node))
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
    return !!whole && follow(whole.moduleRequest.value, '*')
  }
  for (const { moduleRequest, importName } of exports) {
    const isStar = moduleRequest && importName.kind === 'AllButDefault'
    if (isStar && (await follow(moduleRequest.value, name))) return true
  }
  return false
}
