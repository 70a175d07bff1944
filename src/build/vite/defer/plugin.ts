import type { Environment, Plugin } from 'vite'
import { formatDiagnostic, Report, shownPath, startOf } from '../../compiler/diagnostics.js'
import { builtWorkerOf } from '../built-worker.js'
import { CHECKPOINT, Deferral } from './deferral.js'
import { PREFIX, TARGET } from './emit.js'
import { canDefer } from './obstacles.js'

/** Loads each package on its first use, in every Worker that `vite build` makes. */
export function deferPlugin(except: readonly string[]): Plugin {
  const name = 'trieway:defer'
  return {
    name,
    apply: 'build',
    // By then TypeScript and JSX are gone.
    enforce: 'post',
    applyToEnvironment: ({ config }) => config.consumer === 'server' && { name, ...hooks(except) },
  }
}

function hooks(except: readonly string[]): Omit<Plugin, 'name'> {
  let deferral: Deferral | undefined
  /** A bundler's error would name only the virtual module. */
  const explain = ({ logger }: Environment, error: Error | undefined): void => {
    for (const { importer, source } of deferral?.importsIn(error?.message ?? '') ?? []) {
      logger.error(`The error may concern the import of ${source} in ${shownPath(importer)}.`)
    }
  }

  return {
    buildStart({ input }) {
      const { environment } = this
      const config = environment.getTopLevelConfig()
      const worker = builtWorkerOf(config, environment.name)
      deferral = warnOf(environment, (report) => canDefer(environment, worker, report))
        ? new Deferral(config.root, Object.values(input), except)
        : undefined
    },

    resolveId: {
      order: 'pre',
      filter: { id: /^\0?trieway:defer\// },
      handler(source, importer = '') {
        if (source.startsWith(PREFIX)) return source
        const isTarget = source.startsWith(TARGET)
        return isTarget ? deferral?.targetOf(importer, +source.slice(TARGET.length)) : undefined
      },
    },

    // The code comes later: Rollup runs only a few of these hooks at once, so none of them may wait.
    load: {
      filter: { id: /^\0trieway:defer\// },
      handler: (id) => (id.startsWith(PREFIX) ? '' : undefined),
    },

    async transform(code, id) {
      if (!id.startsWith(PREFIX)) return deferral?.rewrite(this, code, id)
      return { code: await deferral?.codeOf(this, id), map: { mappings: '' } }
    },

    onLog: (_, { code, message }) =>
      code === 'EMPTY_BUNDLE' && message.includes(`"${CHECKPOINT}"`) ? false : undefined,

    async buildEnd(error) {
      const { environment } = this
      if (error || !deferral) return explain(environment, error)
      const { logger, config } = environment
      for (const note of await deferral.notes()) logger.info(note)
      const { configFile, root } = config
      const unused = deferral.unknownExceptions(this.getModuleIds())
      warnOf(environment, (report) => {
        for (const name of unused) {
          report.warn(
            startOf(configFile ?? root),
            `defer.except names ${name}, but no package of that name is installed.`,
            'Write the name as it stands in package.json, or take it out of the list.',
          )
        }
      })
    },

    // Rolldown finds a missing export only after the build's end.
    renderError(error) {
      explain(this.environment, error)
    },

    renderChunk(code, chunk, _, { chunks }) {
      return deferral?.finish(this, code, chunk, chunks)
    },

    generateBundle: {
      order: 'pre',
      handler(_, bundle) {
        deferral?.prune(this, bundle)
      },
    },

    // Rollup's cache, under --watch, would keep a decision that another module has since changed.
    ...{
      shouldTransformCachedModule: {
        order: 'pre',
        handler: ({ id, code }: { id: string; code: string }) =>
          id.startsWith(PREFIX) || code.includes(PREFIX.slice(1)) || undefined,
      },
    },
  }
}

function warnOf<T>({ logger }: Environment, check: (report: Report) => T): T {
  const report = new Report()
  const result = check(report)
  for (const warning of report.finish()) logger.warn(formatDiagnostic(warning))
  return result
}
