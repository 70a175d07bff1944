import { checkPatterns } from './patterns.js'
import type { Project } from './project.js'
import { checkReachability } from './reachability.js'

/** The checks of what the routes folder itself says. */
export function checkRoutes({ folder, app, report }: Project): void {
  checkPatterns(folder, report)
  checkReachability(folder, app, report)
}
