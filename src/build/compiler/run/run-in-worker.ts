import { mkdir, mkdtemp, rm, rmdir, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { shownPath } from '../diagnostics.js'
import { quote } from '../output/code.js'
import type { WranglerConfig } from '../read/wrangler.js'
import { bundleWithVite } from './bundle-with-vite.js'
import { bundleWithWrangler } from './bundle-with-wrangler.js'
import { type Execution, execute } from './execute.js'
import { RunError } from './run-error.js'
import { findWrangler } from './tools.js'
import type { ViteProject } from './vite-project.js'

export interface Project {
  root: string
  /** Absent if the project has no Wrangler configuration. */
  worker: WranglerConfig | undefined
  /** What `env` holds as text, since a module may make a client with it as it loads. */
  variables: Record<string, unknown>
  /** Absent if Wrangler alone bundles the Worker. */
  vite: ViteProject | undefined
}

type Bundled = Omit<Execution, 'atStartUp'>

/** The source of a promise of a module. If the module throws, the `RunError` names it. */
export function importOf(file: string): string {
  const failure = `Object.assign(new Error('', { cause }), { triewayModule: ${quote(file)} })`
  return `import(${quote(file.replaceAll('\\', '/'))}).catch((cause) => { throw ${failure} })`
}

/**
 * Runs a piece of a project, once, in local workerd, bundled as the project's own tools would.
 * `source` is a JavaScript module whose default export is a function, and the result is what that
 * function resolves to, by way of JSON. It loads the project's modules with `importOf`, and finds
 * packages as the project does. Throws a `RunError`.
 */
export async function runInWorker<Result>(project: Project, source: string): Promise<Result> {
  // Wrangler's own place for scratch files, which git and the watchers already pass over.
  const parent = join(project.root, '.wrangler/tmp')
  await mkdir(parent, { recursive: true })
  const scratch = await mkdtemp(join(parent, 'trieway-'))
  try {
    return (await run(await bundle(project, scratch, source))) as Result
  } finally {
    await rm(scratch, { recursive: true, force: true })
    // Each goes only if it is empty.
    for (const each of [parent, dirname(parent)]) await rmdir(each).catch(() => {})
  }
}

async function bundle(project: Project, scratch: string, source: string): Promise<Bundled> {
  const { root, worker, variables, vite } = project
  const wrangler = findWrangler(root)
  const [compatibility_date] = [worker?.compatibility_date, wrangler.newestDate].sort()
  let settings = { ...worker, compatibility_date }
  let entry = join(scratch, 'entry.js')
  await writeFile(entry, source)

  if (vite) {
    entry = await bundleWithVite(vite, worker?.viteEnvironment, entry)
    // Cloudflare's Vite plugin ignores these too.
    settings = {
      ...settings,
      alias: undefined,
      define: undefined,
      rules: undefined,
      tsconfig: undefined,
    }
  }
  const upload = await bundleWithWrangler({ bin: wrangler.bin, root, scratch, entry, settings })
  return { wrangler, upload, settings, variables, scratch }
}

async function run(bundled: Bundled): Promise<unknown> {
  let outcome = await execute({ ...bundled, atStartUp: false })
  if ('causes' in outcome && /Code generation from strings/.test(outcome.causes.join())) {
    outcome = await execute({ ...bundled, atStartUp: true })
  }
  if ('value' in outcome) return outcome.value
  const { file, causes } = outcome
  const lead = file ? `${shownPath(file)} threw while loading.` : causes[0]
  throw new RunError([lead, ...causes.slice(1)].join('\n  '))
}
