import { join } from 'node:path'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'

export interface CustomTypes {
  file: string
  names: string[]
}

/** The types that `_types.ts` exports. */
export function readTypes(root: string, modules: Modules, report: Report): CustomTypes | undefined {
  const [file, other] = modules.find(join(root, '_types'))
  if (!file) return undefined
  if (other) reportTwin(other, file, report)
  const names = new Set<string>()
  const parsedModules = new Set([modules.read(file)])
  for (const parsed of parsedModules) {
    for (const name of parsed?.exports.keys() ?? []) names.add(name)
    for (const { from, node } of parsed?.stars ?? []) {
      const next = parsed && modules.follow(parsed, from)
      if (next) parsedModules.add(next)
      else if (parsed) {
        report.error(
          parsed.placeOf(node),
          'These types cannot be listed.',
          'Export each by its name.',
        )
      }
    }
  }
  names.delete('default')
  if (names.has('Str'))
    report.error(startOf(file), 'The type Str means no constraint.', 'Rename this export.')
  return { file, names: [...names].sort() }
}

export function reportTwin(file: string, twin: string, report: Report): void {
  report.error(startOf(file), `This has the same job as ${shownPath(twin)}.`, 'Keep one of them.')
}
