// Reads the bundler's own modules, after every plugin has had its turn with them.
import type { Rollup } from 'vite'
import { fileOf } from '../owners.js'
import type { Binding } from './late-imports.js'

/** An import that may wait. The importer's code imports a virtual module in its place. */
export interface Candidate {
  importer: string
  source: string
  target: Rollup.ResolvedId
  bindings: Binding[]
}

export interface GraphNode {
  id: string
  resolved: Rollup.ResolvedId
  /** Absent if the module could not be loaded, which the bundler then reports. */
  code: string | undefined
  /** Set for CommonJS, which the bundler turns into a function that its importers call. */
  isWrapped?: boolean
  /** The static imports in their order, without external ones. */
  imports: GraphNode[]
  dynamicImports: GraphNode[]
  /** Set for the virtual module of an import that may wait. It imports only the target. */
  candidate?: Candidate
}

export type Graph = Map<string, GraphNode>
export type Bundler = Pick<Rollup.PluginContext, 'load' | 'resolve'>

/** It never loads a candidate's module, since those wait for the graph. */
export async function readGraph(
  bundler: Bundler,
  entries: Rollup.ResolvedId[],
  candidates: ReadonlyMap<string, Candidate>,
): Promise<Graph> {
  const graph: Graph = new Map()
  const reading: Promise<void>[] = []

  const visit = (resolved: Rollup.ResolvedId): GraphNode => {
    const { id } = resolved
    let node = graph.get(id)
    if (node) return node
    const candidate = candidates.get(id)
    node = { id, resolved, code: candidate && '', imports: [], dynamicImports: [], candidate }
    graph.set(id, node)
    if (candidate) node.imports = [visit(candidate.target)]
    else reading.push(read(node).catch(() => {}))
    return node
  }

  const read = async (node: GraphNode): Promise<void> => {
    const info = await bundler.load({ ...node.resolved, resolveDependencies: true })
    const [imports, dynamicImports] = await importsOf(bundler, info)
    node.imports = imports.map(visit)
    node.dynamicImports = dynamicImports.map(visit)
    node.isWrapped =
      info.inputFormat === 'cjs' || info.meta.commonjs?.isCommonJS === 'withRequireFunction'
    node.code = info.code ?? undefined
  }

  for (const entry of entries) visit(entry)
  // The list grows while it is awaited.
  for (const each of reading) await each
  return graph
}

/** Loading a module by its id alone would drop what its package.json says, and so tree-shaking. */
function importsOf(
  bundler: Bundler,
  info: Rollup.ModuleInfo,
): Promise<[Rollup.ResolvedId[], Rollup.ResolvedId[]]> {
  const resolveAgain = async (id: string): Promise<Rollup.ResolvedId> => {
    const resolved = id[0] === '\0' ? null : await bundler.resolve(id, info.id)
    const external = resolved?.external ?? (id[0] !== '\0' && !fileOf(id))
    return { ...(resolved?.id === id && resolved), id, external } as Rollup.ResolvedId
  }
  const internal = async (ids: readonly string[], kept?: Rollup.ResolvedId[]) =>
    (kept ?? (await Promise.all(ids.map(resolveAgain)))).filter(({ external }) => !external)
  // Rollup keeps the resolutions, and Rolldown does not.
  const kept = info as unknown as Record<string, Rollup.ResolvedId[] | undefined>
  return Promise.all([
    internal(info.importedIds, kept.importedIdResolutions),
    internal(info.dynamicallyImportedIds, kept.dynamicallyImportedIdResolutions),
  ])
}

/** A module and all that it imports, in the order in which they run. */
export function closureOf(
  start: GraphNode,
  importsOf: (node: GraphNode) => GraphNode[] = ({ imports }) => imports,
): GraphNode[] {
  const seen = new Set<GraphNode>()
  const order: GraphNode[] = []
  const visit = (node: GraphNode): void => {
    if (seen.has(node)) return
    seen.add(node)
    for (const each of importsOf(node)) visit(each)
    order.push(node)
  }
  visit(start)
  return order
}
