// A module that both start-up and a late import need goes into a shared file, and a file's imports
// run before its own code. So that module would overtake all that stays in the entry, such as a
// polyfill. A bundler keeps modules apart that different entries need, which gives the remedy.
import { closureOf, type GraphNode } from './graph.js'
import type { Manifests } from './owners.js'

/**
 * Lists of the modules with side effects that have run at some point of start-up. With an entry of
 * its own, each list lies in files that run before what follows it.
 */
export function checkpointsOf(
  entry: GraphNode,
  waiting: ReadonlySet<GraphNode>,
  manifests: Manifests,
): GraphNode[][] {
  const importsOf = ({ imports }: GraphNode): GraphNode[] =>
    imports.filter((each) => !waiting.has(each))
  const sharers = new Map<GraphNode, string>()
  for (const late of waiting) {
    for (const node of closureOf(late, importsOf))
      sharers.set(node, (sharers.get(node) ?? '') + late.id)
  }

  const checkpoints: GraphNode[][] = []
  const ran: GraphNode[] = []
  /** Who shares each module that has run since the last checkpoint. */
  const open = new Set<string | undefined>()
  for (const node of closureOf(entry, importsOf)) {
    if (node.candidate) continue
    const own = sharers.get(node)
    if (own && [...open].some((other) => other !== own)) {
      checkpoints.push([...ran])
      open.clear()
    }
    if (!manifests.mayHaveSideEffects(node.id)) continue
    ran.push(node)
    open.add(own)
  }
  return checkpoints
}
