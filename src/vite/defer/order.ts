// A module that both start-up and a late import need goes into a shared file, and a file's imports
// run before its own code. So that module would overtake all that stays in the entry, such as a
// polyfill or a guard. A bundler keeps modules apart that different entries need, which is the remedy.
import { remember } from '../../compiler/module/remember.js'
import { closureOf, type GraphNode } from './graph.js'
import type { Manifests } from './owners.js'

/**
 * Gives the checkpoints: lists of the modules with side effects that have run at some point of
 * start-up. With an entry of its own, each list lies in files that run before what follows it.
 * Where a circle leaves no such point, the imports that would change the order leave `waiting`.
 */
export function keepOrder(
  entry: GraphNode,
  waiting: Set<GraphNode>,
  manifests: Manifests,
): GraphNode[][] {
  const loadedWith = (start: GraphNode): GraphNode[] =>
    closureOf(start, ({ imports }) => imports.filter((each) => !waiting.has(each)))
  /** For each module, the late imports and the targets of `import()` that need it. */
  const sharers = new Map<GraphNode, GraphNode[]>()
  /** The late imports that have brought each of those about. */
  const causes = new Map<GraphNode, GraphNode[]>()
  // To the bundler, an import() that another entry leads to may come without start-up before it.
  const share = (root: GraphNode, cause: GraphNode[]): void => {
    if (causes.has(root)) return
    causes.set(root, cause)
    for (const node of loadedWith(root)) {
      remember(sharers, node, () => []).push(root)
      for (const each of node.dynamicImports) share(each, cause)
    }
  }
  for (const late of waiting) share(late, [late])

  const checkpoints: GraphNode[][] = []
  const ran: GraphNode[] = []
  let sinceCheckpoint: GraphNode[] = []
  for (const node of loadedWith(entry).filter(({ candidate }) => !candidate)) {
    const own = sharers.get(node) ?? []
    const hasEffects = manifests.mayHaveSideEffects(node.id)
    if (own.length && sinceCheckpoint.some((each) => !isSame(sharers.get(each), own))) {
      const cause = own.flatMap((root) => causes.get(root) ?? [])
      const loaded = new Set(sinceCheckpoint.flatMap(loadedWith))
      if (hasEffects && loaded.has(node)) {
        for (const late of cause) waiting.delete(late)
        return keepOrder(entry, waiting, manifests)
      }
      checkpoints.push([...ran])
      sinceCheckpoint = []
      for (const root of [...loaded].flatMap((each) => each.dynamicImports)) share(root, cause)
    }
    if (!hasEffects) continue
    ran.push(node)
    sinceCheckpoint.push(node)
  }
  return checkpoints
}

function isSame(a: GraphNode[] | undefined, b: GraphNode[]): boolean {
  return a?.length === b.length && a.every((each, i) => each === b[i])
}
