import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, routes, write } from '../../support/project.js'
import { AUTHENTICATE, bundle, entry, SIGNED_IN, serve, start } from '../../support/worker.js'

const FORBIDDEN = '403 403 Forbidden'
const OPEN = `const open = (c) => c.text('open')\n`
const PRIVATE = `export const access = 'private'\n`

describe.each([
  ['createApp', 'createApp(routes)'],
  ['dispatcher', 'new Hono().use(dispatcher(routes))'],
])('the placeholders of folder middleware under %s', (_, app) => {
  const telling = (name) => `export default async (c, next) => {
    const before = JSON.stringify(c.req.param('${name}') ?? null)
    await next()
    c.header('X-Seen', before + JSON.stringify(c.req.param('${name}') ?? null), { append: true })
  }`
  let worker
  beforeAll(async () => {
    worker = await serve({
      'routes/teams/[id]/_middleware.ts': telling('id'),
      'routes/teams/[id]/docs/[doc]/_middleware.ts': telling('doc'),
      'routes/repos/[...repo]/_middleware.ts': telling('repo'),
      'routes/range/[from]-[to]/_middleware.ts': telling('to'),
      'routes/help/[[lang]]/_middleware.ts': telling('lang'),
      'routes/other/[id]/_middleware.ts': telling('page'),
      'routes/rows.routes': 'GET /teams/:n/row/:id => index#show\n  n isa Int',
      'routes/index.ts': routes(`export const show = (c) => c.json(c.req.param())
        export default [
          get('/teams/:team/members/:id', show),
          post('/teams/:team/docs/:id/notes/:doc', show),
          get('/teams/{id}.json', show),
          get(/teams\\/([a-z]+)\\/old\\/(?<id>\\d+)/, show),
          get('/repos/{path:.+}/tags/{repo}', show),
          get('/repos/{only}', show),
          get('/range/{to}-{from}', show),
          get('/help/faq/:lang', show),
          get('/other/:key/:page', show),
        ]`),
      'src/worker.ts': entry(`export default ${app}`),
    })
  })

  test.each([
    ['GET /teams/red/members/7', ['red'], { team: 'red', id: '7' }],
    ['GET /teams/a%2F%2525/members/7', ['a/%25'], { team: 'a/%25', id: '7' }],
    ['POST /teams/red/docs/plan/notes/2', ['plan', 'red'], { team: 'red', id: 'plan', doc: '2' }],
    ['GET /teams/red.json', ['red.json'], { id: 'red' }],
    ['GET /teams/red/old/7', ['red'], { 0: 'red', 1: '7', id: '7' }],
    ['GET /teams/5/row/7', ['5'], { n: '5', id: '7' }],
    ['GET /repos/a/b/tags/v1', ['a/b'], { path: 'a/b', repo: 'v1' }],
    ['GET /repos/a', ['a'], { only: 'a' }],
    ['GET /range/1-9', ['9'], { to: '1', from: '9' }],
    ['GET /help/faq/it', [null], { lang: 'it' }],
    ['GET /other/a/3', ['3'], { key: 'a', page: '3' }],
  ])('%s', async (request, seen, params) => {
    const [method, path] = request.split(' ')
    const response = await worker.fetch(path, { method })
    expect([response.headers.get('X-Seen'), await response.json()]).toEqual([
      seen.map((value) => JSON.stringify(value).repeat(2)).join(', '),
      params,
    ])
  })

  test('in a preflight', async () => {
    const init = { method: 'OPTIONS', headers: { 'Access-Control-Request-Method': 'POST' } }
    const { headers } = await worker.fetch('/teams/red/docs/plan/notes/2', init)
    expect(headers.get('X-Seen')).toBe('"plan""plan", "red""red"')
  })
})

describe('stated access', () => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      'src/policy.ts': `export const STAFF = 'private'`,
      'routes/keys.ts': routes(`${OPEN}import { STAFF } from '../src/policy.js'
        export const access = STAFF
        export default [get('/', open), get('/help', open, { access: 'public' })]`),
      'routes/admin/_middleware.ts': PRIVATE,
      'routes/admin/deep/page.ts': routes(`${OPEN}export default get('/', open)`),
      'routes/admin/login.ts': routes(
        `${OPEN}export const access = 'public'\nexport default get('/', open)`,
      ),
      'routes/admin/lobby/_middleware.ts': `export const access = 'public'`,
      'routes/users/[id=Int]/_middleware.ts': PRIVATE,
      'routes/(staff)/_middleware.ts': PRIVATE,
      'routes/(staff)/(pay)/slips.ts': routes(`${OPEN}export default get('/', open)`),
      'routes/shop/_middleware.ts': `export default async (c, next) => { c.set('runs', (c.get('runs') ?? 0) + 1); await next() }`,
      'routes/shop/cart.ts': routes(
        `export default get('/', (c) => c.text('runs ' + c.get('runs')))`,
      ),
      'routes/t/[team]/_middleware.ts': `export default (c, next) => c.req.param('team') === 'red' ? next() : c.text('no', 401)`,
      'routes/named.ts': routes(`${OPEN}export const access = get('/', open)`),
      'routes/rows.routes': 'GET /admin/row => _open',
      'routes/_open.ts': `${OPEN}export default open`,
      'routes/index.ts': routes(`${OPEN}export const access = { read: true }
        export default [get('/admin/log', open), get('/admin/lobby/tv', open), get('/administer', open),
          get('/users/:id/keys', open), get('/{lang?:fr}/admin/x', open), get('/(a)', open)]`),
      'src/worker.ts': entry(`${OPEN}export default createApp(routes, { ${AUTHENTICATE} })
        .get('/admin/by-hand', open).get('/admin/lobby/by-hand', open).get('/by-hand', open)
        .get('/t/:x/:team', (c) => c.text(c.req.param('team')))
        .route('/', new Hono().get('/admin/sub/:x', open).use('/shop/*', (c, next) => next()))`),
    })
  })

  test.each([
    '/keys',
    '/admin/deep/page',
    '/admin/log',
    '/admin/row',
    '/admin/x',
    '/fr/admin/x',
    '/users/7/keys',
    '/slips',
    '/admin/by-hand',
    '/%61dmin/by-hand',
    '/admin/sub/%zz',
  ])('closes %s', async (path) => {
    expect([await worker.ask(`GET ${path}`), await worker.ask(`GET ${path}`, SIGNED_IN)]).toEqual([
      FORBIDDEN,
      '200 open',
    ])
  })

  test.each([
    '/keys/help',
    '/admin/login',
    '/admin/lobby/tv',
    '/administer',
    '/named',
    '/(a)',
    '/by-hand',
    '/admin/lobby/by-hand',
  ])('leaves %s open', async (path) => expect(await worker.ask(`GET ${path}`)).toBe('200 open'))

  test("a route that is added by hand passes its folders' middleware, once", async () => {
    expect(await worker.ask('GET /t/blue/red')).toBe('401 no')
    expect(await worker.ask('GET /t/red/blue')).toBe('200 blue')
    expect(await worker.ask('GET /shop/cart')).toBe('200 runs 1')
  })
})

test.each([
  [
    'a row with a string target',
    'index.ts',
    (access) => routes(`export default get('/', '_open', { access: '${access}' })`),
  ],
  [
    'a module',
    'index.ts',
    (access) => routes(`export const access = '${access}'\nexport default get('/', '_open')`),
  ],
  ['a folder', '_middleware.ts', (access) => `export const access = '${access}'`],
])('%s that was made private after the build is not served', async (_, file, source) => {
  const root = createProject({
    'routes/_open.ts': `${OPEN}export default open`,
    'routes/index.ts': routes(`export default get('/', '_open')`),
    [`routes/${file}`]: source('public'),
    'src/worker.ts': entry('export default createApp(routes)'),
  })
  await build(join(root, 'routes'))
  write(root, { [`routes/${file}`]: source('private') })
  const worker = await start((await bundle(root)).script)
  expect(await worker.ask('GET /')).toBe('500 500 Internal Server Error')
  await expect.poll(() => worker.logs.join()).toContain('trieway build')
})

describe('a refusal', () => {
  let worker
  beforeAll(async () => {
    worker = await serve(
      {
        'routes/[shop]/_middleware.ts': `import { cors } from 'hono/cors'
          const spy = async (c, next) => {
            globalThis.seen = [c.req.method, c.req.header('Cookie'), await c.req.text(), c.get('user')]
            c.header('X-Secret', 'secret')
            await next()
          }
          export default [spy, cors({ origin: (_, c) => 'https://' + c.req.param('shop') + '.test', credentials: true })]`,
        'routes/[shop]/orders.ts': routes(
          `${OPEN}export default post('/', open, { access: 'private' })`,
        ),
        'routes/seen.ts': routes(`export default get('/', (c) => c.json(globalThis.seen))`),
      },
      `authenticate: (c) => ({
        error: () => new trieway.Forbidden('Go away.'),
        plain: async () => new Error('secret'),
        middleware: () => (c, next) => next(),
        own: () => new Response('sign in', { status: 401 }),
        thrown() { throw Object.assign(new Error(), { getResponse: () => new Response('who?', { status: 401 }) }) },
        none() {},
      })[c.req.query('by')]()`,
    )
  })

  test.each([
    ['error', `${FORBIDDEN}\nGo away.`],
    ['plain', '500 500 Internal Server Error'],
    ['middleware', '500 500 Internal Server Error'],
    ['own', '401 sign in'],
    ['thrown', '401 who?'],
    ['none', FORBIDDEN],
  ])('by %s admits nobody, and a browser can read it', async (by, answer) => {
    const headers = { Origin: 'https://tea.test', Cookie: 'session=1' }
    const response = await worker.fetch(`/tea/orders?by=${by}`, {
      method: 'POST',
      headers,
      body: 'order',
    })
    expect(`${response.status} ${await response.text()}`).toBe(answer)
    expect(
      ['Access-Control-Allow-Origin', 'Access-Control-Allow-Credentials', 'X-Secret'].map((name) =>
        response.headers.get(name),
      ),
    ).toEqual(['https://tea.test', 'true', null])
    expect(await worker.ask('GET /seen')).toBe('200 ["OPTIONS",null,"",null]')
  })

  test('by middleware says what to write instead', () =>
    expect.poll(() => worker.logs.join()).toMatch(/returned a function.*_middleware\.ts/))
})
