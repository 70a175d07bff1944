import { basename, resolve, sep } from 'node:path'
import type { ResolvedConfig } from 'vite'
import { type Compilation, compile, emit } from '../compiler/build.js'
import { checkModuleRegistry } from '../compiler/check/module-registry.js'
import { BuildError, formatDiagnostic, Report } from '../compiler/diagnostics.js'
import { type Deployment, readDeployment } from '../compiler/read/deployment.js'
import { isFolder } from '../compiler/read/scan.js'
import { entryOf, type WranglerConfig } from '../compiler/read/wrangler.js'
import { builtDeploymentOf } from './built-worker.js'

/** Whether Cloudflare's plugin makes the Worker in this run. */
export function buildsWorker({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name.startsWith('vite-plugin-cloudflare'))
}

/** By Vite's root. One `vite build` sets its plugins up anew for each environment. */
const shownWarnings = new Map<string, Set<string>>()

/** The routes folder of one Vite project, which is built again and again. */
export class RoutesBuild {
  /** The last good build. An app without a routes folder has none. */
  compilation: Compilation | undefined
  /** The absolute path of the folder, which need not exist. */
  readonly root: string | undefined
  /** The absolute path of the entry Worker's main module. */
  readonly entry: string | undefined
  readonly #config: ResolvedConfig
  readonly #built: Deployment | undefined
  readonly #isRequired: boolean
  /** The files in which the last build, if it failed, may have to be mended. */
  #suspects: string[] = []

  constructor(config: ResolvedConfig, dir: string | false | undefined) {
    this.#config = config
    this.#built = builtDeploymentOf(config)
    this.entry = entryOf(this.#workers(new Report())[0])
    this.root = dir === false ? undefined : resolve(config.root, dir ?? 'routes')
    this.#isRequired = typeof dir === 'string'
  }

  /** The folders and files that the table depends on. */
  get inputs(): string[] {
    const dependencies = this.compilation?.folder.dependencies ?? []
    return this.root ? [this.root, ...dependencies, ...this.#suspects] : []
  }

  isInput(file: string): boolean {
    const isInside = this.inputs.some((path) => file === path || file.startsWith(path + sep))
    return isInside && !isOutput(file)
  }

  /** Returns the files that it wrote. It throws a `BuildError` if the routes hold an error. */
  async run(): Promise<string[]> {
    const compilation = this.#compile()
    const written = compilation ? (await emit(compilation, {})).changed : []
    this.compilation = compilation
    this.#showWarnings()
    return written
  }

  #compile(): Compilation | undefined {
    const { root } = this
    this.#suspects = []
    try {
      return root && (this.#isRequired || isFolder(root)) ? compile(root, this.#built) : undefined
    } catch (error) {
      if (error instanceof BuildError) this.#suspects = error.dependencies
      throw error
    }
  }

  #workers(report: Report): WranglerConfig[] {
    return (this.#built ?? readDeployment(this.#config.root, report)).workers
  }

  /** Lets the next run of Vite in this process show the warnings again. */
  close(): void {
    shownWarnings.delete(this.#config.root)
  }

  /** A warning is shown when it first applies, and not again on every save. */
  #showWarnings(): void {
    const report = new Report()
    if (!this.compilation && buildsWorker(this.#config)) {
      for (const worker of this.#workers(report)) checkModuleRegistry(worker, report)
    }
    const warnings = new Set(
      [...(this.compilation?.warnings ?? []), ...report.finish()].map(formatDiagnostic),
    )
    const { root, logger } = this.#config
    for (const text of warnings) if (!shownWarnings.get(root)?.has(text)) logger.warn(text)
    shownWarnings.set(root, warnings)
  }
}

export function isOutput(file: string): boolean {
  return basename(file).startsWith('_compiled.')
}
