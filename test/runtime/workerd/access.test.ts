import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, entry, SIGNED_IN, serve } from '../../support/worker.js'

const FILES = {
  'routes/index.ts': routes(`export default [
    get('/secret', (c) => c.json(c.get('user')), { access: 'private' }),
    get('/open', (c) => c.text('open'), { access: 'public' }),
    get('/plain', (c) => c.text('plain')),
    get('/users/@me', (c) => c.text('me')),
    get('/files/*', (c, args) => c.text(args['*'])),
    get(/old\\/(.*)/, (c, [rest]) => c.text(rest)),
    get('/files/vault/*', (c) => c.text('vault'), { access: 'private' }),
    get('/old/vault/*', (c) => c.text('vault'), { access: 'private' }),
  ]`),
}

test('authenticate admits with any truthy value but a Response', async () => {
  const worker = await serve(
    FILES,
    `authenticate: async (c) => ({
      user: () => ({ id: 7 }),
      redirect: () => c.redirect('/sign-in'),
      zero: () => 0,
      own: () => { throw Object.assign(new trieway.Forbidden(), { status: 401 }) },
    })[c.req.query('as')]()`,
  )
  expect(await worker.ask('GET /secret?as=user')).toBe('200 {"id":7}')
  expect(await worker.ask('GET /secret?as=redirect')).toBe('302')
  expect(await worker.ask('GET /secret?as=zero')).toBe('403 403 Forbidden')
  expect(await worker.ask('GET /secret?as=own')).toBe('401 401 Unauthorized')
  expect(await worker.ask('GET /plain')).toBe('200 plain')
})

test.each([
  ['', /Private routes need the authenticate option/],
  [`${AUTHENTICATE}, acess: 'private'`, /no option .*acess/],
  [`${AUTHENTICATE}, access: 'Private'`, /access must be/],
  [`${AUTHENTICATE}, trailingSlash: 'never'`, /trailingSlash must be/],
  [`${AUTHENTICATE}, basePath: '/blog/*'`, /basePath must be/],
  [`${AUTHENTICATE}, plugins: [{ onResponce() {} }]`, /no hook .*onResponce/],
  [`${AUTHENTICATE}, plugins: [(c, next) => next()]`, /an object of hooks/],
  [`${AUTHENTICATE}, maxBodyBytes: '1mb'`, /maxBodyBytes must be/],
])('the options { %s } fail at start-up', async (options, message) => {
  await expect(serve(FILES, options)).rejects.toThrow(message)
})

describe('a private app', () => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      ...FILES,
      'src/worker.ts': entry(`
        let calls = 0
        const app = createApp(routes, { access: 'private', authenticate: (c) => c.req.header('X-User') && ++calls })
        app.use(async (c, next) => { calls = 0; await next() })
        app.get('/get', (c, next) => next(), (c) => c.text('calls ' + c.get('user')))
        app.all('/all', (c, next) => c.text('all'))
        app.route('/sub', new Hono().get('/', (c) => c.text('sub')))
        app.basePath('/clone').get('/', (c) => c.text('clone'))
        const host = new Hono().route('/mounted', app)
        export default { fetch: (request) => (request.url.includes('/mounted') ? host : app).fetch(request) }`),
    })
  })

  test.each(['/plain', '/get', '/all', '/sub', '/clone', '/mounted/plain', '/mounted/get'])(
    'guards %s',
    async (path) => {
      expect(await worker.ask(`GET ${path}`)).toBe('403 403 Forbidden')
      expect(await worker.ask(`GET ${path}`, SIGNED_IN)).toMatch(/^200/)
    },
  )

  test('leaves public routes and app.use alone, and authenticates once', async () => {
    expect(await worker.ask('GET /open')).toBe('200 open')
    expect(await worker.ask('GET /get', SIGNED_IN)).toBe('200 calls 1')
  })
})

describe.each([
  ['createApp', `const app = createApp(routes, { ${AUTHENTICATE}, basePath: '/b' })`, '/b', 'app'],
  [
    'host.route',
    `const app = createApp(routes, { ${AUTHENTICATE} })`,
    '',
    `new Hono().route('/b', app)`,
  ],
])('under %s', (_, create, guardBase, exported) => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      ...FILES,
      'src/worker.ts': entry(`${create}
        app.use('${guardBase}/users/@me', (c) => c.text('guarded', 401))
        export default ${exported}`),
    })
  })

  test.each(['/users/@me', '/users/%40me', '/%75sers/%40%6De'])(
    'a guard sees %s as the matcher does',
    async (path) => {
      expect(await worker.ask(`GET /b${path}`)).toBe('401 guarded')
    },
  )

  test.each([
    '/files/vault%2fplan',
    '/files/.%2Fvault/plan',
    '/files/x%2F..%2F..%2Fsecret',
    '/files/..%2F..%2F..%2Fsecret',
    '/files/..%2F..%2Fb%2Ffiles%2Fvault%2Fplan',
    '/files/%2E%2E%2Ffiles%2Fvault%2F',
    '/old/vault%2Fplan',
    '/old//vault/plan',
  ])('a spanning capture cannot reach a private path by %s', async (path) => {
    expect(await worker.ask(`GET /b${path}`, SIGNED_IN)).toBe('403 403 Forbidden')
  })
})

test('a private route is not taken for a public one whose pattern reads the same', async () => {
  const worker = await serve(
    {
      'routes/t.routes': '/f/:owner/* => _h private\n  owner isa Int\n/f/:owner/* => _h',
      'routes/_h.ts': `export default (c) => c.text('served')`,
    },
    AUTHENTICATE,
  )
  expect(await worker.ask('GET /f/a%2Fx/y')).toBe('200 served')
  expect(await worker.ask('GET /f/7%2Fx/y')).toBe('403 403 Forbidden')
})

describe.each([
  ['createApp', '/b', 'app'],
  ['host.route', '', `new Hono().route('/b', app)`],
])('path guards under %s', (_, base, exported) => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      'routes/index.ts': routes(`export default get('/*', (c) => c.text('served'))`),
      'src/worker.ts': entry(`
        const app = createApp(routes, { basePath: '${base}' })
        const deny = (c) => c.json(c.req.param(), 401)
        for (const path of ['', '/orgs/:org-id/*', '/u/@me/:id', '/files/:path{.+}']) app.use('${base}' + path || '/', deny)
        app.get('${base}/u/:name/x', (c) => c.text('by hand'))
        export default ${exported}`),
    })
  })

  test.each([
    ['', {}],
    ['/', {}],
    ['/orgs/acme/keys', { 'org-id': 'acme' }],
    ['/u/%40me/x', { id: 'x' }],
    ['/u/%40me/50%2525', { id: '50%25' }],
    ['/files/%0Aa%E2%80%A8', { path: '\na\u2028' }],
  ])('catch /b%s with its params', async (path, params) => {
    const response = await worker.fetch(`/b${path}`)
    // The router of Hono 4.8 gives no handler at all a path with a line break.
    const isLost = process.env.HONO_PACKAGE === 'hono48' && !base && path.includes('%0A')
    if (isLost) expect(response.status).toBe(404)
    else expect([response.status, await response.json()]).toEqual([401, params])
  })
})

test('a spanning capture cannot reach a private route that was added by hand', async () => {
  const worker = await serve({
    'routes/index.ts': routes(
      `export default get('/files/*', (c) => c.text('served'), { access: 'public' })`,
    ),
    'src/worker.ts': entry(`export default createApp(routes, { access: 'private', ${AUTHENTICATE} })
      .use((c, next) => next()).get('/files/vault/*', (c) => c.text('vault'))`),
  })
  expect(await worker.ask('GET /files/open%2Fplan')).toBe('200 served')
  expect(await worker.ask('GET /files/vault%2Fplan')).toBe('403 403 Forbidden')
})
