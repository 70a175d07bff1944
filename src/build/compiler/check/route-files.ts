import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { shownPath } from '../diagnostics.js'
import { accessOf } from '../read/routes-folder.js'
import { entryOf, type WranglerConfig } from '../read/wrangler.js'
import type { Project } from './project.js'

/**
 * A Worker notices that a module has changed since the build, but it never sees a `.routes` file.
 * Warns where a row could be made private there, and be deployed as it was.
 */
export function checkRouteFilesAreBuilt(
  { folder, app, report }: Project,
  config: WranglerConfig,
  root: string,
): void {
  const open = folder.list.routes.find(
    (route) => !folder.scanned.has(route.data.place.file) && accessOf(route, app) !== 'private',
  )
  const manifest = join(root, 'package.json')
  const isInScripts = existsSync(manifest) && /trieway build/.test(readFileSync(manifest, 'utf8'))
  // A Worker without a name cannot be deployed.
  if (!open || !config.name || !entryOf(config) || config.build?.command || isInScripts) return
  report.warn(
    open.data.place,
    'Nothing builds this file before the Worker is deployed, so a row that you make private here stays open until you do.',
    `Add a build step with the command "npx trieway build" to ${shownPath(config.file)}, or put trieway() in Vite's plugins.`,
  )
}
