import { type BuildResult, build } from '../compiler/build.js'
import { BuildError, shownPath } from '../compiler/diagnostics.js'
import { isFolder } from '../compiler/read/scan.js'
import { writeFailureTable } from './failure-table.js'
import { counted, printDiagnostics, printFailure, UsageError } from './output.js'

export interface BuildFlags {
  watch?: boolean
  check?: boolean
}

export async function runBuild(dir: string, { watch, check }: BuildFlags): Promise<number> {
  if (watch && check) throw new UsageError('Use either --watch or --check.')
  if (watch) {
    const { watchRoutes } = await import('../compiler/watch.js')
    await watchRoutes(dir, printResult, printFailure)
    console.log(`trieway: watching ${dir}`)
    return 0
  }
  if (!check && process.env.WRANGLER_COMMAND === 'dev') return buildForWranglerDev(dir)
  const result = await build(dir, { check })
  if (!check || !result.changed.length) {
    printResult(result)
    return 0
  }
  printDiagnostics(result.warnings)
  console.error(
    `trieway: out of date: ${result.changed.map(shownPath).join(', ')}. Run "trieway build".`,
  )
  return 1
}

async function buildForWranglerDev(dir: string): Promise<number> {
  try {
    printResult(await build(dir))
  } catch (error) {
    if (!(error instanceof BuildError) || !isFolder(dir)) throw error
    printDiagnostics(error.diagnostics)
    await writeFailureTable(dir, error)
  }
  return 0
}

function printResult({ routeCount, changed, warnings }: BuildResult): void {
  printDiagnostics(warnings)
  const outcome = changed.length ? `wrote ${changed.map(shownPath).join(', ')}` : 'up to date'
  console.log(`trieway: ${counted(routeCount, 'route')}, ${outcome}`)
}
