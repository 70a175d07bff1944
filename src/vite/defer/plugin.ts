import type { Environment, Plugin } from 'vite'
import { formatDiagnostic, Report, startOf } from '../../compiler/diagnostics.js'
import { builtWorkerOf } from '../built-worker.js'
import { Deferral } from './deferral.js'
import { fillInPaths, PREFIX, TARGET } from './emit.js'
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

    buildEnd(error) {
      const { environment } = this
      const { configFile, root } = environment.config
      const unused = error ? [] : (deferral?.unusedExceptions(this.getModuleIds()) ?? [])
      warnOf(environment, (report) => {
        for (const name of unused) {
          report.warn(
            startOf(configFile ?? root),
            `defer.except names ${name}, but the Worker holds no package of that name.`,
            'Write the name as it stands in package.json, or take it out of the list.',
          )
        }
      })
    },

    renderChunk(code, { fileName }) {
      return fillInPaths(code, fileName, (chunk) => this.getFileName(chunk))
    },

    generateBundle: {
      order: 'pre',
      handler(_, bundle) {
        deferral?.prune(this, bundle)
      },
    },

    // Rollup's cache, under --watch, would keep a decision that another module has since changed.
    ...{
      shouldTransformCachedModule: ({ id, code }: { id: string; code: string }) =>
        id.startsWith(PREFIX) || code.includes(PREFIX.slice(1)) || undefined,
    },
  }
}

function warnOf<T>({ logger }: Environment, check: (report: Report) => T): T {
  const report = new Report()
  const result = check(report)
  for (const warning of report.finish()) logger.warn(formatDiagnostic(warning))
  return result
}
