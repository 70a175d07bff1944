// Each test takes the rewrite from the hint itself, applies it, and builds.
import { join, resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withDiagnostic } from '../../support/hints.js'
import { createProject, diagnose, routes, TSCONFIG, tool, write } from '../../support/project.js'
import { bundle, entry, start } from '../../support/worker.js'

const HELPERS = {
  'routes/_x.ts': `export const auth = (c, next) => (c.req.header('X-User') ? next() : c.text('no', 401))
    export const log = (c, next) => next(), chain = [log, auth], show = (c) => c.text('shown')
    export const withAuth = (handler) => (c, args) => auth(c, () => handler(c, args))`,
}
const module = (body) =>
  routes(`import { auth, chain, log, show, withAuth } from './_x.js'\n${body}`)
const inModule = (body, message, more = {}) =>
  withDiagnostic(
    { ...HELPERS, 'routes/ok.ts': ROUTE, 'routes/index.ts': module(body), ...more },
    message,
  )
const ROUTE = routes(`export default get('/', (c) => c.text('ok'))`)

describe('a guard that is written as in another router', () => {
  test.each([
    [`get('/x', auth, show)`, /Write (.*)\.$/],
    [`get('/x', log, auth, (c) => c.text('shown'))`, /Write (.*)\.$/],
    [`get('/x', ...chain, show)`, /Write (.*)\.$/],
    [`get('/x', chain, show)`, /Write (.*)\.$/],
    [`on(['GET'], '/x', auth, show, { access: 'public' })`, /Write (.*)\.$/],
    [`withAuth(get('/x', show))`, /handler, write (.*)\. If/],
    [`auth(get('/x', show, { access: 'public' }))`, /middleware, write (.*)\.$/],
  ])('guards once %s is rewritten', async (call, regex) => {
    const worker = { 'src/worker.ts': entry('export default createApp(routes)') }
    const found = await inModule(`export default ${call}`, /one handler|wraps a decl/, worker)
    found.replace(call, found.offered(regex))
    await found.expectClean()
    const { ask } = await start((await bundle(found.root)).script)
    const answers = [await ask('GET /x'), await ask('GET /x', { headers: { 'X-User': 'ada' } })]
    expect(answers).toEqual(['401 no', '200 shown'])
  })
})

test.each([
  [
    `export default [get('/a', show), withAuth(get('/', show))]`,
    `withAuth(get('/', show))`,
    /handler, write (.*)\. If/,
  ],
  [`const handler = show; export default get(show)`, 'get(show)', /Write (.*)\. The/],
  [`export default get('/', show, { middleware: auth })`, 'middleware', /Write (\w+)/],
  [`export default post('/', show, { body: {} })`, 'body', /Write (\w+)/],
  [`export default get('/', show, { acess: 'private' })`, 'acess', /Write (\w+)/],
  [`export default get('/', show, { access: 'Private' })`, `'Private'`, /or ('\w+')/],
  [`export default get('/', show, { ...log(), /**/ })`, '/**/', /or (access: '\w+')/],
  [`export default get('/', show, { json: {} })`, 'json', /Write (\w+) in place/],
  [`export default head('/', show, { form: {} })`, `head('`, /with (post\()/, `'`],
  [
    `export default get('/', show); export const access = 'Private'`,
    `export const access = 'Private'`,
    /Write (.*?) or/,
  ],
  [`export default on([], '/', show)`, 'on([], ', /use (any\()/],
  [String.raw`export default get('/{id:\d+}', show)`, '\\d', /Write (\S+),/],
  [String.raw`export default get('/{id:\d+}', show)`, '\\d', /, (\S+) or/],
  [String.raw`export default get('/{id:\d\\w}', show)`, String.raw`'/{id:\d\\w}'`, /or (.*)\.$/],
  [`export default get<'/{id}'>('/{key}', show)`, `<'/{id}'>`, /Write (.*)\.$/],
  [
    `export const a = get('/a', show); const b = get('/b', show)`,
    'const b = get(',
    /: (export const name = get\()/,
  ],
  [`export default get('/', '_x#shw')`, 'shw', /one of (\w+)/],
  [
    `export default get('/', show); export const acess = 'private'`,
    `export const acess = 'private'`,
    /Write (.*), or/,
  ],
  [
    `export default get('/', show); export const config = {}`,
    'export const config = {}',
    /Write (.*) for access/,
  ],
  [
    `const handler = show; export default get('/', show); export const use = [auth]`,
    `get('/', show)`,
    /as in (.*\)),/,
  ],
  [`export const onRequest = show; /**/`, '/**/', /handler, write (.*)\.$/],
  [`const handler = show; export default () => {}`, 'export default () => {}', /Write (.*), or/],
  [`const handler = show; export default log()`, 'export default log()', /Write (.*), or an array/],
])('%s builds once rewritten', async (body, old, regex, after = '') => {
  const found = await inModule(body, /./)
  found.replace(old, found.offered(regex) + after)
  await found.expectClean()
})

test.each([
  'export function POST(c) {}',
  'export const DELETE = show',
  'export const ALL = show',
  'export const onRequestPut = show',
  'export async function loader() {}',
  'export const action = show',
  'export default createRoute(show)',
  'export default defineEventHandler(show)',
])("another framework's %s becomes a route", async (source) => {
  const found = await inModule(source, /./)
  found.replace(
    source,
    found.offered(/Write (.*\.\.\.\))(?:, with| in place)/).replace('...', 'show(c)'),
  )
  await found.expectClean()
})

test('a default Hono app is kept as a helper, or written as routes', async () => {
  const app = `import { Hono } from 'hono'\nconst app = new Hono().get('/', (c) => c.text('a'))\nexport default app`
  const found = await withDiagnostic(
    { 'routes/index.ts': ROUTE, 'routes/admin.ts': app },
    /a Hono app/,
  )
  found.offered(/as (get\(pattern, handler\)) in an exported array/)
  found.move(join(found.root, 'routes', found.offered(/rename the file to (\S+)/)))
  await found.expectClean()
})

describe("another framework's file name", () => {
  test.each([
    ['users/+server.ts', 'users/index.ts'],
    ['users/+page.server.ts', 'users/index.ts'],
    ['users/route.ts', 'users/index.ts'],
    ['users/_index.tsx', 'users/index.tsx'],
    ['users.get.ts', 'users.ts'],
    ['users/[id].delete.ts', 'users/[id].ts'],
    ['users/$id.ts', 'users/[id].ts'],
    ['users/$id/posts.ts', 'users/[id]/posts.ts'],
    ['users.$id.edit.ts', 'users/[id]/edit.ts'],
    ['users._index.ts', 'users/index.ts'],
    ['files/$.ts', 'files/[...rest].ts'],
    ['users/{id}.ts', 'users/[id].ts'],
  ])('%s is a warning that gives %s', async (name, meant) => {
    const files = { 'routes/index.ts': ROUTE, [`routes/${name}`]: ROUTE }
    const found = await withDiagnostic(files, /has a meaning in/)
    const to = resolve(found.offered(/Move the file to (.*?\.tsx?)[.,]/))
    expect([found.severity, to]).toEqual(['warning', join(found.root, 'routes', meant)])
    found.move(to)
    await found.expectClean()
  })

  test('keeps its URL', async () => {
    const root = createProject({
      'routes/users.get.ts': ROUTE,
      'routes/a/$id.ts': ROUTE,
      'src/worker.ts': entry('export default createApp(routes)'),
    })
    expect(await diagnose(root)).toHaveLength(2)
    const { ask } = await start((await bundle(root)).script)
    expect([await ask('GET /users.get'), await ask('GET /a/$id')]).toEqual(['200 ok', '200 ok'])
  })

  test.each(['routes.ts', 'wiki/page.ts', 'users/$count.ts', 'feed.xml.ts', 'c++.ts'])(
    'is not seen in %s',
    async (name) =>
      expect(await diagnose(createProject({ [`routes/${name}`]: ROUTE }))).toEqual([]),
  )
})

describe('a special file', () => {
  const GUARD = 'export default (c, next) => next()'

  test.each([
    ['_middleware.ts', `${GUARD}\nexport const onError = () => {}`, 'onError', /Name it (\w+)/],
    ['_middleware.ts', `export const onRequest = () => {}\n${GUARD}`, GUARD, /: (export .*)\.$/],
    [
      '_plugins/p.ts',
      'export const onError = () => {}, onrequest = () => {}',
      'onrequest',
      /Name it (\w+)/,
    ],
    [
      '_plugins/p.ts',
      'export const onMatch = () => {}\nexport default {}',
      'export default {}',
      /: (export .*)\.$/,
    ],
  ])('%s with %s is mended', async (name, source, old, regex) => {
    const found = await withDiagnostic(
      { 'routes/index.ts': ROUTE, [`routes/${name}`]: source },
      /does not read/,
    )
    found.replace(old, found.offered(regex))
    await found.expectClean()
  })

  test.each([
    ['_middlewares.ts', GUARD, /Name it (\w+)/],
    ['[id.ts', ROUTE, /Write (\S+),/],
  ])('%s is renamed', async (name, source, regex) => {
    const found = await withDiagnostic(
      { 'routes/index.ts': ROUTE, [`routes/${name}`]: source },
      /./,
    )
    found.move(join(found.root, `routes/${found.offered(regex)}.ts`))
    await found.expectClean()
  })
})

test('an empty folder gets a first module, and a missing target its file', async () => {
  const empty = await withDiagnostic({ 'routes/.keep': '' }, /holds no routes/)
  write(empty.root, { 'routes/index.ts': empty.offered(/with: (.*)$/) })
  await empty.expectClean()

  const missing = await withDiagnostic({ 'routes/t.routes': '/ => _Home' }, /has no module/)
  write(missing.root, {
    [`routes/${missing.offered(/Create \S*routes\/(\S+),/)}`]: 'export default () => {}',
  })
  await missing.expectClean()
})

describe("the Worker's set-up", () => {
  const project = (config, options) => ({
    'routes/t.routes': '/a.txt => _h private',
    'routes/_h.ts': 'export default () => {}',
    'public/a.txt': '',
    'wrangler.toml': `main = "src/worker.ts"\n${config}`,
    'src/worker.ts': entry(`export default createApp(routes, { ${options} })`),
  })

  test.each([
    ['', '/**/', '/**/', /option (authenticate: \(c\) =>)/, ' undefined'],
    [
      '[assets]\ndirectory = "public"\nrun_worker_first = ["/b"]',
      'authenticate',
      '"/b"',
      /Add (".*") to/,
    ],
    ['compatibility_date = "2025-01-01"', 'authenticate', '2025-01-01', /date to (\S+)/],
    [
      'compatibility_date = "2025-01-01"\ncompatibility_flags = ["x"]',
      'authenticate',
      '"x"',
      /Add (".*") to/,
    ],
    [
      'compatibility_flags = ["legacy_module_registry"]',
      'authenticate',
      '"legacy_module_registry"',
      /with (".*") in/,
    ],
  ])('%s %s is mended', async (config, options, old, regex, after = '') => {
    const found = await withDiagnostic(project(config, options), /./)
    const file = join(found.root, config ? 'wrangler.toml' : 'src/worker.ts')
    found.replace(old, found.offered(regex) + after, file)
    await found.expectClean()
  })
})

describe('a handler below a placeholder in a file name', () => {
  const TYPES = `import * as v from 'valibot'\nexport const Colour = v.picklist(['red'])`
  const source = (call) => routes(`import type { Types } from 'trieway'\nexport default ${call}`)

  test('is told the type to write, which passes tsc', async () => {
    const cases = [
      ['users/[id].ts', '/', '(c, { id })', 'id.trim()'],
      [
        'orders/[id=Int].ts',
        '/:line/{n?=Int}',
        '(c, { id, line, n })',
        'id.toFixed() + line + n?.toFixed()',
      ],
      ['orgs/[org-id]/index.ts', '/', '(c, args)', `args['org-id']`],
      ['paint/[colour=Colour].ts', '/', '(c, { colour: c2 })', `c2 satisfies 'red'`],
      ['wrong/[id=Int].ts', '/', '(c, { id }: { id: string })', 'id.toFixed()'],
    ]
    const mended = {}
    for (const [name, pattern, params, text] of cases) {
      const call = (head) => source(`get('${pattern}', ${head} => c.text(${text}))`)
      const found = await withDiagnostic(
        { 'routes/_types.ts': TYPES, [`routes/${name}`]: call(params) },
        /cannot see|for a string/,
      )
      mended[`routes/${name}`] = call(found.offered(/Write (.*) => /))
    }
    const root = createProject(
      { ...mended, 'routes/_types.ts': TYPES, 'tsconfig.json': TSCONFIG },
      ['@cloudflare/workers-types'],
    )
    expect(await diagnose(root)).toEqual([])
    expect(tool(root, 'tsc').output).toBe('')
  })

  test('is warned of a name that its route lacks', async () => {
    const call = `get('/', (c, { id }: { id: string }) => c.text(id))`
    await withDiagnostic({ 'routes/[name].ts': source(call) }, /has id, but GET \/\{name\} has no/)
  })

  test.each([
    ['[id].ts', `get<'/{id}'>('/', (c, { id }) => c.text(id))`],
    ['[id].ts', `get('/:part', (c, { part }) => c.text(part + c.req.param('id')))`],
    ['[id].js', `get('/', (c, { id }) => c.text(id))`],
  ])('needs nothing in %s: %s', async (name, call) => {
    const root = createProject({ [`routes/${name}`]: routes(`export default ${call}`) })
    expect(await diagnose(root)).toEqual([])
  })
})
