// Decides which imports wait. One does unless something that it loads has to run at start-up.
import { shownPath } from '../../compiler/diagnostics.js'
import { remember } from '../../compiler/module/remember.js'
import { fileOf, type Manifests, packageOf } from '../owners.js'
import { type Bundler, closureOf, type Graph, type GraphNode } from './graph.js'
import { awaitsAtTopLevel, bareImportsOf } from './module-facts.js'

export interface Rules {
  bundler: Bundler
  manifests: Manifests
  except: readonly string[]
}

const BUNDLERS_OWN = /^\0(commonjsHelpers\.js|rolldown[/:]runtime|@oxc-project\+runtime)/

/** Why an import does not wait, as the end of a sentence. Empty where that needs no telling. */
type Reason = string

/** The candidates that do not wait. */
export async function findHeld(
  graph: Graph,
  entries: GraphNode[],
  rules: Rules,
): Promise<Map<GraphNode, Reason>> {
  const early = packagesAtStart(entries, rules.manifests)
  const verdicts = new Map<GraphNode, Promise<Reason | undefined>>()
  const held = new Map<GraphNode, Reason>()
  for (const node of graph.values()) {
    if (!node.candidate) continue
    const { importer, target } = node.candidate
    const loaded = closureOf(node)
    const reasons = await Promise.all(
      loaded.map((each) => remember(verdicts, each, () => obstacleIn(each, rules))),
    )
    // In a circle, the importer can still be running when the import is first used.
    if (loaded.some(({ id }) => id === importer)) reasons.push('it leads back to its importer')
    const reason = early.has(target.id) ? '' : reasons.find((each) => each !== undefined)
    if (reason !== undefined) held.set(node, reason)
  }
  return held
}

/** Those that start-up is sure to load. A late load of one would cost time and save none. */
function packagesAtStart(entries: GraphNode[], manifests: Manifests): Set<string> {
  const importsOf = ({ imports }: GraphNode): GraphNode[] =>
    imports.filter(({ candidate }) => !candidate)
  const importers = entries
    .flatMap((entry) => closureOf(entry, importsOf))
    .filter(({ id }) => isOwn(id) && manifests.mayHaveSideEffects(id))
  return new Set(importers.flatMap(importsOf).flatMap(({ id }) => (packageOf(id) ? id : [])))
}

function isOwn(id: string): boolean {
  return !!fileOf(id) && !packageOf(id)
}

async function obstacleIn(node: GraphNode, rules: Rules): Promise<Reason | undefined> {
  const { id, code, candidate } = node
  if (candidate) return undefined
  if (code === undefined || rules.except.includes(rules.manifests.nameOf(id) as string)) return ''
  const name = packageOf(id) ?? shownPath(fileOf(id) ?? id.replace('\0', ''))
  if (isOwn(id) && (await hasOwnEffects(node, rules)))
    return `it loads ${name}, which may have side effects`
  return awaitsAtTopLevel(node) ? `${name} awaits at its top level` : undefined
}

/** A module of the project can add a guard as it loads, and so can what it imports for its effect. */
async function hasOwnEffects(node: GraphNode, { bundler, manifests }: Rules): Promise<boolean> {
  const importsVirtual = node.imports.some(
    ({ id, candidate }) => !candidate && !fileOf(id) && !BUNDLERS_OWN.test(id),
  )
  if (importsVirtual || manifests.mayHaveSideEffects(node.id)) return true
  const bare = await Promise.all(bareImportsOf(node).map((each) => bundler.resolve(each, node.id)))
  return bare.some((each) => !each || (!each.external && manifests.mayHaveSideEffects(each.id)))
}
