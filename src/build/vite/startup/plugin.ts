import type { Plugin, ResolvedConfig, Rollup } from 'vite'
import { adviceForRegistry } from '../../compiler/check/module-registry.js'
import { formatDiagnostic, printable, Report } from '../../compiler/diagnostics.js'
import type { WranglerConfig } from '../../compiler/read/wrangler.js'
import { builtWorkerOf } from '../built-worker.js'
import { checkEarlyLoads } from './early-loads.js'
import { type Context, Graph } from './graph.js'
import { findLazyCalls, type LazyCall } from './lazy-calls.js'
import { isNoticeOf, modulesAnsweredFor } from './notices.js'
import { checkDocuments } from './openapi-hosts.js'
import { Sources } from './sources.js'
import { describeParts, showKiB, suggestDefer, suggestPaths } from './summary.js'
import { weigh } from './weights.js'

const GUIDE = 'node_modules/trieway/docs/reference/startup.md#the-start-up-report'

export interface StartupOptions {
  /** A Worker whose start-up compiles more than this stops the build. */
  budgetKiB?: number
  /** Whether `defer` is on, so that the report need not suggest it. */
  isDeferred?: boolean
}

/** What is known of one Worker once its modules have been read. */
interface Survey {
  worker: WranglerConfig
  entry: string
  sources: Sources
  calls: LazyCall[]
  answeredFor: string[]
}

interface Findings {
  warnings: string[]
  summary: string
  isOverBudget: boolean
}

/** Says what each Worker loads at start-up, and holds that to the budget. */
export function startupPlugin(options: StartupOptions = {}): Plugin {
  let config: ResolvedConfig
  // By environment. Cloudflare's plugin builds several Workers at once.
  const surveys = new Map<string, Survey>()
  const unsaid = new Map<string, Findings>()

  return {
    name: 'trieway:startup',
    apply: 'build',

    configResolved: {
      order: 'post',
      handler(resolved) {
        config = resolved
        // In a workspace, the command can be another package's older Vite.
        if (!config.environments)
          throw withoutStack(
            'trieway() needs Vite 6 or later. Install vite@latest in this project.',
          )
        const isWorker = (name: string): boolean => builtWorkerOf(config, name) !== undefined
        if (options.budgetKiB === undefined || Object.keys(config.environments).some(isWorker))
          return
        throw withoutStack(
          'startupBudgetKiB cannot be checked, since no Worker was found in this build.\n' +
            '  Add cloudflare() from @cloudflare/vite-plugin to the plugins and give the Wrangler configuration a "main", or remove the option.',
        )
      },
    },

    async buildEnd(error) {
      const { name } = this.environment
      const worker = error ? undefined : builtWorkerOf(config, name)
      if (!worker?.main) return
      const entry = (await this.resolve(worker.main))?.id ?? worker.main
      const sources = new Sources(this)
      const calls = await findLazyCalls(this, sources)
      const answeredFor = modulesAnsweredFor(calls, this, entry)
      surveys.set(name, { worker, entry, sources, calls, answeredFor })
    },

    onLog: (_, log) => ![...surveys.values()].some((each) => isNoticeOf(log, each.answeredFor)),

    generateBundle: {
      order: 'post',
      async handler(_, bundle) {
        const survey = surveys.get(this.environment.name)
        if (!survey) return
        const findings = await examine(this, bundle, survey, options)
        unsaid.set(this.environment.name, findings)
        // An upload that is over its budget is never written.
        if (findings.isOverBudget) throw withoutStack(findings.summary)
      },
    },

    // This hook comes after Vite's list of files, which would push the report out of sight.
    closeBundle() {
      const findings = unsaid.get(this.environment.name)
      if (!findings) return
      unsaid.delete(this.environment.name)
      for (const warning of findings.warnings) config.logger.warn(warning)
      if (!findings.isOverBudget) config.logger.info(findings.summary)
      // Rolldown has wrapped the first error in one with a stack. This one takes its place.
      else if (!config.build.watch) throw withoutStack(findings.summary)
    },
  }
}

async function examine(
  context: Context,
  bundle: Rollup.OutputBundle,
  { worker, entry, sources, calls }: Survey,
  { budgetKiB, isDeferred }: StartupOptions,
): Promise<Findings> {
  const graph = new Graph(context, bundle, entry)
  // Tree-shaking may have dropped the calls of a library that mounts sub-apps itself.
  const live = calls.filter(({ id }) => graph.uploaded.get(id)?.code?.includes('lazy'))
  const report = new Report()
  await checkEarlyLoads(live, graph, sources, report)
  await checkDocuments(live, graph, sources, report)

  const compilesAll = adviceForRegistry(worker) !== undefined
  const weights = weigh(bundle, entry, compilesAll)
  const isOverBudget = budgetKiB !== undefined && !(weights.total <= budgetKiB * 1024)
  const whole = compilesAll ? weights : weigh(bundle, entry, true)
  const size = compilesAll
    ? `${showKiB(weights.total)}, which is the whole upload, since it has the old module registry`
    : `${showKiB(weights.total)} of an upload of ${showKiB(whole.total)}`
  const verdict = `That is ${isOverBudget ? 'over' : 'within'} the startupBudgetKiB of ${budgetKiB}.`
  const summary = [
    printable(`Start-up of the Worker ${worker.name} compiles ${size}.`) +
      (budgetKiB === undefined ? '' : ` ${verdict}`),
    ...describeParts(weights, graph),
    ...(isDeferred || compilesAll ? [] : suggestDefer(weights, graph)),
    ...suggestPaths(live),
    ...(isOverBudget ? [`  Load less at start-up, or raise the budget. See ${GUIDE}`] : []),
  ].join('\n')
  return { warnings: report.finish().map(formatDiagnostic), summary, isOverBudget }
}

/** Vite prints an error's stack and the members that the bundler adds, which would bury the message. */
function withoutStack(message: string): Error {
  const hidden = { writable: true, configurable: true }
  const error = Object.assign(new Error(message), { stack: `Error: ${message}\n` })
  return Object.defineProperties(error, { code: hidden, plugin: hidden, hook: hidden })
}
