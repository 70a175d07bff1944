import { describe, expect, test } from 'vitest'
import { createProject, diagnose, routes, tool } from '../../support/project.js'
import { initProject } from '../../support/upload.ts'
import { entry } from '../../support/worker.js'

const page = routes(`export const name = 'x'\nexport default get('/', (c) => c.text('page'))`)
const secret = (pattern) =>
  routes(`export default get('${pattern}', (c) => c.text('secret'), { access: 'private' })`)
const VITE = `import { cloudflare } from '@cloudflare/vite-plugin'`

const warningsOf = (settings, files = {}) =>
  diagnose(
    createProject({
      'routes/index.ts': page,
      'wrangler.toml': `main = "src/worker.ts"\n${settings}`,
      ...files,
    }),
  )

describe('the module registry', () => {
  const OLD = 'compatibility_date = "2026-11-30"\n'
  const NEW = 'compatibility_date = "2026-12-01"\n'
  const FLAG = 'compatibility_flags = ["new_module_registry"]\n'

  test.each([
    [OLD, /^wrangler.toml:2 warning: .*2026-11-30 selects the old .*"new_module_registry"/],
    [`${NEW}compatibility_flags = ["legacy_module_registry"]`, /^wrangler.toml:3 .*Replace it/],
    [`${OLD}${FLAG}[env.beta]\ncompatibility_flags = []`, /flags of the environment beta/],
    [`${NEW}[env.beta]\n${OLD}`, /^wrangler.toml:4 /],
    [`${OLD}[env.beta]\nname = "beta"`, /^wrangler.toml:2 /],
  ])('warns once of %j', async (settings, warning) => {
    expect(await warningsOf(settings)).toEqual([expect.stringMatching(warning)])
  })

  test.each([NEW, OLD + FLAG, `${OLD}${FLAG}[env.beta]\nname = "beta"`])(
    'accepts %j',
    async (settings) => expect(await warningsOf(settings)).toEqual([]),
  )
})

describe("the entry's imports", () => {
  const withEntry = (source, files) => warningsOf('', { 'src/worker.ts': source, ...files })
  const TAKE = `import { name } from '../routes/index.js'\nconsole.log(name)`

  test.each([
    ['src/worker.ts', TAKE, {}],
    ['src/worker.ts', `import '../routes/index'`, {}],
    ['src/worker.ts', `export { name } from '../routes/index.js'`, {}],
    ['src/jobs.ts', `export * from './jobs.js'`, { 'src/jobs.ts': TAKE }],
    [
      'routes/_plugins/log.ts',
      '',
      { 'routes/_plugins/log.ts': `import '../index.js'\nexport const onRequest = () => {}` },
    ],
  ])('a route module that %s loads at start-up is reported', async (file, source, files) => {
    expect(await withEntry(source, files)).toEqual([
      expect.stringContaining(`${file}:1 warning: This import loads the route module`),
    ])
  })

  test.each([
    `import type { name } from '../routes/index.js'`,
    `import { name } from '../routes/index.js'\ntype Name = typeof name`,
    `export { type name } from '../routes/index.js'`,
    `export const later = () => import('../routes/index.js')`,
    `import '../routes/_helper.js'`,
  ])('%j is not', async (source) => {
    expect(await withEntry(source, { 'routes/_helper.ts': 'export {}' })).toEqual([])
  })
})

describe('a bundler that inlines import()', () => {
  const many = Object.fromEntries(Array.from({ length: 19 }, (_, i) => [`routes/m${i}.ts`, page]))

  test("Wrangler's own is reported once there are many modules", async () => {
    expect(await warningsOf('', many)).toEqual([
      expect.stringMatching(/^wrangler.toml:1 warning: .* all 20 route modules .*deploying.md/),
    ])
    expect(await warningsOf('', { ...many, 'vite.config.ts': VITE })).toEqual([])
    expect(await warningsOf('no_bundle = true', many)).toEqual([])
  })

  test('so is Vite with splitting switched off', () => {
    const root = initProject({
      'vite.config.ts': `${VITE}
        import { trieway } from 'trieway/vite'
        const build = { rolldownOptions: { output: { codeSplitting: false } } }
        export default { plugins: [trieway(), cloudflare({ viteEnvironment: { name: 'worker' } })], environments: { worker: { build } } }`,
    })
    expect(tool(root, 'vite', 'build')).toMatchObject({
      status: 0,
      output: expect.stringContaining('The bundler put 3 of 3 route modules'),
    })
  })
})

describe('static assets', () => {
  const withRule = (name, rule) =>
    warningsOf(`[assets]\ndirectory = "public"\nrun_worker_first = ["${rule}"]`, {
      'routes/index.ts': secret('/*'),
      [`public/${name}`]: 'secret',
    })

  test.each([
    ['a b.txt', '/a%20b.txt'],
    ['@me.txt', '/%40me.txt'],
    ['é/plan.txt', '/%C3%A9/plan.txt'],
  ])('a rule for %s counts only as %s', async (name, encoded) => {
    expect(await withRule(name, `/${name}`)).toEqual([expect.stringContaining(`Add "${encoded}"`)])
    expect(await withRule(name, encoded)).toEqual([])
  })

  test.each([
    ['', { 'vite.config.ts': VITE, 'public/plan.txt': '' }],
    ['[assets]\nbinding = "ASSETS"', { 'public/plan.txt': '' }],
    ['', { 'vite.config.js': `${VITE}\nexport default { publicDir: 'a' }`, 'a/plan.txt': '' }],
  ])("Vite's public folder is checked with %j", async (settings, files) => {
    const project = { 'routes/index.ts': secret('/plan.txt'), ...files }
    expect(await warningsOf(settings, project)).toEqual([
      expect.stringContaining('The static asset plan.txt answers /plan.txt for anyone'),
    ])
    expect(await warningsOf('[assets]\nrun_worker_first = ["/plan.txt"]', project)).toEqual([])
  })

  test('a public folder that nothing uploads is not', async () => {
    const files = { 'routes/index.ts': secret('/plan.txt'), 'public/plan.txt': '' }
    expect(await warningsOf('', files)).toEqual([])
  })

  test('vite build checks a computed public folder', () => {
    const root = initProject({
      'src/worker.ts': entry('export default createApp(routes, { authenticate() {} })'),
      'routes/plan.ts': secret('/'),
      'static/plan.html': 'secret',
      'vite.config.ts': `${VITE}
        import { trieway } from 'trieway/vite'
        const publicDir = ['sta', 'tic'].join('')
        export default { plugins: [trieway(), cloudflare()], publicDir }`,
    })
    expect(
      tool(root, 'vite', 'build').output.match(/asset plan.html answers \/plan /g),
    ).toHaveLength(1)
  })
})
