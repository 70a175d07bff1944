import type { Deployment } from '../read/deployment.js'
import { filesBelow } from '../read/project-files.js'
import { entryOf } from '../read/wrangler.js'
import { checkBodySchemas } from './body-schemas.js'
import { checkChoices } from './choices.js'
import { checkForeignNames } from './foreign-names.js'
import { checkHandlerTypes } from './handler-types.js'
import { checkPatterns } from './patterns.js'
import type { Project } from './project.js'
import { checkReachability } from './reachability.js'
import { checkStrayGuards } from './stray-guards.js'
import { checkUnreadExports } from './unread-exports.js'
import { checkWaysRound } from './ways-round.js'

/** The checks of what the routes folder itself says. */
export function checkRoutes(project: Project, { workers, alternatives }: Deployment): void {
  const entries = [...workers, ...alternatives].flatMap((worker) => entryOf(worker) ?? [])
  const { folder, app, modules, report } = project
  const files = filesBelow(folder.root)
  checkStrayGuards(project, files, entries)
  checkUnreadExports(project, files)
  checkForeignNames(project, files)
  checkWaysRound(project)
  checkChoices(project, entries)
  checkPatterns(folder, report)
  checkBodySchemas(folder, report)
  checkHandlerTypes(folder, report)
  checkReachability(folder, app, report)
  // Last, since the checks above take a dependency for a file that a route uses.
  for (const file of modules.dependencies) folder.dependencies.add(file)
}
