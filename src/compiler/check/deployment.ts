import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { findViteConfig, type ViteConfig } from '../read/vite-config.js'
import type { WranglerConfig } from '../read/wrangler.js'
import { checkAssets, type ViteAssets } from './assets.js'
import { checkEntryImports, checkWranglerBundling } from './cold-start.js'
import { checkModuleRegistry } from './module-registry.js'
import type { Project } from './project.js'
import { checkRouteFilesAreBuilt } from './route-files.js'

/** The checks of how the routes are bundled and served. */
export function checkDeployment(project: Project, config: WranglerConfig | undefined): void {
  if (!config) return
  const vite = findViteConfig(dirname(config.file))
  checkAssets(project, config, viteAssetsOf(config, vite))
  checkModuleRegistry(config, project.report)
  checkEntryImports(project, config)
  if (!vite?.hasTrieway) checkRouteFilesAreBuilt(project, config)
  if (!vite?.hasCloudflare && !vite?.hasTrieway) checkWranglerBundling(project, config)
}

function viteAssetsOf(
  { file, assets }: WranglerConfig,
  vite: ViteConfig | undefined,
): ViteAssets | undefined {
  const root = dirname(file)
  if (vite && (vite.hasCloudflare || assets)) {
    return { publicDir: vite.publicDir, hasPage: existsSync(join(root, 'index.html')) }
  }
  // Only Cloudflare's Vite plugin accepts assets without a directory.
  return assets && !assets.directory ? { publicDir: join(root, 'public') } : undefined
}
