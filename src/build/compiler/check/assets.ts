import { dirname, resolve } from 'node:path'
import { baseLength, baseSegmentsOf } from '../../../routing/match/path.js'
import { acceptsMethod, methodKeysOf, type Route } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { Report, shownPath } from '../diagnostics.js'
import { accessOf, type RouteData } from '../read/routes-folder.js'
import { isFolder, scanFolder } from '../read/scan.js'
import type { Assets, WranglerConfig } from '../read/wrangler.js'
import { createSampler } from './language.js'
import { variantMatcher } from './lookup.js'
import type { Project } from './project.js'

/** What Vite adds to the assets. Its paths are absolute. */
export interface ViteAssets {
  publicDir: string | undefined
  /** The client's `index.html`, which Vite builds into the assets. */
  hasPage?: boolean
}

type PrivateRoute = Route<RouteData>

/** Warns where Cloudflare would serve a static asset without asking the Worker. */
export function checkAssets(
  project: Project,
  config: WranglerConfig,
  vite: ViteAssets | undefined,
): void {
  const { folder, app, report } = project
  const privateRoutes = new Set(
    folder.list.routes.filter((route) => accessOf(route, app) === 'private'),
  )
  // Cloudflare's Vite plugin uploads assets even where the configuration has no such section.
  const assets = config.assets ?? (vite && {})
  if (!privateRoutes.size || !assets) return

  const matcher = variantMatcher(folder)
  const baseSegments = baseSegmentsOf(app.basePath)
  const routeAt = (path: string): PrivateRoute | undefined => {
    const canonical = path.replaceAll('%', '%25')
    const length = baseLength(baseSegments, canonical)
    const found = length < 0 ? undefined : matcher.find('GET', canonical.slice(length) || '/')
    return found && privateRoutes.has(found.target.route) ? found.target.route : undefined
  }
  const setting = `assets.run_worker_first in ${shownPath(config.file)}`
  const viteNames = [...assetNames(vite?.publicDir), ...(vite?.hasPage ? ['index.html'] : [])]

  const directory =
    typeof assets.directory === 'string'
      ? resolve(dirname(config.file), assets.directory)
      : undefined
  const warned = new Set<PrivateRoute>()
  for (const name of [...assetNames(directory), ...viteNames]) {
    for (const path of pathsOf(name, assets)) {
      const served = encodePath(path)
      const route = runsWorkerFirst(assets, served) ? undefined : routeAt(path)
      if (!route || warned.has(route)) continue
      warned.add(route)
      report.warn(
        route.data.place,
        `The static asset ${name} answers ${served} for anyone, ahead of the private route ${describeRoute(route)}.`,
        `Add "${served}" to ${setting}, or move the file out of the assets.`,
      )
    }
  }

  // With a list in run_worker_first, the list alone decides; without one, navigations do too.
  if (assets.not_found_handling !== 'single-page-application') return
  const sample = createSampler(folder.types?.names ?? [])
  for (const route of [...privateRoutes].filter((each) => !warned.has(each))) {
    const path = route.variants[0] && sample(route.variants[0])
    const takesGet = methodKeysOf(route).some((key) => acceptsMethod(key, 'GET'))
    if (!path || !takesGet || runsWorkerFirst(assets, asBrowsersSend(app.basePath + path))) continue
    report.warn(
      route.data.place,
      `The single-page application's index.html answers navigations ahead of the private route ${describeRoute(route)}.`,
      `Add the path to ${setting}.`,
    )
  }
}

/** The one spelling at which Cloudflare serves an asset. It redirects the others to this one. */
function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/')
}

function asBrowsersSend(path: string): string {
  return Object.assign(new URL('http://localhost'), { pathname: path }).pathname
}

function assetNames(directory: string | undefined): string[] {
  if (!directory || !isFolder(directory)) return []
  // Every name counts here, and what is wrong with them is Wrangler's to report.
  return scanFolder(directory, new Report(), /^/)
    .map(({ names }) => names.join('/'))
    .filter((name) => !['_headers', '_redirects', '.assetsignore'].includes(name))
}

/** The paths at which an asset is served, or from which it is redirected to. */
function pathsOf(name: string, { html_handling }: Assets): string[] {
  const path = `/${name}`
  if (html_handling === 'none' || !path.endsWith('.html')) return [path]
  const bare = path.replace(/(\/index)?\.html$/, '')
  return [bare, `${bare}/`, path].filter(Boolean)
}

/** Cloudflare compares the rules with the path as it was sent, and decodes neither. */
function runsWorkerFirst({ run_worker_first: rules }: Assets, path: string): boolean {
  if (!Array.isArray(rules)) return rules === true
  const fits = (rule: string): boolean =>
    new RegExp(`^${rule.replace(/[^\w*/]/g, '\\$&').replaceAll('*', '.*')}$`).test(path)
  const texts = rules.map(String)
  const excepted = texts.some((rule) => rule[0] === '!' && fits(rule.slice(1)))
  return !excepted && texts.some(fits)
}
