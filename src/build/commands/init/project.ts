import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { findViteConfig, type ViteConfig } from '../../compiler/read/vite-config.js'
import {
  CONFIG_NAMES,
  findWranglerConfig,
  type WranglerConfig,
} from '../../compiler/read/wrangler.js'
import type { Manifest } from '../manifest.js'
import { UsageError } from '../output.js'
import { findPackageManager, type PackageManager } from './package-manager.js'

/**
 * - `empty`: nothing but, at most, a bare `package.json`.
 * - `app`: a Worker or a Hono app, which the routes can join.
 * - `workspace`, `library` and `frontend`: a Worker's files do not belong in this folder.
 * - `other`: a project that a Worker can be added to.
 */
export type Kind = 'empty' | 'app' | 'workspace' | 'library' | 'frontend' | 'other'

/** The folder that `init` was run for, as it was found. */
export interface Project {
  root: string
  kind: Kind
  /** A name that Cloudflare accepts for a Worker. */
  name: string
  manifest: Manifest
  manager: PackageManager
  wrangler: WranglerConfig | undefined
  vite: ViteConfig | undefined
}

export function readProject(root: string): Project {
  const manifest = readManifest(join(root, 'package.json'))
  const hasWrangler = CONFIG_NAMES.some((name) => existsSync(join(root, name)))
  const found = {
    root,
    name:
      `${manifest.name ?? basename(root)}`
        .toLowerCase()
        .replace(/[^a-z\d]+/g, '-')
        .replace(/^-|-$/g, '') || 'worker',
    manifest,
    manager: findPackageManager(root),
    wrangler: hasWrangler ? findWranglerConfig(root) : undefined,
    vite: findViteConfig(root),
  }
  return { ...found, kind: kindOf(found) }
}

export function dependsOn({ dependencies, devDependencies }: Manifest, name: string): boolean {
  return !!(dependencies?.[name] || devDependencies?.[name])
}

/** A file's text, or none if it is not there. */
export function textOf(root: string, file: string): string {
  return existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8') : ''
}

function kindOf({ root, manifest, wrangler, vite }: Omit<Project, 'kind'>): Kind {
  const has = (file: string): boolean => existsSync(join(root, file))
  if (wrangler) return 'app'
  // pnpm keeps its settings in this file too, so only a list of packages makes a workspace.
  if (manifest.workspaces || /^packages:/m.test(textOf(root, 'pnpm-workspace.yaml')))
    return 'workspace'
  const isPublished =
    manifest.exports || manifest.types || manifest.files || manifest.peerDependencies
  if (isPublished) return 'library'
  if (has('src/worker.ts') || (has('src') && dependsOn(manifest, 'hono'))) return 'app'
  if (vite || (dependsOn(manifest, 'vite') && has('index.html'))) return 'frontend'
  const hasScripts = Object.values(manifest.scripts ?? {}).some(
    (script) => !`${script}`.includes('no test specified'),
  )
  return hasScripts || has('src') ? 'other' : 'empty'
}

function readManifest(file: string): Manifest {
  if (!existsSync(file)) return {}
  try {
    return { ...JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, '')) }
  } catch (error) {
    throw new UsageError(`package.json is not valid JSON: ${(error as Error).message}`)
  }
}
