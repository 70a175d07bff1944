import { dirname, resolve } from 'node:path'
import { baseLength, baseSegmentsOf } from '../../dispatch/site.js'
import { acceptsMethod, methodKeysOf, type Route } from '../../table/route.js'
import { describeRoute } from '../../table/route-list.js'
import { Report, shownPath } from '../diagnostics.js'
import type { AppSettings } from '../read/app-settings.js'
import { accessOf, type RouteData, type RoutesFolder } from '../read/routes-folder.js'
import { isFolder, scanFolder } from '../read/scan.js'
import type { Assets, WranglerConfig } from '../read/wrangler.js'
import { createSampler } from './language.js'
import { variantMatcher } from './lookup.js'

/** Warns where Cloudflare would serve a static asset without asking the Worker. */
export function checkAssets(
  folder: RoutesFolder,
  config: WranglerConfig,
  app: AppSettings,
  report: Report,
): void {
  const isPrivate = (route: Route<RouteData>): boolean => accessOf(route, app) === 'private'
  const privateRoutes = folder.list.routes.filter(isPrivate)
  const sections = [config, ...Object.values(config.env ?? {})].flatMap(
    (each) => each?.assets ?? [],
  )
  if (!privateRoutes.length || !sections.length) return

  const matcher = variantMatcher(folder)
  const baseSegments = baseSegmentsOf(app.basePath)
  const hint = `Add the path to assets.run_worker_first in ${shownPath(config.file)}`
  for (const assets of sections) {
    const directory =
      typeof assets.directory === 'string' && resolve(dirname(config.file), assets.directory)
    const warned = new Set<Route<RouteData>>()
    for (const name of directory ? assetNames(directory) : []) {
      for (const path of pathsOf(name, assets).filter((each) => !runsWorkerFirst(assets, each))) {
        const canonical = path.replaceAll('%', '%25')
        const length = baseLength(baseSegments, canonical)
        const route =
          length < 0 ? undefined : matcher.find('GET', canonical.slice(length) || '/')?.target.route
        if (!route || !isPrivate(route) || warned.has(route)) continue
        warned.add(route)
        report.warn(
          route.data.place,
          `The static asset ${name} answers ${path} for anyone, ahead of the private route ${describeRoute(route)}.`,
          `${hint}, or move the file out of the assets.`,
        )
      }
    }

    // With a list in run_worker_first, the list alone decides; without one, navigations do too.
    if (assets.not_found_handling !== 'single-page-application') continue
    const sample = createSampler(folder.types?.names ?? [])
    for (const route of privateRoutes.filter((each) => !warned.has(each))) {
      const path = route.variants[0] && sample(route.variants[0])
      const takesGet = methodKeysOf(route).some((key) => acceptsMethod(key, 'GET'))
      if (!path || !takesGet || runsWorkerFirst(assets, app.basePath + path)) continue
      report.warn(
        route.data.place,
        `The single-page application's index.html answers navigations ahead of the private route ${describeRoute(route)}.`,
        `${hint}.`,
      )
    }
  }
}

function assetNames(directory: string): string[] {
  if (!isFolder(directory)) return []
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

function runsWorkerFirst({ run_worker_first: rules }: Assets, path: string): boolean {
  if (!Array.isArray(rules)) return rules === true
  const fits = (rule: string): boolean =>
    new RegExp(`^${rule.replace(/[^\w*/]/g, '\\$&').replaceAll('*', '.*')}$`).test(path)
  const excepted = rules.some((rule) => rule[0] === '!' && fits(rule.slice(1)))
  return !excepted && rules.some(fits)
}
