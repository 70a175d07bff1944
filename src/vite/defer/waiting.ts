// Decides which imports wait. One does unless something that it loads has to run at start-up.
import { remember } from '../../compiler/module/remember.js'
import { type Bundler, closureOf, type Graph, type GraphNode } from './graph.js'
import { awaitsAtTopLevel, bareImportsOf } from './module-facts.js'
import { fileOf, type Manifests, packageOf } from './owners.js'

export interface Rules {
  bundler: Bundler
  manifests: Manifests
  except: readonly string[]
}

/** The candidates that wait. */
export async function findWaiting(graph: Graph, rules: Rules): Promise<Set<GraphNode>> {
  const verdicts = new Map<GraphNode, Promise<boolean>>()
  const waiting = new Set<GraphNode>()
  for (const node of graph.values()) {
    if (!node.candidate) continue
    const { importer } = node.candidate
    const loaded = closureOf(node)
    // In a circle, the importer can still be running when the import is first used.
    if (loaded.some(({ id }) => id === importer)) continue
    const found = loaded.map((each) => remember(verdicts, each, () => mustNotWait(each, rules)))
    if (!(await Promise.all(found)).includes(true)) waiting.add(node)
  }
  return waiting
}

async function mustNotWait(node: GraphNode, rules: Rules): Promise<boolean> {
  const { id, code, candidate } = node
  if (candidate) return false
  if (code === undefined || rules.except.includes(rules.manifests.nameOf(id) as string)) return true
  const isOwn = fileOf(id) && !packageOf(id)
  return (isOwn && (await hasOwnEffects(node, rules))) || awaitsAtTopLevel(node)
}

/** A module of the project can add a guard as it loads, and so can what it imports for its effect. */
async function hasOwnEffects(node: GraphNode, { bundler, manifests }: Rules): Promise<boolean> {
  const importsVirtual = node.imports.some(({ id, candidate }) => !candidate && !fileOf(id))
  if (importsVirtual || manifests.mayHaveSideEffects(node.id)) return true
  const bare = await Promise.all(bareImportsOf(node).map((each) => bundler.resolve(each, node.id)))
  return bare.some((each) => !each || (!each.external && manifests.mayHaveSideEffects(each.id)))
}
