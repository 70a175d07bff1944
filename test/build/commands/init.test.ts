import { appendFileSync, readdirSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, emptyFolder, REPO, routes, run, tool, write } from '../../support/project.js'
import { buildUpload, initProject, workerdOptionsOf } from '../../support/upload.ts'
import { start } from '../../support/worker.js'

const manifest = (fields) => ({ 'package.json': JSON.stringify(fields) })
const INSTALLED = { dependencies: { trieway: 'file:t.tgz', hono: '^4' } }
const WORKER = {
  ...manifest({ ...INSTALLED, scripts: { dev: 'dev' } }),
  'wrangler.jsonc': '{ "main": "src/index.ts" }',
  'src/index.ts': 'export default app',
}

function init(files, ...args) {
  const root = emptyFolder()
  write(root, files)
  const before = readdirSync(root, { recursive: true })
  const { status, stdout, output } = cli(root, 'init', ...args)
  expect(status, output).toBe(0)
  const added = readdirSync(root, { recursive: true }).filter((name) => !before.includes(name))
  return { stdout, added: added.sort(), read: (file) => readFileSync(join(root, file), 'utf8') }
}

test.each([
  [
    'a workspace',
    manifest({ workspaces: ['apps/*'] }),
    /workspace.*npx trieway init apps\/worker/s,
  ],
  [
    "pnpm's workspace",
    { ...manifest({}), 'pnpm-workspace.yaml': 'packages:\n  - apps/*' },
    /workspace.*pnpm exec trieway init/s,
  ],
  ['a library', manifest({ exports: './index.js' }), /library.*trieway init example/s],
  [
    'a Vite project without a Worker',
    { ...manifest({}), 'vite.config.js': '', 'yarn.lock': '' },
    /yarn add -D @cloudflare\/vite-plugin.*vite.config.js.*trieway\(\), cloudflare\(\)/s,
  ],
])('in %s, init writes nothing and prints the steps', (_, files, steps) => {
  const { stdout, added, read } = init(files)
  expect([added, stdout]).toEqual([[], expect.stringMatching(steps)])
  expect(read('package.json')).toBe(files['package.json'])
})

describe('in an app that is already there', () => {
  test.each([
    [{ 'pnpm-lock.yaml': '' }, 'pnpm exec'],
    [{ 'yarn.lock': '' }, 'yarn'],
    [{ 'bun.lock': '' }, 'bunx'],
    [manifest({ ...INSTALLED, packageManager: 'yarn@4.0.0' }), 'yarn'],
  ])('%j gets commands that start with %s', (files, exec) => {
    expect(init({ ...WORKER, ...files }).stdout).toContain(`"command": "${exec} trieway build"`)
  })

  test('the first step is defer, with Wrangler upgraded, and the second is lazy()', () => {
    const [, first, second] = init(WORKER).stdout.split(/^\d\. /m)
    expect(first).toMatch(/vite-plugin@latest wrangler@latest.*trieway\(\{ defer: true \}\)/s)
    expect(first).toContain('to vite.config.mts')
    expect(second).toMatch(/^Load each sub-app.*lazy\(.*moving-from-hono/s)
  })

  test('a Worker that defers already starts with lazy()', () => {
    const config = readFileSync(join(REPO, 'templates/vite.config.ts'), 'utf8')
    const { stdout } = init({ ...WORKER, 'vite.config.ts': config })
    expect(stdout).toMatch(/^1\. Load each sub-app/m)
    expect(stdout).not.toContain('vite.config.ts')
  })

  test('Vite gets the plugin, and no build step that it would ignore', () => {
    const { stdout } = init({ ...WORKER, 'vite.config.ts': `import '@cloudflare/vite-plugin'` })
    expect(stdout).toContain('plugins: [trieway(), ...]')
    expect(stdout.match(/plugins: \[|defer: true/g)).toHaveLength(2)
    expect(stdout).not.toContain('watch_dir')
  })

  test("a Hono app on another runtime gets none of a Worker's files", () => {
    const { stdout, added } = init({ ...manifest(INSTALLED), 'src/index.ts': 'serve(app)' })
    expect(added).toEqual(['.gitignore', 'routes', join('routes', 'hello.ts')])
    expect(stdout).toMatch(/before the app starts.*\(src\/index.ts\)/s)
    expect(stdout).not.toContain('defer')
  })
})

describe('in a new project', () => {
  test("pnpm may run the tools' install scripts, and its other settings stay", () => {
    const { stdout, read } = init({ 'pnpm-workspace.yaml': 'allowBuilds:\n  trieway: true\n' })
    expect(read('pnpm-workspace.yaml')).toMatch(/^allowBuilds:\n {2}esbuild: true\n.*trieway/s)
    expect(stdout).toContain('pnpm install && pnpm test')
  })

  test("the settings of a workspace around it are left to the workspace's owner", () => {
    const settings = 'packages:\n  - apps/*\n'
    const { stdout, read } = init({ 'pnpm-workspace.yaml': settings }, 'apps/worker')
    expect(read('pnpm-workspace.yaml')).toBe(settings)
    expect(read('apps/worker/wrangler.toml')).toContain('name = "worker"')
    expect(stdout).toMatch(/allowBuilds:\s+esbuild: true/)
  })

  test('bindings, JSX and the user are typed after a build', () => {
    const root = initProject({
      'routes/page.tsx': routes(`export default get('/', async (c) => {
        // @ts-expect-error: there is no such binding
        c.env.MISSING
        return c.html(<p>{c.get('user').length} {await c.env.NOTES.get('a')}</p>)
      })`),
    })
    const config = readFileSync(join(root, 'wrangler.toml'), 'utf8')
    write(root, { 'wrangler.toml': `${config}\n[[kv_namespaces]]\nbinding = "NOTES"\nid = "1"` })
    const PATH = [join(REPO, 'node_modules/.bin'), process.env.PATH].join(delimiter)
    const { status, output } = run(root, 'npm', ['run', 'build'], { PATH })
    expect(status, output).toBe(0)
    expect(tool(root, 'tsc').output).toBe('')
  })
})

describe('a new project runs the examples as they are pasted', () => {
  /** The blocks of a page whose first line names a module, and its requests with their answers. */
  function examplesOf(page) {
    const text = readFileSync(join(REPO, page), 'utf8')
    const blocks = [...text.matchAll(/^```tsx?\n(\/\/ (\S+\.tsx?)\n.*?)^```/gms)]
    return {
      files: Object.fromEntries(blocks.map(([, source, name]) => [name, source])),
      requests: [...text.matchAll(/^([A-Z]+ \/\S*) +-> (\d{3}) ?(.*)$/gm)],
      toml: /^```toml\n(.*?)^```/ms.exec(text)?.[1],
    }
  }

  test('from the README', async () => {
    const { files, requests } = examplesOf('README.md')
    const worker = await start('', workerdOptionsOf(buildUpload(initProject(files))))
    expect(requests).not.toEqual([])
    for (const [, request, status, body] of requests)
      expect(await worker.ask(request)).toContain(`${status} ${body}`.trim())
  })

  test('from the page on queues and Durable Objects', async () => {
    const { files, toml } = examplesOf('docs/reference/other-handlers.md')
    const root = initProject(files)
    appendFileSync(join(root, 'wrangler.toml'), toml)
    const worker = await start('', {
      ...workerdOptionsOf(buildUpload(root)),
      durableObjects: { COUNTER: { className: 'Counter', useSQLite: true } },
      queueProducers: { MAIL: 'mail' },
      queueConsumers: { mail: { maxBatchTimeout: 0 } },
    })
    expect(await worker.ask('POST /visits/home')).toBe('200 {"count":1}')
    await expect
      .poll(() => worker.logs, { timeout: 20_000 })
      .toContain('Delivering home has had 1 visits')
  })
})
