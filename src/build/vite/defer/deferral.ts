import { createHash } from 'node:crypto'
import { basename, extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Rollup } from 'vite'
import { remember } from '../../compiler/module/remember.js'
import { pathFrom } from '../../compiler/output/code.js'
import { findPackage } from '../../compiler/run/tools.js'
import { ALWAYS_NEEDED, fileOf, Manifests, packageOf } from '../owners.js'
import { finishChunk } from './chunks.js'
import { accessorCode, checkpointCode, LOADER, lateCode, loaderCode, PREFIX } from './emit.js'
import type { Candidate, GraphNode } from './graph.js'
import { findLateImports, type LateImport, rewriteImports } from './late-imports.js'
import { replacesProcess } from './module-facts.js'
import { viewOf } from './namespaces.js'
import { makePlan, type Plan } from './plan.js'
import { pruneEntries } from './prune.js'

type Context = Rollup.PluginContext

interface Entry {
  /** The bundler's reference to its file. */
  chunk: string
  code: string
  targets: Rollup.ResolvedId[]
}

/** The name of a checkpoint's chunk. */
export const CHECKPOINT = 'in-order'
const TRIEWAY = fileURLToPath(new URL('../../..', import.meta.url)).replaceAll('\\', '/')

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
  #plan: Promise<Plan> | undefined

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
      const isNeeded = ALWAYS_NEEDED.includes(source.split('/')[0] as string)
      const target = isNeeded ? undefined : await context.resolve(source, id)
      if (!target || target.external) continue
      if (!packageOf(target.id) && this.#manifests.mayHaveSideEffects(target.id)) continue
      const bindings = late.bindings.map(({ name, paths }) => ({ name, paths }))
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
    const entry = this.#entries.get(id)
    if (entry) return entry.code
    this.#plan ??= this.#makePlan(context)
    const { graph, waiting } = await this.#plan
    if (id === LOADER) return loaderCode(![...graph.values()].some(replacesProcess))
    const { importer, target, bindings } = this.#candidates.get(id) as Candidate

    const views = await Promise.all(
      bindings.map((binding) => viewOf(context, graph, graph.get(target.id), binding)),
    )
    const code = accessorCode(bindings.map(({ name }, i) => [name, views[i]]))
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

  async notes(): Promise<string[]> {
    return (await this.#plan)?.notes ?? []
  }

  /** The imports behind the virtual modules that a bundler's error names. */
  importsIn(message: string): Candidate[] {
    const isNamed = ([id]: [string, unknown]): boolean => message.includes(id.slice(1))
    const targets = [...this.#entries].filter(isNamed).flatMap(([, { targets }]) => targets)
    return [...this.#candidates]
      .filter((each) => isNamed(each) || targets.some(({ id }) => id === each[1].target.id))
      .map(([, candidate]) => candidate)
  }

  /** The names in `except` that none of these modules has, nor any installed package. */
  unknownExceptions(ids: Iterable<string>): string[] {
    const names = new Set([...ids].map((id) => this.#manifests.nameOf(id)))
    // Another Worker of the build may hold an installed one.
    return this.#except.filter((name) => !names.has(name) && !findPackage(name, this.#root))
  }

  async finish(
    context: Context,
    code: string,
    chunk: Rollup.RenderedChunk,
    chunks: Record<string, Rollup.RenderedChunk>,
  ): Promise<Rollup.SourceDescription | undefined> {
    const sequences = (await this.#plan)?.sequences
    const ids = [chunk.facadeModuleId ?? '', ...chunk.moduleIds.toReversed()]
    const order = ids.map((id) => sequences?.get(id)).find(Boolean) ?? []
    return finishChunk(code, chunk, chunks, order, (reference) => context.getFileName(reference))
  }

  prune(context: Context, bundle: Rollup.OutputBundle): void {
    const files = [...this.#entries.values()].map(({ chunk }) => context.getFileName(chunk))
    pruneEntries(bundle, new Set(files))
  }

  async #makePlan(context: Context): Promise<Plan> {
    const rules = { bundler: context, manifests: this.#manifests, except: this.#except }
    const plan = await makePlan(this.#inputs, this.#candidates, rules)
    for (const nodes of plan.checkpoints) {
      const ids = nodes.map(({ id }) => id)
      remember(this.#entries, this.#idOf('', ids), (entry) => ({
        chunk: emitEntry(context, entry, CHECKPOINT),
        code: checkpointCode(ids.length),
        targets: nodes.map(({ resolved }) => resolved),
      }))
    }
    return plan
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
