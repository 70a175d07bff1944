import { beforeAll, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, entry, SIGNED_IN, serve } from '../../support/worker.js'

/** A request names the app that it is for. */
const APPS = {
  plain: 'make()',
  moved: `make().get('/admin/x', open).route('/api', new Hono().use('/k', deny)).basePath('/api')`,
  copied: `((app) => (app.basePath('/api').onError((_, c) => c.text('copy', 500)), app))(make())`,
  inOrg: `new Hono().route('/o/:id', make())`,
  belowOrg: `make({ basePath: '/o/:id' })`,
  loose: `new Hono({ strict: false }).route('/', make().use('/dir/', deny))`,
  passing: `make().get('*', pass).route('/', new Hono().use((c, next) => (c.set('session', true), next())))`,
  using: `make().use((c, next) => (c.set('session', true), next())).get('*', pass)`,
  answering: `make().all('/admin/old/*', (c, next) => c.text('open')).get('/admin/socket', (c, next) => c.text('open'))`,
  byHand: `make().put('/cors/put', open).all('/cors/all', open).get('/:file{.+}', open)`,
  mistyped: `make().use('/api/*', deny).get('/x/:id{[0-9+}', open)`,
  timed: `make().use(async (c, next) => { c.executionCtx.waitUntil(scheduler.wait(400)); await next() }).use(timeout(20))`,
}

let worker
beforeAll(async () => {
  const page = routes(`export default get('/', (c) => c.text('open'))`)
  worker = await serve({
    'routes/admin/_middleware.ts': `export const access = 'private'`,
    'routes/admin/login.ts': `${page}\nexport const access = 'public'`,
    'routes/admin/[page].ts': page,
    'routes/api/k.ts': page,
    'routes/cors/_middleware.ts': `import { cors } from 'hono/cors'\nexport default cors()\nexport const access = 'private'`,
    'routes/cors/page.ts': page,
    'routes/session/_middleware.ts': `export default (c, next) => c.get('session') && c.get('user') ? next() : c.text('no', 401)`,
    'routes/users/_middleware.ts': `export default (c, next) => c.req.param('id') === 'mine' ? next() : c.text('no', 401)`,
    'routes/orgs/[id]/_middleware.ts': `export default async (c, next) => {
      await scheduler.wait(Number(c.req.query('wait') ?? 0))
      return c.req.param('id') === 'mine' ? next() : c.text('no', 401)
    }`,
    'routes/index.ts': routes(`import { streamText } from 'hono/streaming'
      const open = (c) => c.text('open')
      let runs = 0
      export default [
        get('/dir/', open), get('/users/:id', open), get('/session', open, { access: 'private' }),
        get('/crash', () => { throw new Error() }),
        get('/runs', (c) => c.json(runs)),
        post('/orgs/:org/users/:id', (c) => c.json(++runs)),
        get('/orgs/:org/users/:id', (c) => streamText(c, async (stream) => { await stream.sleep(5); await stream.write(c.req.param('id')) })),
      ]`),
    'src/worker.ts': entry(`import { timeout } from 'hono/timeout'
      const make = (options) => createApp(routes, { ${AUTHENTICATE}, ...options })
      const open = (c) => c.text('open'), deny = async (c, next) => c.text('no', 401), pass = (c, next) => next()
      const apps = { ${Object.entries(APPS).map(([name, app]) => `${name}: ${app}`)} }
      export default { fetch: (request, ...rest) => apps[request.headers.get('X-App')].fetch(request, ...rest) }`),
  })
})

const ask = (app, request, headers) =>
  worker.ask(request, { headers: { 'X-App': app, ...headers } })

test.each([
  ['moved', '/api/admin/x', '403'],
  ['moved', '/admin/x', '404'],
  ['moved', '/api/api/k', '401'],
  ['copied', '/crash', '500 500'],
  ...['inOrg', 'belowOrg'].flatMap((app) => [
    [app, '/o/theirs/users/mine', '401'],
    [app, '/o/mine/users/7', '200'],
    [app, '/o/theirs/orgs/mine/users/7', '200 7'],
  ]),
  ['loose', '/dir/', '401'],
  ['passing', '/admin/login', '200'],
  ['passing', '/admin/keys', '403'],
  ['answering', '/admin/old', '403'],
  ['answering', '/admin/old/keys', '403'],
  ['answering', '/admin/socket', '403'],
  ['byHand', '/notes%2Fplan', '200'],
  ['byHand', '/admin%2Fplan', '403'],
  ['byHand', '//admin/plan', '403'],
  ['plain', '/orgs/mine/users/7', '200 7'],
])('%s: %s gives %s', async (app, path, answer) => {
  expect((await ask(app, `GET ${path}`)).slice(0, answer.length)).toBe(answer)
})

test('a pattern that Hono cannot read fails each request, and not only the first', async () => {
  for (let i = 0; i < 2; i++) {
    expect(await ask('mistyped', 'GET /api/k')).toMatch(/^500/)
  }
})

test("a folder's middleware keeps its place behind app.use alone", async () => {
  expect(await ask('using', 'GET /session', SIGNED_IN.headers)).toBe('200 open')
  expect(await ask('passing', 'GET /session', SIGNED_IN.headers)).toBe('401 no')
})

test.each(['/cors/put', '/cors/all'])(
  'a preflight for %s, added by hand, passes its folder',
  async (path) => {
    const headers = {
      'X-App': 'byHand',
      Origin: 'http://localhost:1',
      'Access-Control-Request-Method': 'PUT',
    }
    const response = await worker.fetch(path, { method: 'OPTIONS', headers })
    expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([
      204,
      '*',
    ])
  },
)

test('a guard that outlasts a timeout lets no handler run', async () => {
  expect(await ask('plain', 'POST /orgs/mine/users/7')).toBe('200 1')
  expect(await ask('timed', 'POST /orgs/theirs/users/mine?wait=100')).toMatch(/^504/)
  await new Promise((resolve) => setTimeout(resolve, 400))
  expect(await ask('plain', 'GET /runs')).toBe('200 1')
})
