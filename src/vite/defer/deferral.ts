import { createHash } from 'node:crypto'
import { basename, extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Rollup } from 'vite'
import { remember } from '../../compiler/module/remember.js'
import { pathFrom } from '../../compiler/output/code.js'
import { accessorCode, checkpointCode, LOADER, LOADER_CODE, lateCode, PREFIX } from './emit.js'
import { type Candidate, type Graph, type GraphNode, readGraph } from './graph.js'
import { findLateImports, type LateImport, rewriteImports } from './late-imports.js'
import { isNamespace } from './module-facts.js'
import { keepOrder } from './order.js'
import { fileOf, Manifests, packageOf } from './owners.js'
import { pruneEntries } from './prune.js'
import { findWaiting } from './waiting.js'

type Context = Rollup.PluginContext

interface Entry {
  /** The bundler's reference to its file. */
  chunk: string
  code: string
  targets: Rollup.ResolvedId[]
}

/** Every request needs these two. */
const ALWAYS_NEEDED = /^(hono|trieway)(\/|$)/
const TRIEWAY = fileURLToPath(new URL('../..', import.meta.url)).replaceAll('\\', '/')

/**
 * Defers the imports of one build. An import that may wait is pointed at a virtual module first,
 * since whether it can depends on modules that the bundler has not read yet. Once it has, that
 * module either imports the names itself, in the import's old place, or loads them on first use.
 */
export class Deferral {
  /** By the id of their virtual modules. */
  readonly #candidates = new Map<string, Candidate>()
  /** The entries that this build has added, by their ids. */
  readonly #entries = new Map<string, Entry>()
  readonly #manifests = new Manifests()
  readonly #root: string
  readonly #inputs: string[]
  readonly #except: readonly string[]
  #plan: Promise<{ graph: Graph; waiting: Set<GraphNode> }> | undefined

  constructor(root: string, inputs: string[], except: readonly string[]) {
    this.#root = root
    this.#inputs = inputs
    this.#except = except
  }

  /** The module that a virtual module's import of `TARGET` means. */
  targetOf(id: string, index: number): Rollup.ResolvedId | undefined {
    return this.#candidates.get(id)?.target ?? this.#entries.get(id)?.targets[index]
  }

  /** Rewrites a module of the project's own. */
  async rewrite(context: Context, code: string, id: string): Promise<Rollup.TransformResult> {
    if (!fileOf(id) || id[0] === '\0' || packageOf(id) || id.startsWith(TRIEWAY)) return undefined
    const imports: [LateImport, string][] = []
    for (const late of findLateImports(code)) {
      const { source } = late
      const target = ALWAYS_NEEDED.test(source) ? undefined : await context.resolve(source, id)
      if (!target || target.external) continue
      if (!packageOf(target.id) && this.#manifests.mayHaveSideEffects(target.id)) continue
      const bindings = late.bindings.map(({ name, members }) => ({ name, members }))
      const own = this.#idOf(id, [id, source])
      this.#candidates.set(own, { importer: id, source, target, bindings })
      imports.push([late, own])
    }
    if (!imports.length) return undefined
    const rewritten = rewriteImports(code, imports)
    return { code: rewritten.code, map: rewritten.map.toString() }
  }

  /** The code of a virtual module. */
  async codeOf(context: Context, id: string): Promise<string | undefined> {
    const candidate = this.#candidates.get(id)
    if (!candidate) return id === LOADER ? LOADER_CODE : this.#entries.get(id)?.code
    this.#plan ??= this.#makePlan(context)
    const { graph, waiting } = await this.#plan
    const { importer, target } = candidate

    const bindings = await Promise.all(
      candidate.bindings.map(async ({ name, members }) => {
        const isView = members && (await isNamespace(context, graph, graph.get(target.id), name))
        return { name, members: isView ? members : undefined }
      }),
    )
    const code = accessorCode(bindings)
    if (!waiting.has(graph.get(id) as GraphNode)) return code

    const name = packageOf(target.id)
    const file = fileOf(target.id) as string
    const { chunk } = remember(this.#entries, this.#idOf(importer, [target.id, code]), (entry) => ({
      chunk: emitEntry(context, entry, name ?? basename(file, extname(file))),
      code,
      targets: [target],
    }))
    const [subject, remedy] = name
      ? [`The package ${name}`, `write trieway({ defer: { except: ['${name}'] } })`]
      : [pathFrom(this.#root, file), 'list it under "sideEffects" in its package.json']
    return lateCode(bindings.length, chunk, subject, remedy)
  }

  /** The names in `except` that none of these modules has. */
  unusedExceptions(ids: Iterable<string>): string[] {
    const names = new Set([...ids].map((id) => this.#manifests.nameOf(id)))
    return this.#except.filter((name) => !names.has(name))
  }

  prune(context: Context, bundle: Rollup.OutputBundle): void {
    const files = [...this.#entries.values()].map(({ chunk }) => context.getFileName(chunk))
    pruneEntries(bundle, new Set(files))
  }

  async #makePlan(context: Context): Promise<{ graph: Graph; waiting: Set<GraphNode> }> {
    const resolved = await Promise.all(
      this.#inputs.map((input) => context.resolve(input, undefined, { isEntry: true })),
    )
    const entries = resolved.filter((each) => !!each)
    const graph = await readGraph(context, entries, this.#candidates)
    const manifests = this.#manifests
    const waiting = await findWaiting(graph, { bundler: context, manifests, except: this.#except })
    for (const { id } of entries) {
      for (const nodes of keepOrder(graph.get(id) as GraphNode, waiting, manifests)) {
        const ids = nodes.map((node) => node.id)
        remember(this.#entries, this.#idOf(id, ids), (entry) => ({
          chunk: emitEntry(context, entry, 'start'),
          code: checkpointCode(ids.length),
          targets: nodes.map((node) => node.resolved),
        }))
      }
    }
    return { graph, waiting }
  }

  /** The ending gives the module its importer's view of a CommonJS default export. */
  #idOf(importer: string, parts: string[]): string {
    const text = parts.join('\n').replaceAll(this.#root, '')
    const hash = createHash('sha256').update(text).digest('hex').slice(0, 16)
    return `${PREFIX}${hash}${this.#manifests.isNodeModule(importer) ? '.mjs' : '.js'}`
  }
}

function emitEntry(context: Context, id: string, name: string): string {
  const plain = name.replace(/^@/, '').replace(/[^\w-]/g, '-')
  return context.emitFile({ type: 'chunk', id, name: plain, preserveSignature: 'strict' })
}
