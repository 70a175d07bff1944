// What the code of one module in the graph shows.
import { type EcmaScriptModule, type Node, parseSync } from 'oxc-parser'
import { isFunction } from '../../compiler/module/parsed-module.js'
import { childrenOf } from '../../compiler/module/references.js'
import { remember } from '../../compiler/module/remember.js'
import type { GraphNode } from './graph.js'

const records = new WeakMap<GraphNode, EcmaScriptModule>()

export function recordOf(node: GraphNode): EcmaScriptModule {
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

/** Whether the module puts something of its own in place of the global `process`. */
export function replacesProcess({ id, code = '' }: GraphNode): boolean {
  // Cloudflare's plugin adds a virtual module that does, and keeps all that the loader needs.
  return id[0] !== '\0' && /\b(globalThis|self|global)(\.process|\[.process.\])\s*=[^=]/.test(code)
}
