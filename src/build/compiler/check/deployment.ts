import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { readAppSettings } from '../read/app-settings.js'
import type { Deployment } from '../read/deployment.js'
import type { WranglerConfig } from '../read/wrangler.js'
import { checkAssets, type ViteAssets } from './assets.js'
import { checkEntryImports, checkWranglerBundling } from './cold-start.js'
import { checkModuleRegistry } from './module-registry.js'
import type { Project } from './project.js'
import { checkRouteFilesAreBuilt } from './route-files.js'

/** The checks of how the routes are bundled and served. What Workers share is reported once. */
export function checkDeployment(common: Project, deployment: Deployment): void {
  const { workers, alternatives, vite } = deployment
  for (const worker of [...workers, ...alternatives]) {
    const app = readAppSettings(worker, common.folder.root, common.modules) ?? common.app
    const project = { ...common, app }
    const isAuxiliary = workers.indexOf(worker) > 0
    if (!isAuxiliary) checkAssets(project, worker, viteAssetsOf(worker, deployment))
    checkModuleRegistry(worker, project.report)
    checkEntryImports(project, worker)
    if (!vite?.hasTrieway) checkRouteFilesAreBuilt(project, worker, deployment.root)
    if (!vite?.hasCloudflare && !vite?.hasTrieway) checkWranglerBundling(project, worker)
  }
}

function viteAssetsOf(
  { assets }: WranglerConfig,
  { root, vite }: Deployment,
): ViteAssets | undefined {
  if (vite && (vite.hasCloudflare || assets)) {
    return { publicDir: vite.publicDir, hasPage: existsSync(join(root, 'index.html')) }
  }
  // Only Cloudflare's Vite plugin accepts assets without a directory.
  return assets && !assets.directory ? { publicDir: join(root, 'public') } : undefined
}
