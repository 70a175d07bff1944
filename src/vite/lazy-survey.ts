import { dirname, extname, join, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Plugin, ResolvedConfig } from 'vite'
import { shownPath } from '../compiler/diagnostics.js'
import { quote } from '../compiler/output/code.js'
import { withWorker } from '../compiler/run/run-in-worker.js'
import type { Finding, Survey } from '../lazy/survey.js'
import { markEnvReads } from './lazy-env-reads.js'

/** A loader to run, and the modules of the project that it imports, directly or not. */
export interface Subject {
  file: string
  loader: string
  modules: Set<string>
}

export interface Setting {
  config: ResolvedConfig
  entry: string | undefined
  /** A module, and those of the project that load with it. */
  modulesOf(file: string): Set<string>
}

/** The indexes of the modules to load first, and of the loaders to run. */
type Input = [first: number[], loaders: number[]]

const PACKAGE = fileURLToPath(new URL('..', import.meta.url))
const posix = (path: string): string => path.replaceAll('\\', '/')

export function isProjectFile(id: string): boolean {
  const path = resolve(id)
  return (
    posix(path) === id && !path.startsWith(PACKAGE) && !path.split(sep).includes('node_modules')
  )
}

/** Runs each loader in local workerd. `doubt` is a whole sentence here. Throws a `RunError`. */
export function surveyAll(subjects: Subject[], setting: Setting): Promise<Finding[]> {
  const { config, entry } = setting
  const callers = [...new Set(subjects.map(({ file }) => file))]
  const files = [...new Set([...(entry ? [entry] : []), ...callers])]
  // Beside its module, a loader finds its imports and is compiled as it is there.
  const standAlone = new Map(
    subjects.map(({ file, loader }, i) => [
      posix(join(dirname(file), `trieway-loader-${i}${extname(file)}`)),
      `export default (${loader})`,
    ]),
  )
  const source = `import * as workers from 'cloudflare:workers'
    import { survey } from ${quote(posix(join(PACKAGE, 'lazy/survey.js')))}
    ${[...standAlone.keys()].map((id, i) => `import loader${i} from ${quote(id)}`).join('\n')}
    const files = [${files.map((file) => `() => import(${quote(file)})`)}]
    const loaders = [${subjects.map((_, i) => `loader${i}`)}]
    export default ([first, wanted]) =>
      survey(workers, first.map((i) => files[i]), wanted.map((i) => loaders[i]))`
  const plugin: Plugin = {
    name: 'trieway:lazy-survey',
    enforce: 'pre',
    resolveId: (id) => (standAlone.has(id) ? id : undefined),
    load: (id) => standAlone.get(id),
    transform: (code, id) => (isProjectFile(id) ? markEnvReads(id, code) : undefined),
  }

  const vite = { configFile: config.configFile as string, mode: config.mode, plugins: [plugin] }
  return withWorker<Input, Survey, Finding[]>(config.root, { source, vite }, async (run) => {
    const findings: Finding[] = []
    for (const caller of callers) {
      let first = files.filter((file) => file === entry || file === caller)
      let left = [...subjects.keys()].filter((i) => subjects[i]?.file === caller)
      while (left.length) {
        const { before, findings: found } = await run([first.map((f) => files.indexOf(f)), left])
        for (const [at, finding] of found.entries()) {
          findings[left[at] as number] =
            'doubt' in finding ? { doubt: `It ${finding.doubt}.` } : finding
        }
        if (before) {
          for (const i of left) {
            const doubt = inheritedDoubt(subjects[i] as Subject, first, before, setting)
            if (doubt) findings[i] = { doubt }
          }
          first = []
        }
        left = left.filter((i) => !findings[i])
      }
    }
    return findings
  })
}

/** A module that loads first and is in doubt can reach a sub-app by a global or a shared module. */
function inheritedDoubt(
  { modules }: Subject,
  first: string[],
  { index, doubt, hasSetGlobals }: NonNullable<Survey['before']>,
  { modulesOf }: Setting,
): string | undefined {
  const cause = `${shownPath(first[index] as string)} ${doubt}`
  if (hasSetGlobals) return `${cause}, and sets a global that the sub-app could read.`
  const shared = first.flatMap((file) => [...modulesOf(file)]).find((id) => modules.has(id))
  return shared && `${cause}, and shares ${shownPath(shared)} with the sub-app.`
}
