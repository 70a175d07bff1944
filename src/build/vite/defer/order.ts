// A module that a late import shares with other code goes into a file of its own, and a file's imports
// run before its own code. So that module would overtake all that stays behind, such as a polyfill or
// a guard. A bundler keeps modules apart that different entries need, which is the remedy.
import { remember } from '../../compiler/module/remember.js'
import type { Manifests } from '../owners.js'
import { closureOf, type GraphNode } from './graph.js'

export interface Order {
  /** Lists of the modules with side effects that have run at some point of one load. */
  checkpoints: GraphNode[][]
  /** For each load that has one, by the id of the module that it asks for, the whole such list. */
  sequences: Map<string, string[]>
}

/**
 * With an entry of its own, each checkpoint lies in files that run before what follows it. Where
 * there is no such point, the imports that would change the order leave `waiting`.
 */
export function keepOrder(
  modules: GraphNode[],
  entries: GraphNode[],
  waiting: Set<GraphNode>,
  manifests: Manifests,
): Order {
  const sharing = new Sharing(waiting)
  const atStart = new Set(entries.flatMap((entry) => sharing.loadedWith(entry)))
  const later = new Set([...waiting, ...modules.flatMap((each) => each.dynamicImports)])
  for (const entry of entries) later.delete(entry)
  const checkpoints: GraphNode[][] = []
  const sequences = new Map<string, string[]>()
  // Start-up comes last, since the other checkpoints share its modules too.
  for (const root of [...later, ...entries]) {
    const load = sharing.loadedWith(root).filter((node) => !later.has(root) || !atStart.has(node))
    const before = checkpoints.length
    const ran: GraphNode[] = []
    let recent: GraphNode[] = []
    // A bundler calls a CommonJS module from its importer, and so it runs wherever that one lies.
    const uncalled = new Set<GraphNode>()
    for (const node of load) {
      const hasEffects = manifests.mayHaveSideEffects(node.id)
      for (const each of node.imports) uncalled.delete(each)
      if (node.candidate) continue
      if (node.isWrapped) {
        if (hasEffects) uncalled.add(node)
        continue
      }
      const overtaken = [...recent, ...uncalled].filter((each) => sharing.parts(node, each))
      if (overtaken.length) {
        const causes = sharing.causesOf(node)
        const holds = (each: GraphNode): boolean =>
          !!each.isWrapped || sharing.loadedWith(each).includes(node)
        if (hasEffects && overtaken.some(holds)) {
          for (const late of causes) waiting.delete(late)
          return keepOrder(modules, entries, waiting, manifests)
        }
        if (recent.length) {
          checkpoints.push([...ran])
          sharing.add({ ...node, imports: [...ran], dynamicImports: [] }, causes)
          recent = []
        }
      }
      if (!hasEffects) continue
      ran.push(node)
      recent.push(node)
    }
    const ids = ran.map(({ id }) => id)
    if (checkpoints.length > before) sequences.set(root.candidate?.target.id ?? root.id, ids)
  }
  return { checkpoints, sequences }
}

/** Knows for each module which of the entries that `defer` adds will need it. */
class Sharing {
  readonly #waiting: ReadonlySet<GraphNode>
  readonly #roots = new Map<GraphNode, GraphNode[]>()
  /** The late imports that have brought each root about. */
  readonly #causes = new Map<GraphNode, GraphNode[]>()

  constructor(waiting: ReadonlySet<GraphNode>) {
    this.#waiting = waiting
    for (const late of waiting) this.add(late, [late])
  }

  loadedWith(root: GraphNode): GraphNode[] {
    return closureOf(root, ({ imports }) => imports.filter((each) => !this.#waiting.has(each)))
  }

  /** To the bundler, an `import()` that such a root leads to may come without start-up before it. */
  add(root: GraphNode, causes: GraphNode[]): void {
    if (this.#causes.has(root)) return
    this.#causes.set(root, causes)
    for (const node of this.loadedWith(root)) {
      remember(this.#roots, node, () => []).push(root)
      for (const each of node.dynamicImports) this.add(each, causes)
    }
  }

  causesOf(node: GraphNode): GraphNode[] {
    return [...new Set(this.#roots.get(node)?.flatMap((root) => this.#causes.get(root) ?? []))]
  }

  /** Whether a module is shared, and so lies in another file than an earlier one. */
  parts(node: GraphNode, earlier: GraphNode): boolean {
    const own = this.#roots.get(node)
    const other = this.#roots.get(earlier)
    return !!own && !(other?.length === own.length && own.every((root, i) => root === other[i]))
  }
}
