import { packageOf } from '../owners.js'
import { type Candidate, type Graph, type GraphNode, readGraph } from './graph.js'
import { keepOrder, type Order } from './order.js'
import { findHeld, type Rules } from './waiting.js'

/** What becomes of one build's candidates. */
export interface Plan extends Order {
  graph: Graph
  waiting: Set<GraphNode>
  /** For each package that cannot wait although only functions use it, a sentence that says why. */
  notes: string[]
}

export async function makePlan(
  inputs: string[],
  candidates: ReadonlyMap<string, Candidate>,
  rules: Rules,
): Promise<Plan> {
  const { bundler, manifests } = rules
  const resolved = (
    await Promise.all(inputs.map((input) => bundler.resolve(input, undefined, { isEntry: true })))
  ).filter((each) => !!each)
  const graph = await readGraph(bundler, resolved, candidates)
  const entries = resolved.map(({ id }) => graph.get(id) as GraphNode)
  const held = await findHeld(graph, entries, rules)
  // Modules are read in any order, and the output must not depend on it.
  const all = [...graph.keys()].sort().map((id) => graph.get(id) as GraphNode)
  const waiting = new Set(all.filter((node) => node.candidate && !held.has(node)))
  const order = keepOrder(all, entries, waiting, manifests)

  const notes = new Map<string, string>()
  for (const node of all) {
    const name = node.candidate && !waiting.has(node) && packageOf(node.candidate.target.id)
    const reason = held.get(node) ?? 'what it shares with other modules would run out of turn'
    if (name && reason) notes.set(name, `The package ${name} is not deferred, since ${reason}.`)
  }
  return { graph, waiting, ...order, notes: [...notes.values()].sort() }
}
