import { mkdir, mkdtemp, rm, rmdir, writeFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { shownPath } from '../diagnostics.js'
import { quote } from '../output/code.js'
import { bundleWithVite, type ViteSetUp, viteConfigOf } from './bundle-with-vite.js'
import { bundleWithWrangler } from './bundle-with-wrangler.js'
import { type Execution, execute } from './execute.js'
import { type Project, projectOf, variablesOf } from './project.js'
import { RunError } from './run-error.js'
import { findWrangler } from './tools.js'

/** The source of a promise of a module. If the module throws, the `RunError` names it. */
export function importOf(file: string): string {
  const failure = `Object.assign(new Error('', { cause }), { triewayModule: ${quote(file)} })`
  return `import(${quote(file.replaceAll('\\', '/'))}).catch((cause) => { throw ${failure} })`
}

/**
 * Runs a piece of the project that `folder` lies in, once, in local workerd, bundled as the
 * project's own tools would. `source` is a JavaScript module whose default export is a function,
 * and the result is what that function resolves to, by way of JSON. It loads the project's modules
 * with `importOf`, and finds packages as the project does. Throws a `RunError`.
 */
export function runInWorker<Result>(folder: string, source: string): Promise<Result> {
  return withWorker<undefined, Result, Result>(folder, { source }, (run) => run(undefined))
}

interface Job {
  source: string
  vite?: ViteSetUp
}

type Bundled = Omit<Execution, 'input' | 'atStartUp'>

/** Like `runInWorker`, but `use` can run the function many times, each time in a fresh Worker. */
export async function withWorker<Input, Result, Outcome>(
  folder: string,
  job: Job,
  use: (run: (input: Input) => Promise<Result>) => Promise<Outcome>,
): Promise<Outcome> {
  const project = projectOf(resolve(folder))
  // Wrangler's own place for scratch files, which git and the watchers already pass over.
  const parent = join(project.root, '.wrangler/tmp')
  await mkdir(parent, { recursive: true })
  const scratch = await mkdtemp(join(parent, 'trieway-'))
  try {
    const bundled = await bundle(project, scratch, job)
    return await use((input) => run(bundled, input) as Promise<Result>)
  } finally {
    await rm(scratch, { recursive: true, force: true })
    // Each goes only if it is empty.
    for (const each of [parent, dirname(parent)]) await rmdir(each).catch(() => {})
  }
}

async function bundle(project: Project, scratch: string, { source, vite }: Job): Promise<Bundled> {
  const { root } = project
  const wrangler = findWrangler(root)
  const [compatibility_date] = [project.settings?.compatibility_date, wrangler.newestDate].sort()
  let settings = { ...project.settings, compatibility_date }
  let entry = join(scratch, 'entry.js')
  await writeFile(entry, source)

  const configFile = vite?.configFile ?? viteConfigOf(project)
  if (configFile) {
    entry = await bundleWithVite(root, { ...vite, configFile }, entry)
    // Cloudflare's Vite plugin ignores these too.
    settings = { ...settings, alias: undefined, define: undefined, rules: undefined }
  }
  const upload = await bundleWithWrangler({ bin: wrangler.bin, root, scratch, entry, settings })
  return { wrangler, upload, settings, variables: variablesOf(project), scratch }
}

async function run(bundled: Bundled, input: unknown): Promise<unknown> {
  const execution = { ...bundled, input }
  let outcome = await execute({ ...execution, atStartUp: false })
  if ('causes' in outcome && /Code generation from strings/.test(outcome.causes.join())) {
    outcome = await execute({ ...execution, atStartUp: true })
  }
  if ('value' in outcome) return outcome.value
  const { file, causes } = outcome
  const lead = file ? `${shownPath(file)} threw while loading.` : causes[0]
  throw new RunError([lead, ...causes.slice(1)].join('\n  '), file)
}
