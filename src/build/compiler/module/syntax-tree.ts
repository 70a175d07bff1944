// Questions about a module's syntax tree: what stands around a node, and where a name is used.
import type { Node, VariableDeclarator } from 'oxc-parser'
import type { ParsedModule } from './parsed-module.js'
import { ancestorsIn, boundNames, indexOf } from './references.js'
import { remember } from './remember.js'

const topLevelUses = new WeakMap<ParsedModule, Map<string, Node[]>>()

/** The parent of each node that can be or hold a value. */
export function parentsIn({ program }: ParsedModule): Map<Node, Node> {
  return indexOf(program).parents
}

/** The nodes around a node, the nearest first. */
export function ancestorsOf({ program }: ParsedModule, node: Node): Node[] {
  return ancestorsIn(program, node)
}

/** The function or block that declares a name, as seen from a node. Nothing at the top level. */
export function scopeOf(parsed: ParsedModule, name: string, from: Node): Node | undefined {
  const { scopes } = indexOf(parsed.program)
  return ancestorsOf(parsed, from).find((around) => scopes.get(around)?.has(name))
}

/** The uses of a scope's name, or else of a top-level one, with its place in an `export { }`. */
export function usesOf(parsed: ParsedModule, name: string, scope?: Node): Node[] {
  const { scopes, free } = indexOf(parsed.program)
  if (scope) return scopes.get(scope)?.get(name) ?? []
  const byName = remember(topLevelUses, parsed, () => {
    const found = new Map<string, Node[]>()
    for (const use of free) remember(found, use.name, () => []).push(use)
    return found
  })
  return byName.get(name) ?? []
}

/** The `const` or `let` by which a block declares a name. */
export function declaratorOf(name: string, scope: Node): VariableDeclarator | undefined {
  return (scope.type === 'BlockStatement' ? scope.body : [])
    .flatMap((each) => (each.type === 'VariableDeclaration' ? each.declarations : []))
    .find(({ id }) => boundNames(id).some((bound) => bound.name === name))
}
