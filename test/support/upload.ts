// Projects as `trieway init` makes them, and what they upload, for the tests and the benchmark alike.
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { basename, extname, join, relative } from 'node:path'
import {
  createProject,
  emptyFolder,
  type Files,
  REPO,
  type WorkerdOptions,
  write,
} from './scratch.ts'

export interface Upload {
  /** The name of the entry module. */
  main: string
  /** The folder that holds the files. */
  folder: string
  /** Each uploaded module by its name, without source maps. */
  modules: Map<string, Buffer>
  compatibilityDate: string
  compatibilityFlags: string[]
  vars: Record<string, unknown>
  /** What the build printed. */
  output: string
}

interface Settings {
  main: string
  compatibility_date: string
  compatibility_flags?: string[]
  vars?: Upload['vars']
}

const { devDependencies } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))

/** With these linked, a scratch project needs no install. */
export const INSTALLED: string[] = Object.keys(devDependencies)

const MODULE_TYPES: Record<string, string> = {
  '.js': 'ESModule',
  '.wasm': 'CompiledWasm',
  '.bin': 'Data',
}

/** A project from `trieway init`, with these files added. `samples: false` removes its routes. */
export function initProject(files: Files = {}, { samples = true } = {}): string {
  const root = createProject({}, INSTALLED)
  runTool(root, process.execPath, join(REPO, 'dist/cli/main.js'), 'init')
  if (!samples) rmSync(join(root, 'routes'), { recursive: true })
  write(root, files)
  return root
}

/** Runs `vite build`, and gives what `wrangler deploy` would then upload. */
export function buildUpload(root: string): Upload {
  const output = runTool(root, 'vite', 'build')
  const redirect = JSON.parse(readFileSync(join(root, '.wrangler/deploy/config.json'), 'utf8'))
  const config = readFileSync(join(root, '.wrangler/deploy', redirect.configPath), 'utf8')
  return { ...dryRun(root, JSON.parse(config)), output }
}

/** What `wrangler deploy` uploads for a configuration that holds these settings. */
export function dryRun(root: string, config: Settings): Upload {
  const folder = emptyFolder()
  const output = runTool(root, 'wrangler', 'deploy', '--dry-run', '--outdir', folder)
  const names = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/\.map$|^README\.md$/.test(entry.name))
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll('\\', '/'))
  return {
    main: `${basename(config.main, extname(config.main))}.js`,
    folder,
    modules: new Map(names.map((name) => [name, readFileSync(join(folder, name))])),
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags ?? [],
    vars: config.vars ?? {},
    output,
  }
}

/** The options with which Miniflare runs an upload. */
export function workerdOptionsOf(upload: Upload): WorkerdOptions {
  const { main, folder, modules, compatibilityDate, compatibilityFlags } = upload
  return {
    modulesRoot: folder,
    modules: [...new Set([main, ...modules.keys()])].map((name) => ({
      type: MODULE_TYPES[extname(name)] ?? 'Text',
      path: join(folder, name),
    })),
    compatibilityDate,
    compatibilityFlags,
  }
}

/** Runs one of this repository's tools in a project, and throws its output if it fails. */
function runTool(cwd: string, tool: string, ...args: string[]): string {
  const command = tool === process.execPath ? tool : join(REPO, 'node_modules/.bin', tool)
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    // Under a test runner's NODE_ENV, Vite would make a development build.
    env: { ...process.env, NODE_ENV: undefined, NO_COLOR: '1', WRANGLER_SEND_METRICS: 'false' },
  })
  if (status !== 0) throw new Error(`${tool} ${args.join(' ')} failed:\n${stdout}${stderr}`)
  return stdout + stderr
}
