import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { validate } from '@readme/openapi-parser'
import { expect, test } from 'vitest'
import { cli, createProject, REPO, routes, run, write } from '../../support/project.js'

const WRANGLER = `name = "shop"
main = "src/worker.ts"
compatibility_date = "2026-12-01"
compatibility_flags = ["nodejs_compat"]
[vars]
REGION = "north"
[build]
command = "exit 1"
`

const app = (source) => `import { Hono } from 'hono'
  import { createApp, dispatcher } from 'trieway'
  import routes from '../routes/_compiled.js'
  const closed = { access: 'private', authenticate: () => 1 }
  ${source}`

/** A module that exports the function \`one\`, which returns 1. */
const WASM = Buffer.from(
  '0061736d010000000105016000017f03020100070701036f6e6500000a0601040041010b',
  'hex',
)

/** Each word of the summary comes from another kind of import. */
const REAL_MODULES = {
  'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@/*': ['./src/*'] } } }),
  '.dev.vars': 'SECRET=local',
  'src/one.wasm': WASM,
  'src/note.txt': 'text',
  'src/pathed.ts': `export default 'pathed'`,
  'src/aliased.ts': `export default 'aliased'`,
  'node_modules/legacy/package.json': '{}',
  'node_modules/legacy/index.js': `module.exports = require('path').basename('/a/required')`,
  'routes/index.ts': routes(`import { env } from 'cloudflare:workers'
    import { Buffer } from 'node:buffer'
    import legacy from 'legacy'
    import aliased from 'short'
    import * as v from 'valibot'
    import pathed from '@/pathed'
    import note from '../src/note.txt'
    import wasm from '../src/one.wasm'
    console.log('noise')
    const words = [new WebAssembly.Instance(wasm).exports.one(), note, pathed, aliased, legacy, env.REGION, env.SECRET, Buffer.from('6869', 'hex'), DEFINED]
    export default post('/', () => {}, { summary: words.join(' '), json: v.object({ a: v.string() }) })`),
}

test.each([
  [
    'Wrangler',
    {
      'wrangler.toml': `${WRANGLER}[alias]\nshort = "./src/aliased.ts"\n[define]\nDEFINED = '"defined"'`,
    },
  ],
  [
    'Vite',
    {
      'wrangler.toml': WRANGLER,
      'vite.config.ts': `import { cloudflare } from '@cloudflare/vite-plugin'
        import { trieway } from 'trieway/vite'
        export default {
          plugins: [trieway(), cloudflare({ viteEnvironment: { name: 'worker' } })],
          resolve: { tsconfigPaths: true, alias: { short: import.meta.dirname + '/src/aliased.ts' } },
          environments: { worker: { define: { DEFINED: '"defined"' } } },
        }`,
    },
  ],
])('modules load as %s would bundle them', (_, files) => {
  const root = createProject({ ...REAL_MODULES, ...files }, ['vite', '@cloudflare/vite-plugin'])
  const before = readdirSync(root)
  const { stdout, stderr } = cli(root, 'openapi')
  expect(stderr).toBe('')
  const { post } = JSON.parse(stdout).paths['/']
  expect(post.summary).toBe('1 text pathed aliased required north local hi defined')
  expect(post.requestBody.content['application/json'].schema.required).toEqual(['a'])
  expect(readdirSync(root)).toEqual(before)
})

test('warnings name their file and line, and the output is the same each time', async () => {
  const root = createProject({
    'wrangler.toml': 'main = "src/worker.ts"',
    'src/worker.ts': `import { createApp } from 'trieway'
      import routes from '../api/_compiled.js'
      export default createApp(routes, { access: 'private', basePath: '/v1', authenticate: () => 1 })`,
    'api/_openapi.ts': `export default { title: 'Shop', version: '0.1', securitySchemes: { token: { type: 'http', scheme: 'bearer' } } }`,
    'api/_handler.ts': 'export default () => {}',
    'api/app.routes':
      'GET /x/:id => _handler\n  id isa Int\nGET /x/:id => _handler\nPROPFIND /dav => _handler',
    'api/index.ts': routes(`import * as v from 'valibot'
      export const old = get(/old(\\d+)/, () => {})
      export const odd = post('/odd', () => {}, { json: v.object({ n: v.bigint() }) })`),
  })
  const { status, stdout, stderr } = cli(root, 'openapi', 'api', '--api-version', '1.0')
  expect(status, stderr).toBe(0)
  expect(stderr.match(/^\S+ warning: \S+ \S+/gm)).toEqual([
    'api/app.routes:3:1: warning: GET /x/:id',
    'api/app.routes:4:1: warning: PROPFIND /dav',
    'api/index.ts:3:26: warning: GET ~old(\\d+)',
    'api/index.ts:4:26: warning: POST /odd',
  ])
  expect(await validate(JSON.parse(stdout))).toMatchObject({ valid: true })
  expect(JSON.parse(stdout)).toMatchObject({
    info: { title: 'Shop', version: '1.0' },
    servers: [{ url: '/v1' }],
    paths: { '/odd': { post: { security: [{ token: [] }] } } },
  })
  expect(cli(root, 'openapi', 'api', '--api-version', '1.0').stdout).toBe(stdout)
})

test.each([
  [
    'throws',
    `throw new RangeError('no key')`,
    /routes\/shop\.ts threw while loading\.\n {2}RangeError: no key/,
  ],
  ['cannot be bundled', `import 'absent'`, /Could not resolve "absent".* routes\/shop\.ts:2/s],
])('a module that %s is an error that names it', (_, code, message) => {
  const root = createProject({
    'routes/shop.ts': routes(`${code}\nexport default get('/', () => {})`),
  })
  expect(cli(root, 'openapi')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
  expect(existsSync(join(root, '.wrangler'))).toBe(false)
})

test('code that works only at start-up still loads', () => {
  const root = createProject({
    'routes/_made.ts': `export const summary = new Function('return "made"')()`,
    'routes/index.ts': routes(
      `import { summary } from './_made.ts'\nexport default get('/', () => {}, { summary })`,
    ),
  })
  const { stdout, stderr } = cli(root, 'openapi')
  expect(stderr).toBe('')
  expect(JSON.parse(stdout).paths['/'].get.summary).toBe('made')
})

test('a missing optional peer is named', () => {
  const { dependencies } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))
  const files = {
    'routes/index.ts': routes(
      `import * as v from 'valibot'\nexport default post('/', () => {}, { json: v.string() })`,
    ),
  }
  const root = createProject(files, Object.keys(dependencies))
  // A copy, since a link would find the peers in the checkout.
  const installed = join(root, 'node_modules/trieway')
  rmSync(installed)
  for (const name of ['dist', 'package.json'])
    cpSync(join(REPO, name), join(installed, name), { recursive: true })
  const ask = () => run(root, process.execPath, [join(installed, 'dist/cli/main.js'), 'openapi'])

  expect(ask()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm install --save-dev wrangler'),
  })
  symlinkSync(join(REPO, 'node_modules/wrangler'), join(root, 'node_modules/wrangler'))
  expect(ask()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('npm install @valibot/to-json-schema'),
  })
})

const SHOP = {
  'wrangler.toml': 'main = "src/worker.ts"',
  'routes/pay.ts': routes(`export default get('/', () => {})`),
}

test.each([
  ['/v1/x/pay', `export default createApp(routes, { ...closed, basePath: '/x' }).basePath('/v1')`],
  [
    '/pay',
    `export { app as default } from './app.js'`,
    'export const app = createApp(routes, closed)',
  ],
  [
    '/api/shop/v2/pay',
    `import { makeApp } from './app.js'
    const host = new Hono()
    host.basePath('/api').route('/shop', makeApp())
    export default { fetch: (request, env) => host.fetch(request, env) }`,
    `export function makeApp() {
      const made = createApp(routes, closed)
      made.get('/ping', (c) => c.text('pong'))
      return made.basePath('/v2')
    }`,
  ],
  [
    '/blog/pay',
    `export default new Hono().route('/blog', (await import('./app.js')).default)`,
    `export default new Hono().use(dispatcher(routes, { ...closed, basePath: '/blog' }))`,
  ],
])('the app that serves %s is found', (path, entry, beside = '') => {
  const root = createProject({ ...SHOP, 'src/worker.ts': app(entry), 'src/app.ts': app(beside) })
  expect(cli(root, 'match', 'GET', path).stdout).toMatch(/^GET +\/pay +private/)
})

test('the command says what it cannot read in the app, until the options state it', () => {
  const root = createProject({
    ...SHOP,
    'src/worker.ts': app(`const made = createApp(routes, { ...closed, access: pick() })
      export default new Hono().route(prefix(), made)`),
  })
  expect(cli(root, 'openapi').stderr.match(/warning: .*/g)).toEqual([
    expect.stringMatching(/base path cannot be read: .* mounted/),
    expect.stringMatching(/access cannot be read: pick\(\) is computed.* counts as public/),
  ])
  write(root, { 'wrangler.toml': '' })
  expect(cli(root, 'openapi').stderr).toMatch(/access and base path .*\n.* routes\/_openapi\.ts/)
  write(root, { 'routes/_openapi.ts': `export default { access: 'private', basePath: '' }` })
  const { stdout, stderr } = cli(root, 'openapi')
  expect(stderr).toBe('')
  expect(JSON.parse(stdout).paths['/pay'].get['x-access']).toBe('private')
})

test("the list of routes says so if it cannot read the app's access", () => {
  const served = (options) => ({
    'src/worker.ts': app(`export default createApp(routes, ${options})`),
  })
  const root = createProject({ ...SHOP, ...served('{ ...closed, access: pick() }') })
  expect(cli(root, 'routes').stderr).toMatch(/access cannot be read: pick\(\) is computed/)
  write(root, served('closed'))
  expect(cli(root, 'routes').stderr).not.toContain('cannot be read')
})
