import { createHash } from 'node:crypto'
import type { Plugin, ResolvedConfig, Rollup } from 'vite'
import { formatDiagnostic, Report } from '../compiler/diagnostics.js'
import { entryOf, findWranglerConfig } from '../compiler/read/wrangler.js'
import { RunError } from '../compiler/run/run-error.js'
import { listOf } from '../lazy/scopes.js'
import type { Finding } from '../lazy/survey.js'
import { findLazyCalls, type LazyCall } from './lazy-calls.js'
import { type Insertion, insert } from './lazy-env-reads.js'
import { isProjectFile, surveyAll } from './lazy-survey.js'
import { buildsWorker } from './routes-build.js'

/** A call, the name that stands for its list until that is known, and the modules that it loads. */
interface Site extends LazyCall {
  mark: string
  targets: string[]
}

const MARKS = /\b__TRIEWAY_LIST_\w+/g
const GUIDE = 'See node_modules/trieway/docs/moving-from-hono.md#what-gets-a-list'

/**
 * Hands each `lazy()` call its sub-app's list of routes. A list is made anew for each build, and
 * goes only into that build's output. The dev server uses none, so there it cannot be stale either.
 */
export function lazyPlugin(): Plugin {
  let config: ResolvedConfig
  const sitesByFile = new Map<string, Site[]>()
  /** By environment, the code for each mark. */
  const lists = new Map<string, Map<string, string>>()

  return {
    name: 'trieway:lazy',
    enforce: 'pre',
    apply: 'build',
    applyToEnvironment: ({ config }) => config.consumer === 'server',

    configResolved(resolved) {
      config = resolved
    },

    async transform(code, id) {
      if (!buildsWorker(config) || !isProjectFile(id)) return undefined
      const sites: Site[] = []
      const insertions: Insertion[] = []
      for (const call of findLazyCalls(id, code)) {
        const hash = createHash('sha256').update(id).digest('hex').slice(0, 16)
        const mark = `__TRIEWAY_LIST_${hash}_${sites.length}`
        const resolved = await Promise.all(
          call.loader?.imports.map((specifier) => this.resolve(specifier, id)) ?? [],
        )
        sites.push({ ...call, mark, targets: resolved.flatMap((each) => each?.id ?? []) })
        if (call.loader) insertions.push([call.loader.end, `, ${mark}`])
      }
      sitesByFile.set(id, sites)
      // No line moves, so the source map stays as it is.
      return insertions.length ? { code: insert(code, insertions), map: null } : undefined
    },

    async buildEnd(error) {
      if (error) return
      const sites = [...this.getModuleIds()].sort().flatMap((id) => sitesByFile.get(id) ?? [])
      const report = new Report()
      lists.set(this.environment.name, await listsFor(sites, this, config, report))
      for (const warning of report.finish()) config.logger.warn(formatDiagnostic(warning))
    },

    renderChunk(code) {
      const known = lists.get(this.environment.name)
      const filled = code.replace(MARKS, (mark) => known?.get(mark) ?? 'void 0')
      return filled === code ? undefined : { code: filled, map: null }
    },
  }
}

async function listsFor(
  sites: Site[],
  graph: Rollup.PluginContext,
  config: ResolvedConfig,
  report: Report,
): Promise<Map<string, string>> {
  const warn = ({ place, prefix }: Site, doubt: string): void =>
    report.warn(
      place,
      `This sub-app loads for every path under ${prefix ?? 'its prefix'}, since the build cannot be sure of its routes.`,
      `${doubt} ${GUIDE}`,
    )
  const readable = sites.filter(({ loader }) => loader)
  for (const site of sites) {
    if (!site.loader) warn(site, 'Write its loader in the call, using no name from outside it.')
  }

  const lists = new Map<string, string>()
  for (const [i, finding] of (await findingsFor(readable, graph, config, report)).entries()) {
    const site = readable[i] as Site
    if ('doubt' in finding) warn(site, finding.doubt)
    else lists.set(site.mark, JSON.stringify(listOf(finding.rows, hasOwnPrefix(site, sites))))
  }
  return lists
}

async function findingsFor(
  sites: Site[],
  graph: Rollup.PluginContext,
  config: ResolvedConfig,
  report: Report,
): Promise<Finding[]> {
  if (!sites[0]) return []
  const modulesOf = (...files: string[]): Set<string> => {
    const found = new Set(files)
    for (const id of found) {
      for (const each of graph.getModuleInfo(id)?.importedIds ?? []) found.add(each)
    }
    return new Set([...found].filter(isProjectFile))
  }
  const main = entryOf(findWranglerConfig(config.root))?.replaceAll('\\', '/')
  const entry = main && graph.getModuleInfo(main) ? main : undefined
  const subjects = sites.map(({ place, loader, targets }) => ({
    file: place.file,
    loader: loader?.text as string,
    modules: modulesOf(...targets),
  }))
  try {
    if (!config.configFile) throw new RunError('Vite has been started without a config file.')
    return await surveyAll(subjects, { config, entry, modulesOf })
  } catch (error) {
    if (!(error instanceof RunError)) throw error
    report.warn(
      sites[0].place,
      'Each lazy sub-app loads for every path under its prefix, since the build could not run them.',
      error.message.replace(/\s+/g, ' '),
    )
    return []
  }
}

function hasOwnPrefix(site: Site, all: Site[]): boolean {
  const { prefix = '' } = site
  return /[^/*]/.test(prefix) && all.every((other) => other === site || other.prefix !== prefix)
}
