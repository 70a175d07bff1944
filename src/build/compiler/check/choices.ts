// The Worker cannot tell a guard that is left out on purpose from one that has gone missing. So
// where the source leaves that choice open, the build looks for the ways in which one goes missing.
import { choicesIn } from '../module/left-out.js'
import type { Value } from '../module/values.js'
import { checkCircles } from './circles.js'
import type { Project } from './project.js'
import { checkWrongNames } from './wrong-names.js'

export function checkChoices(project: Project, entries: string[]): void {
  const choices = uncheckedValues(project)
  checkWrongNames(choices, project.report)
  checkCircles(choices, project, entries)
}

function uncheckedValues({ folder, modules }: Project): Value[] {
  const rows = [...folder.scanned.values()].flatMap(({ rows }) => rows)
  const inFolders = folder.middleware.flatMap(({ file }) => {
    const parsed = modules.peek(file)
    const definition = parsed && modules.definitionOf(parsed, 'default')
    return typeof definition === 'object' ? choicesIn({ ...definition, reach: 'named' }) : []
  })
  return [...[...rows, ...folder.plugins].flatMap(({ unchecked = [] }) => unchecked), ...inFolders]
}
