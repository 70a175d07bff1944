import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, posix, resolve } from 'node:path'
import { CONFIG_NAMES, findWranglerConfig, type WranglerConfig } from '../compiler/read/wrangler.js'
import { type Manifest, ownManifest, type Section } from './manifest.js'
import { UsageError } from './output.js'

const SCRIPTS: Section = {
  start: 'wrangler dev',
  test: 'wrangler deploy --dry-run --outdir dist && vitest run',
  deploy: 'wrangler deploy',
}
const TOOLS = ['@cloudflare/workers-types', 'miniflare', 'typescript', 'vitest', 'wrangler']
const WORKER_FILES = ['wrangler.toml', 'src/worker.ts', 'test/worker.test.ts', 'tsconfig.json']

/** Sets up a Worker. It never changes a file that is there, but for a bare `package.json`. */
export function runInit(dir: string): number {
  const root = resolve(dir)
  const manifest = readManifest(join(root, 'package.json'))
  const hasConfig = CONFIG_NAMES.some((name) => existsSync(join(root, name)))
  const config = hasConfig ? findWranglerConfig(root) : undefined
  const ownScripts = Object.values(manifest.scripts ?? {}).filter(
    (script) => !`${script}`.includes('no test specified'),
  )
  const isFresh = !hasConfig && !ownScripts.length && !existsSync(join(root, 'src'))
  const hasWorker = hasConfig || existsSync(join(root, 'src/worker.ts'))

  const name =
    (manifest.name ?? basename(root))
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '') || 'worker'
  const files = [
    ...(hasWorker ? [] : WORKER_FILES),
    // In a Worker that is already there, a sample route must not take over the home page.
    ...(existsSync(join(root, 'routes'))
      ? []
      : ['routes/hello.ts', ...(hasWorker ? [] : ['routes/index.ts'])]),
    '.gitignore',
  ]
  for (const file of files.filter((each) => !existsSync(join(root, each)))) {
    // npm leaves a .gitignore out of a package, so its template has no dot.
    const template = new URL(`../../templates/${file.replace(/^\./, '')}`, import.meta.url)
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), readFileSync(template, 'utf8').replace('my-worker', name), {
      flag: 'wx',
    })
    console.log(`created ${file}`)
  }

  const steps: string[] = []
  if (isFresh) {
    writeFileSync(
      join(root, 'package.json'),
      `${JSON.stringify(completed(manifest, name), null, 2)}\n`,
    )
    console.log('added scripts and tools to package.json')
  } else {
    steps.push(...manifestSteps(manifest, hasWorker))
  }
  if (hasWorker) steps.push(...workerSteps(root, config))
  if (!manifest.dependencies?.trieway && !manifest.devDependencies?.trieway) {
    steps.unshift('Install Trieway from its tarball or git URL: npm install <path or URL>')
  }
  if (!readFileSync(join(root, '.gitignore'), 'utf8').includes('_compiled')) {
    steps.push('Add _compiled.* to .gitignore, unless you mean to commit the built table.')
  }
  if (isFresh) steps.push('Run: npm install && npm test && npm start')
  console.log(
    steps.length
      ? `\nWhat remains:\n${steps.map(numbered).join('\n')}`
      : 'Nothing remains to be added.',
  )
  return 0
}

function readManifest(file: string): Manifest {
  if (!existsSync(file)) return {}
  try {
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''))
  } catch (error) {
    throw new UsageError(`package.json is not valid JSON: ${(error as Error).message}`)
  }
}

/** The tools that the project lacks, at the versions that Trieway is tested with. */
function missingTools(manifest: Manifest): Section {
  // Wrangler, Miniflare and Vitest need Node 22. With this package, npm scripts run on Node 24.
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  const needsNode = major < 22 || (major === 22 && minor < 19)
  return versionsOf([...TOOLS, ...(needsNode ? ['node'] : [])].sort(), manifest)
}

function versionsOf(names: string[], { dependencies, devDependencies }: Manifest): Section {
  const missing = names.filter((name) => !dependencies?.[name] && !devDependencies?.[name])
  return Object.fromEntries(
    missing.map((name) => [name, ownManifest.devDependencies?.[name] ?? 'latest']),
  )
}

function completed(manifest: Manifest, name: string): Manifest {
  const tools = missingTools(manifest)
  return {
    name,
    private: true,
    ...manifest,
    type: 'module',
    scripts: SCRIPTS,
    dependencies: { ...versionsOf(['hono'], manifest), ...manifest.dependencies },
    devDependencies: { ...tools, ...manifest.devDependencies },
    allowScripts: {
      esbuild: true,
      ...(tools.node && { node: true }),
      workerd: true,
      ...manifest.allowScripts,
    },
  }
}

function manifestSteps(manifest: Manifest, hasWorker: boolean): string[] {
  const dependencies = versionsOf(['hono'], manifest)
  const scripts = Object.entries(SCRIPTS).filter(
    ([name, script]) => manifest.scripts?.[name] !== script,
  )
  const sections = hasWorker
    ? { dependencies }
    : {
        scripts: Object.fromEntries(scripts),
        dependencies,
        devDependencies: missingTools(manifest),
      }
  const missing = Object.entries(sections).filter(([, section]) => Object.keys(section).length)
  if (!missing.length) return []
  return [
    `Add to package.json, then run npm install:\n${JSON.stringify(Object.fromEntries(missing), null, 2)}`,
  ]
}

function workerSteps(root: string, config: WranglerConfig | undefined): string[] {
  const steps: string[] = []
  const main = posix.normalize(config?.main ?? 'src/worker.ts')
  if (!config?.build?.command?.includes('trieway')) {
    const file = config ? basename(config.file) : 'wrangler.toml'
    const command = ['npx trieway build', config?.build?.command].filter(Boolean).join(' && ')
    const quoted = JSON.stringify(command)
    // With a build step, Wrangler watches nothing else, so the Worker's own code is listed too.
    const watched = `["routes", ${JSON.stringify(main.split('/')[0])}]`
    const snippet = file.endsWith('.toml')
      ? `[build]\ncommand = ${quoted}\nwatch_dir = ${watched}`
      : `"build": { "command": ${quoted}, "watch_dir": ${watched} }`
    steps.push(`Add the build step to ${file}:\n${snippet}`)
  }
  if (
    !existsSync(resolve(root, main)) ||
    !readFileSync(resolve(root, main), 'utf8').includes('_compiled')
  ) {
    steps.push(
      [
        `Serve the routes from your Hono app (${main}), AFTER its middleware and guards, and before its routes:`,
        `import { dispatcher } from 'trieway'`,
        `import routes from '${'../'.repeat(main.split('/').length - 1) || './'}routes/_compiled.js'`,
        'app.use(dispatcher(routes))',
      ].join('\n'),
      'If tsconfig.json has an "include" list, add "routes" to it.',
      'Read node_modules/trieway/docs/embedding.md, and delete the public sample routes/hello.ts.',
    )
  }
  return steps
}

function numbered(step: string, index: number): string {
  return `${index + 1}. ${step.replaceAll('\n', '\n     ')}`
}
