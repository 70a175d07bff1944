// A module that a request does not need costs nothing only if it is a file of its own in the
// upload, the runtime compiles files on demand, and nothing imports it at start-up.
import { join } from 'node:path'
import { shownPath } from '../diagnostics.js'
import type { RoutesFolder } from '../read/routes-folder.js'
import { entryOf, placeInConfig, type WranglerConfig } from '../read/wrangler.js'
import type { Project } from './project.js'
import { staticImportsFrom } from './static-imports.js'

/** With fewer route modules, one bundle starts about as fast as a split upload. */
const WORTH_SPLITTING = 20

export const SPLITTING_GUIDE =
  'node_modules/trieway/docs/reference/deploying.md#switching-to-a-split-upload'

/** The modules that declare or handle routes, which the table loads on first use. */
export function routeModulesOf({ list }: RoutesFolder): Set<string> {
  return new Set(
    list.routes.flatMap(({ data }) => [
      data.target.file,
      ...(data.declaration ? [data.place.file] : []),
    ]),
  )
}

/** Warns of each import that makes a route module load with the Worker's entry. */
export function checkEntryImports(
  { folder, modules, report }: Project,
  config: WranglerConfig,
): void {
  const entry = entryOf(config)
  if (!entry) return
  const routeModules = routeModulesOf(folder)
  // The table imports these itself, and the one on disk may be older than they are.
  const table = join(folder.root, '_compiled.js')
  const starts = [entry, ...[folder.types ?? [], folder.plugins].flat().map(({ file }) => file)]
  const imports = staticImportsFrom(starts, modules, new Set([...routeModules, table]))
  for (const { importer, statement, imported } of imports) {
    if (!routeModules.has(imported.file) || imported.file === entry) continue
    report.warn(
      importer.placeOf(statement),
      `This import loads the route module ${shownPath(imported.file)} at each cold start, whichever route is asked for.`,
      "Move what the Worker's entry needs from it to a module of its own, and import that from both.",
    )
  }
}

/** Warns where Wrangler's own bundler would inline many modules' `import()`. */
export function checkWranglerBundling({ folder, report }: Project, config: WranglerConfig): void {
  const count = routeModulesOf(folder).size
  const isSplit = config.no_bundle || config.find_additional_modules
  if (isSplit || !entryOf(config) || count < WORTH_SPLITTING) return
  report.warn(
    placeInConfig(config, 'main'),
    `Wrangler's bundler puts all ${count} route modules in one file, which is compiled at each cold start.`,
    `Build with Vite and @cloudflare/vite-plugin to upload them apart. See ${SPLITTING_GUIDE}`,
  )
}
