import { type BuildResult, build } from '../compiler/build.js'
import { shownPath } from '../compiler/diagnostics.js'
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

function printResult({ routeCount, changed, warnings }: BuildResult): void {
  printDiagnostics(warnings)
  const outcome = changed.length ? `wrote ${changed.map(shownPath).join(', ')}` : 'up to date'
  console.log(`trieway: ${counted(routeCount, 'route')}, ${outcome}`)
}
