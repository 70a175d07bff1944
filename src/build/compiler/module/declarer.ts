import type { Node } from 'oxc-parser'
import { type Imported, nameOf, type ParsedModule, unwrap } from './parsed-module.js'

/** The methods of each function that declares a route by its name alone. */
export const METHODS_OF: Record<string, string | string[]> = {
  get: 'GET',
  head: 'HEAD',
  post: 'POST',
  put: 'PUT',
  patch: 'PATCH',
  del: 'DELETE',
  options: 'OPTIONS',
  any: [],
  files: 'GET',
}

export function isDeclarerName(name: string): boolean {
  return Object.hasOwn(METHODS_OF, name) || name === 'on' || name === 'base'
}

/** Whether an import is a declaring function, or the namespace that holds them. */
export function givesDeclarers(imported: Imported | undefined): boolean {
  return imported?.from === 'trieway' && (imported.name === '*' || isDeclarerName(imported.name))
}

/** The export of `trieway` that an expression names, and the identifier that it does so by. */
export function triewayExport(
  parsed: ParsedModule,
  callee: Node,
): { name: string; id: Node } | undefined {
  const node = unwrap(callee)
  const isMember = node.type === 'MemberExpression' && !node.computed
  const id = isMember ? unwrap(node.object) : node
  const imported = id.type === 'Identifier' ? parsed.imports.get(id.name) : undefined
  if (imported?.from !== 'trieway' || isMember !== (imported.name === '*')) return undefined
  return { name: isMember ? nameOf(node.property) : imported.name, id }
}

export function isDeclaration(parsed: ParsedModule, node: Node): boolean {
  return (
    node.type === 'CallExpression' && isDeclarerName(triewayExport(parsed, node.callee)?.name ?? '')
  )
}
