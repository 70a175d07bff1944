import { join, resolve } from 'node:path'
import { checkAuthenticate } from './check/authenticate.js'
import { checkDeployment } from './check/deployment.js'
import { checkRoutes } from './check/routes.js'
import { type Diagnostic, Report, shownPath, startOf } from './diagnostics.js'
import { Modules } from './module/modules.js'
import { emitTable } from './output/emit-table.js'
import { emitTypes } from './output/emit-types.js'
import { isCurrent, writeAtomically } from './output/write.js'
import { type AppSettings, DEFAULT_SETTINGS, readAppSettings } from './read/app-settings.js'
import { type Deployment, readDeployment } from './read/deployment.js'
import { readFolder } from './read/folder.js'
import type { RoutesFolder } from './read/routes-folder.js'
import { isFolder } from './read/scan.js'
import type { WranglerConfig } from './read/wrangler.js'

export interface BuildOptions {
  /** Write nothing. `changed` then lists the files that are out of date. */
  check?: boolean
}

export interface BuildResult {
  routeCount: number
  /** The absolute paths of the output files whose content changed. */
  changed: string[]
  warnings: Diagnostic[]
}

export interface Compilation {
  folder: RoutesFolder
  app: AppSettings
  /** The Worker that serves the routes, or else the entry Worker. */
  worker: WranglerConfig | undefined
  /** The text of each output file, by its path. */
  outputs: Map<string, string>
  warnings: Diagnostic[]
}

/** Compiles a routes folder. On any error it throws a `BuildError` and leaves the output as it was. */
export async function build(dir = 'routes', options: BuildOptions = {}): Promise<BuildResult> {
  return emit(compile(dir), options)
}

/** Reads and checks a routes folder, and writes nothing. `built` is what a running Vite knows. */
export function compile(dir: string, built?: Deployment): Compilation {
  const root = resolve(dir)
  const report = new Report()
  if (!isFolder(root)) {
    report.error(
      startOf(root),
      `There is no folder ${shownPath(root)}.`,
      'Run "trieway init" to create it, or name your routes folder: trieway build <dir>.',
    )
    report.finish()
  }

  const modules = new Modules(report)
  const folder = readFolder(root, modules, report)
  const deployment = built ?? readDeployment(root, report)
  const served = deployment.workers
    .map((worker) => ({ worker, app: readAppSettings(worker, root, modules) }))
    .find(({ app }) => app)
  const { worker = deployment.workers[0], app = DEFAULT_SETTINGS } = served ?? {}
  const table = report.attempt(startOf(root), () => {
    checkRoutes({ folder, app, modules, report }, deployment)
    checkAuthenticate(folder, app, report)
    checkDeployment({ folder, app, modules, report }, deployment)
    return emitTable(folder)
  })
  if (!folder.list.routes.length && !report.hasErrors()) {
    report.error(
      startOf(root),
      `${shownPath(root)} holds no routes.`,
      `Add index.ts with: import { get } from 'trieway'; export default get('/', (c) => c.text('Hello'))`,
    )
  }

  const warnings = report.finish()
  // The table comes last, so that a build that dies halfway has not changed what is served.
  const outputs = new Map([
    [join(root, '_compiled.d.ts'), emitTypes(folder, app)],
    [join(root, '_compiled.js'), table as string],
  ])
  return { folder, app, worker, outputs, warnings }
}

export async function emit(
  { folder, outputs, warnings }: Compilation,
  { check }: BuildOptions,
): Promise<BuildResult> {
  const changed: string[] = []
  for (const [file, text] of outputs) {
    if (await isCurrent(file, text)) continue
    changed.push(file)
    if (!check) await writeAtomically(file, text)
  }
  return { routeCount: folder.list.routes.length, changed, warnings }
}
