import type { WranglerConfig } from '../read/wrangler.js'
import { checkAssets } from './assets.js'
import type { Project } from './project.js'

/** The checks of how the routes are bundled and served. */
export function checkDeployment(
  { folder, app, report }: Project,
  config: WranglerConfig | undefined,
): void {
  if (config) checkAssets(folder, config, app, report)
}
