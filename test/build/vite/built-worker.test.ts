import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { trieway } from 'trieway/vite'
import { resolveConfig } from 'vite'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { CLI, cli, createProject, diagnose, REPO, routes, run } from '../../support/project.js'
import { entry } from '../../support/worker.js'

const TOOLS = ['vite', '@cloudflare/vite-plugin']
const TOP = 'name = "shop"\nmain = "src/open.ts"\ncompatibility_date = "2026-12-01"\n'
const ASSETS = '[assets]\ndirectory = "public"\n'
const AHEAD = /asset plan\.txt answers \/plan\.txt for anyone/

/** The route is private only where `closed.ts` is the entry. */
const FILES = {
  'public/plan.txt': 'secret',
  'routes/index.ts': routes(`import { env } from 'cloudflare:workers'
    export default get('/plan.txt', (c) => c.text('secret'), { summary: [env.A, env.B, env.C].join() })`),
  'src/open.ts': entry('export default createApp(routes)'),
  'src/closed.ts': entry(
    `export default createApp(routes, { access: 'private', authenticate() {} })`,
  ),
}
const CLOSED = TOP.replace('open', 'closed')

const viteConfig = (options, before = '', plugins = '') => `${before}
  import { cloudflare } from '@cloudflare/vite-plugin'
  import { trieway } from 'trieway/vite'
  export default { plugins: [trieway(), cloudflare(${options}), ${plugins}] }`

const warningsOf = (files) => diagnose(createProject({ ...FILES, ...files }))
function operationOf({ stdout, stderr }) {
  expect(stdout, stderr).not.toBe('')
  return JSON.parse(stdout).paths['/plan.txt'].get
}

describe('a Wrangler configuration', () => {
  const JSONC = '// Café\n{ "main": "src/closed.ts", "assets": { "directory": "public" }, }'

  test.each([
    ['wrangler.toml', 'in Windows-1252', Buffer.from(`# Café\n${CLOSED}${ASSETS}`, 'latin1')],
    ['wrangler.jsonc', 'in Windows-1252', Buffer.from(JSONC, 'latin1')],
    ['wrangler.toml', 'with a byte-order mark', `\ufeff${CLOSED}${ASSETS}`],
    [
      'wrangler.toml',
      "with an environment's own main",
      `${TOP}${ASSETS}[env.live]\nmain = "src/closed.ts"`,
    ],
  ])('%s is read %s', async (name, _, text) => {
    expect(await warningsOf({ [name]: text })).toEqual([expect.stringMatching(AHEAD)])
  })

  test.each([
    ['wrangler.toml', `${CLOSED}[assets\n`, 4],
    ['wrangler.jsonc', '{\n"name": "shop"\n"main": "src/closed.ts" }', 3],
    ['wrangler.json', Buffer.from('fffe00007b000000', 'hex'), 1],
  ])('a broken %s is reported where it breaks', async (name, text, line) => {
    expect(await warningsOf({ [name]: text })).toEqual([
      expect.stringMatching(`^${name}:${line} warning: This configuration cannot be read .* asset`),
    ])
  })

  test('an environment that it lacks is reported', () => {
    const root = createProject({
      ...FILES,
      'wrangler.toml': `${TOP}[env.live]`,
      '.env': 'CLOUDFLARE_ENV=life',
    })
    expect(cli(root, 'build').stderr).toMatch(/environment life, which is not here.*one of: live/s)
  })
})

describe("the options of Cloudflare's plugin", () => {
  const files = { 'wrangler.toml': TOP, 'deploy/live.toml': CLOSED.replace('src', '../src') }

  test.each([
    [`{ configPath: 'deploy/live.toml' }`, AHEAD],
    ['{ configPath: PATH }', AHEAD],
    [`{ configPath: 'absent.toml' }`, /^absent.toml:1 .* cannot be read \(ENOENT\)/],
    [
      '{ configPath: process.env.FILE }',
      /^vite.config.ts:4 .* configPath .* only when Vite builds/,
    ],
    [`{ config: { main: 'src/closed.ts' } }`, /option config .* only when Vite builds/],
    ['options()', /is given is known only when Vite builds/],
  ])('trieway build follows %s, or says that it cannot', async (options, warning) => {
    const config = viteConfig(options, `const PATH = 'deploy/live.toml'`)
    expect(await warningsOf({ ...files, 'vite.config.ts': config })).toEqual([
      expect.stringMatching(warning),
    ])
  })

  test('vite build and trieway openapi follow them all, and leave other output alone', () => {
    const options = `{
      configPath: ['deploy', 'live.toml'].join('/'),
      config: (worker) => { worker.compatibility_date = '2026-01-01' },
      auxiliaryWorkers: [{ config: { name: 'jobs', main: 'src/jobs.ts', compatibility_date: '2026-12-01' } }],
    }`
    const plugins = `{
      name: 'reporter',
      configEnvironment: (name) => ({ build: { outDir: 'kept/' + name, emptyOutDir: true } }),
      ...hooks('buildStart', 'buildEnd', 'generateBundle', 'writeBundle', 'closeBundle'),
    }, { name: 'nested', applyToEnvironment: () => ({ name: 'inner', ...hooks('renderChunk') }) }`
    const before = `import { writeFileSync } from 'node:fs'
      const hooks = (...names) => Object.fromEntries(names.map((name) => [name, () => writeFileSync('ran', name)]))`
    const root = createProject(
      {
        ...FILES,
        'wrangler.toml': TOP,
        'deploy/live.toml': `${TOP.replace('src', '../src')}[vars]\nC = "top"
          [env.live]\nmain = "../src/closed.ts"\nvars = { B = "own" }`,
        'deploy/.dev.vars': 'A=shared',
        'deploy/.dev.vars.live': 'A=live',
        '.env.production': 'CLOUDFLARE_ENV=live',
        'src/jobs.ts': 'export default {}',
        'kept/shop/report.txt': '',
        'kept/ssr/report.txt': '',
        'vite.config.ts': viteConfig(options, before, plugins),
      },
      TOOLS,
    )
    const described = cli(root, 'openapi')
    expect(operationOf(described)).toMatchObject({ summary: 'live,own,', 'x-access': 'private' })
    expect(
      ['ran', 'kept/shop/report.txt', 'kept/ssr/report.txt'].filter((name) =>
        existsSync(join(root, name)),
      ),
    ).toEqual(['kept/shop/report.txt', 'kept/ssr/report.txt'])

    const built = run(root, join(REPO, 'node_modules/.bin/vite'), ['build'])
    expect(built.status, built.output).toBe(0)
    expect(existsSync(join(root, 'ran'))).toBe(true)
    for (const { stderr } of [described, built]) {
      expect(stderr).toMatch(AHEAD)
      expect(stderr.match(/2026-01-01 selects the old/g)).toHaveLength(1)
      expect(stderr).not.toContain('only when Vite builds')
    }
  })
})

describe('trieway openapi under Wrangler alone', () => {
  const config = `${TOP}[vars]\nC = "top"\n[env.live]\nmain = "src/closed.ts"\nvars = { B = "own" }`

  test.each([
    [{ '.dev.vars': 'A=shared', '.dev.vars.live': Buffer.from('# Café\r\nA=live\r\n', 'latin1') }],
    [{ '.env': 'A=shared', '.env.live': '\ufeffA=live', '.env.other': 'A=other' }],
  ])("takes the environment's entry and variables (%#)", (files) => {
    const root = createProject({ ...FILES, ...files, 'wrangler.toml': config })
    const result = run(root, process.execPath, [CLI, 'openapi'], { CLOUDFLARE_ENV: 'live' })
    expect(operationOf(result)).toMatchObject({ summary: 'live,own,', 'x-access': 'private' })
  })

  test('lets neither a request nor a socket out', async () => {
    let connections = 0
    const server = createServer((socket) => {
      connections++
      socket.on('error', () => {}).end('HTTP/1.1 200 OK\r\n\r\n')
    })
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    onTestFinished(() => server.close())
    const address = `127.0.0.1:${server.address().port}`
    const root = createProject({
      'wrangler.toml': 'compatibility_date = "2025-01-01"',
      'routes/index.ts': routes(`import { connect } from 'cloudflare:sockets'
        const { status } = await fetch('http://${address}/')
        const read = async () => connect('${address}').readable.getReader().read()
        const socket = await read().then(({ done }) => (done ? 'closed' : 'open'), () => 'closed')
        export default get('/plan.txt', () => {}, { summary: status + ' ' + socket })`),
    })
    const result = await promisify(execFile)(process.execPath, [CLI, 'openapi'], { cwd: root })
    expect(operationOf(result).summary).toBe('503 closed')
    expect(connections).toBe(0)
  })
})

test('tools that cannot run the new module registry are not advised its flag', async () => {
  const installed = (name, version) => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ version }),
    [`node_modules/${name}/index.js`]: '',
  })
  const warnings = await warningsOf({
    'wrangler.toml': `${TOP.replace('2026-12-01', '2025-08-01')}[env.live]`,
    ...installed('wrangler', '4.33.0'),
    ...installed('miniflare', '4.20250823.0'),
    ...installed('workerd', '1.20250823.0'),
  })
  expect(warnings).toEqual([expect.stringContaining('--save-dev wrangler@latest')])
  expect(warnings[0]).not.toContain('new_module_registry')
})

test("a dev server leaves the settings of an early release of Cloudflare's plugin alone", async () => {
  const generateBundle = vi.fn()
  const early = {
    name: 'vite-plugin-cloudflare',
    config: () => ({ environments: { shop: { optimizeDeps: { entries: 'src/open.ts' } } } }),
    generateBundle,
  }
  const root = createProject({ 'wrangler.toml': TOP })
  const start = (command) =>
    resolveConfig({ root, configFile: false, plugins: [trieway(), early] }, command)
  await start('serve')
  expect(generateBundle).not.toHaveBeenCalled()
  await start('build')
  expect(generateBundle).toHaveBeenCalled()
})
