import { filesBelow } from '../read/project-files.js'
import { checkBodySchemas } from './body-schemas.js'
import { checkForeignNames } from './foreign-names.js'
import { checkHandlerTypes } from './handler-types.js'
import { checkPatterns } from './patterns.js'
import type { Project } from './project.js'
import { checkReachability } from './reachability.js'
import { checkStrayGuards } from './stray-guards.js'
import { checkUnreadExports } from './unread-exports.js'

/** The checks of what the routes folder itself says. */
export function checkRoutes(project: Project): void {
  const { folder, app, modules, report } = project
  const files = filesBelow(folder.root)
  checkStrayGuards(project, files)
  checkUnreadExports(project, files)
  checkForeignNames(project, files)
  checkPatterns(folder, report)
  checkBodySchemas(folder, report)
  checkHandlerTypes(folder, report)
  checkReachability(folder, app, report)
  // Last, since the checks above take a dependency for a file that a route uses.
  for (const file of modules.dependencies) folder.dependencies.add(file)
}
