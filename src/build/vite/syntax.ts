import { existsSync } from 'node:fs'
import { extname, resolve, sep } from 'node:path'
import type { ViteDevServer } from 'vite'
import { routeModulesOf } from '../compiler/check/cold-start.js'
import { staticImportsFrom } from '../compiler/check/static-imports.js'
import { Report } from '../compiler/diagnostics.js'
import { Modules } from '../compiler/module/modules.js'
import { ParsedModule } from '../compiler/module/parsed-module.js'
import type { RoutesFolder } from '../compiler/read/routes-folder.js'
import { MODULE_EXTENSIONS } from '../compiler/read/scan.js'

/** Reports the faults of every module that it meets, and not only of the table's own. */
class StrictModules extends Modules {
  override peek(file: string): ParsedModule | undefined {
    return isOwnModule(file) ? this.read(file) : undefined
  }
}

function isOwnModule(file: string): boolean {
  const isModule = MODULE_EXTENSIONS.includes(extname(file))
  return isModule && !file.split(sep).includes('node_modules') && existsSync(file)
}

export function hasSyntaxError(file: string): boolean {
  return isOwnModule(file) && !ParsedModule.read(file)
}

/** Throws a `BuildError` for syntax errors in the Worker's code. The browser's are Vite's to show. */
export function checkSyntax(
  entry: string | undefined,
  folder: RoutesFolder | undefined,
  server: ViteDevServer | undefined,
): void {
  const imported = Object.values(server?.environments ?? {})
    .filter(({ config }) => config.consumer === 'server')
    .flatMap(({ moduleGraph }) => [...moduleGraph.idToModuleMap.values()])
    .flatMap(({ file, importers }) => (file && importers.size ? resolve(file) : []))
  const starts = [
    ...(entry ? [entry] : []),
    ...(folder ? [...routeModulesOf(folder), ...folder.middleware.map(({ file }) => file)] : []),
    ...imported,
  ]
  const report = new Report()
  staticImportsFrom(starts, new StrictModules(report))
  report.finish()
}
