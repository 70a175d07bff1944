import { join } from 'node:path'
import { sign } from 'hono/jwt'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, routes } from '../../support/project.js'
import { AUTHENTICATE, bundle, entry, SIGNED_IN, serve, start } from '../../support/worker.js'

const PREFLIGHT = {
  method: 'OPTIONS',
  headers: { Origin: 'http://localhost:1', 'Access-Control-Request-Method': 'POST' },
}

describe('dispatcher in a host', () => {
  let worker
  beforeAll(async () => {
    const root = createProject({
      'routes/index.ts': routes(`export default [
        get('/', (c) => c.text('home ' + url(c, '/'))),
        get('/posts/{id=Int}', (c, { id }) => c.json([id, c.req.param(), c.req.param('id'), url(c, '/posts/{id=Int}', { id })])),
        get('/tags/:tag', (c) => c.text(c.req.param('tag'))),
        get('/host', (c) => c.json([c.get('fromHost'), c.env.WORD])),
        get('/secret', (c) => c.text('in'), { access: 'private' }),
        get('/missing', (c) => c.notFound()),
        get('/throws', () => { throw 'text' }, { use: [(c, next) => next(), (c, next) => next()] }),
      ]`),
      'shop/index.ts': routes(
        `export default get('/cart', (c) => c.text('cart ' + url(c, '/cart')))`,
      ),
      'src/worker.ts': entry(`import shop from '../shop/_compiled.js'
        const options = { ${AUTHENTICATE}, handleException(c) { c.set('hooks', (c.get('hooks') ?? 0) + 1) } }
        const host = new Hono()
        host.use(async (c, next) => {
          c.set('fromHost', 'set')
          await next()
          c.header('X-Matched', matched(c)?.pattern ?? 'none')
        })
        host.use('/blog/*', dispatcher(routes, { ...options, basePath: '/blog' }))
        host.use('/menú/*', dispatcher(routes, { ...options, basePath: '/menú/' }))
        host.use('/t/:tenant/*', dispatcher(routes, { ...options, basePath: '/t/:tenant' }))
        host.use(dispatcher(shop))
        host.post('/blog/posts/:id', async (c) => c.text('host read ' + (await c.req.raw.text())))
        host.get('/blog/legacy/:name', (c) => c.text('legacy ' + url(c, '/posts/{id=Int}', { id: 1 })))
        host.notFound((c) => c.text('host miss', 404))
        host.onError((error, c) => c.text(['host error', error instanceof Error, error.cause, c.get('hooks')].join(' '), 500))
        export default host`),
    })
    await build(join(root, 'routes'))
    await build(join(root, 'shop'))
    worker = await start((await bundle(root)).script, { bindings: { WORD: 'bound' } })
  })

  test.each([
    ['GET /blog', '200 home /blog'],
    ['GET /blog/', '308'],
    ['GET /blog/posts/07', '200 [7,{"id":"07"},"07","/blog/posts/7"]'],
    ['GET /men%c3%ba/posts/7', '200 [7,{"id":"7"},"7","/men%C3%BA/posts/7"]'],
    ['GET /t/a%2Fb/posts/7', '200 [7,{"tenant":"a/b","id":"7"},"7","/t/a%2Fb/posts/7"]'],
    ['GET /blog/tags/50%2525', '200 50%25'],
    ['GET /blog/host', '200 ["set","bound"]'],
    ['GET /cart', '200 cart /cart'],
    ['GET /blog/legacy/%E9', '200 legacy /blog/posts/1'],
    ['GET /blog/tags/%E9', expect.stringMatching(/^400 400 Bad Request/)],
    ['GET /blog/posts/7/', '404 host miss'],
    ['PUT /blog/posts/7', '404 host miss'],
    ['GET /blogger/posts/7', '404 host miss'],
    ['GET /blog/secret', '403 403 Forbidden'],
    ['GET /blog/missing', '404 404 Not Found'],
    ['GET /blog/throws', '500 host error true text 1'],
  ])('%s', async (request, answer) => {
    expect([await worker.ask(request), await worker.ask(request)]).toEqual([answer, answer])
  })

  test('leaves the body unread for the host', async () => {
    expect(await worker.ask('POST /blog/posts/7', { body: 'all of it' })).toBe(
      '200 host read all of it',
    )
  })

  test('shows the match to outer middleware', async () => {
    const patternFor = async (path) => (await worker.fetch(path)).headers.get('X-Matched')
    expect(await patternFor('/blog/tags/x')).toBe('/tags/:tag')
    expect(await patternFor('/blog/secret')).toBe('/secret')
    expect(await patternFor('/blog/legacy/x')).toBe('none')
  })
})

describe('createApp as a Hono app', () => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      'routes/index.ts': routes(`export default [
        get('/posts/{id}', (c, { id }) => c.json([c.req.param(), url(c, '/posts/{id}', { id })])),
        get('/missing', (c) => c.notFound()),
        get('/throws', () => { throw new Error('secret') }),
      ]`),
      'src/worker.ts': entry(`
        const app = createApp(routes)
        app.use(async (c, next) => { const link = url(c, '/missing'); await next(); c.header('X-Link', link) })
        app.get('/posts/first', (c) => c.text('by hand'))
        const host = new Hono().route('/blog', app).route('/t/:tenant{[^/]+}', app)
        host.get('/blog/later', (c) => c.text('later'))
        host.get('/request', () => app.request('/posts/7'))
        export default host`),
    })
  })

  test.each([
    ['GET /request', '200 [{"id":"7"},"/posts/7"]'],
    ['GET /blog/posts/a%2Fb', '200 [{"id":"a/b"},"/blog/posts/a%2Fb"]'],
    ['GET /t/acme/posts/7', '200 [{"tenant":"acme","id":"7"},"/t/acme/posts/7"]'],
    ['GET /blog/posts/first', '200 by hand'],
    ['GET /blog/later', '200 later'],
    ['GET /blog/nowhere', '404 404 Not Found'],
    ['GET /blog/missing', '404 404 Not Found'],
    ['PUT /blog/missing', '405 405 Method Not Allowed'],
    ['GET /blog/throws', '500 500 Internal Server Error'],
  ])('%s', async (request, answer) => expect(await worker.ask(request)).toBe(answer))

  test('middleware that is added later wraps redirects and can make links', async () => {
    const { headers } = await worker.fetch('/blog/posts/7/?a=1')
    expect([headers.get('Location'), headers.get('X-Link')]).toEqual([
      '/blog/posts/7?a=1',
      '/blog/missing',
    ])
  })
})

const STOCK = `
  import { cors } from 'hono/cors'
  import { etag } from 'hono/etag'
  import { html } from 'hono/html'
  import { jsxRenderer } from 'hono/jsx-renderer'
  import { logger } from 'hono/logger'
  import { secureHeaders } from 'hono/secure-headers'
  export default [cors(), logger(), secureHeaders(), (c, next) => c.req.path === '/page' ? etag()(c, next) : next(),
    jsxRenderer(({ children }) => html\`<main>\${children}</main>\`, { docType: false })]`

describe.each([
  [
    'around dispatcher',
    'src/stock.ts',
    'new Hono().use(...stock).use(dispatcher(routes, options))',
  ],
  ['around createApp', 'src/stock.ts', 'createApp(routes, options).use(...stock)'],
  ['inside dispatcher', 'routes/_middleware.ts', 'new Hono().use(dispatcher(routes, options))'],
  ['inside createApp', 'routes/_middleware.ts', 'createApp(routes, options)'],
])("Hono's own middleware %s", (_, file, app) => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      [file]: STOCK,
      'routes/index.ts': routes(`
        import { jwt } from 'hono/jwt'
        import { streamText } from 'hono/streaming'
        export default [
          get('/page', (c) => c.render('hello')),
          get('/jwt', (c) => c.text(c.get('jwtPayload').sub), { use: jwt({ secret: 's', alg: 'HS256' }) }),
          post('/private', (c) => c.text('ran'), { access: 'private' }),
          any('/private-any', (c) => c.text('ran'), { access: 'private' }),
          get('/immutable', () => Response.redirect('http://localhost/page', 301)),
          get('/stream', (c) => streamText(c, async (stream) => {
            await stream.write('first')
            for (let i = 0; !globalThis.released && i < 1000; i++) await stream.sleep(10)
            await stream.write(globalThis.released ? 'second' : 'buffered')
          })),
          get('/release', (c) => c.json((globalThis.released = true))),
          get('/socket/:room', (c, { room }) => {
            const [client, server] = Object.values(new WebSocketPair())
            server.accept()
            server.addEventListener('message', ({ data }) => server.send(room + data))
            return new Response(null, { status: 101, webSocket: client })
          }, { access: 'private' }),
        ]`),
      'src/worker.ts': entry(`import stock from '../${file}'
        const options = { ${AUTHENTICATE}, plugins: [{ onResponse: (c, { headers }) => headers.set('X-Plugin', 'yes') }] }
        export default ${app}`),
    })
  })

  test('cors, logger, etag, secureHeaders and jsxRenderer work', async () => {
    const response = await worker.fetch('/page')
    const { headers } = response
    expect(await response.text()).toBe('<main>hello</main>')
    expect([headers.get('Access-Control-Allow-Origin'), headers.get('X-Frame-Options')]).toEqual([
      '*',
      'SAMEORIGIN',
    ])
    expect(
      await worker.ask('GET /page', { headers: { 'If-None-Match': headers.get('ETag') } }),
    ).toBe('304')
    await expect.poll(() => worker.logs.join('\n')).toMatch(/--> GET \/page .*200/)
  })

  test('jwt works', async () => {
    const headers = { Authorization: `Bearer ${await sign({ sub: 'ada' }, 's')}` }
    expect(await worker.ask('GET /jwt', { headers })).toBe('200 ada')
    const refused = await worker.fetch('/jwt')
    expect([refused.status, refused.headers.has('WWW-Authenticate')]).toEqual([401, true])
  })

  test.each(['/private', '/private-any'])(
    'a preflight for %s succeeds without its handler',
    async (path) => {
      const response = await worker.fetch(path, PREFLIGHT)
      expect([
        response.status,
        response.headers.get('Access-Control-Allow-Origin'),
        await response.text(),
      ]).toEqual([204, '*', ''])
      expect(await worker.ask(`POST ${path}`)).toBe('403 403 Forbidden')
    },
  )

  test('a response with immutable headers passes', async () => {
    const { status, headers } = await worker.fetch('/immutable')
    expect([status, headers.get('Location'), headers.get('X-Plugin')]).toEqual([
      301,
      'http://localhost/page',
      'yes',
    ])
  })

  test('a stream is not buffered', async () => {
    const response = await worker.fetch('/stream', { headers: { 'Accept-Encoding': 'identity' } })
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
    expect((await reader.read()).value).toBe('first')
    await worker.ask('GET /release')
    expect((await reader.read()).value).toBe('second')
  })

  test('a WebSocket upgrade passes', async () => {
    const { webSocket } = await worker.fetch('/socket/lobby', {
      headers: { ...SIGNED_IN.headers, Upgrade: 'websocket' },
    })
    webSocket.accept()
    const reply = new Promise((resolve) =>
      webSocket.addEventListener('message', ({ data }) => resolve(data)),
    )
    webSocket.send('!')
    expect(await reply).toBe('lobby!')
    webSocket.close()
  })
})

test("a preflight gets nothing that a private route's middleware has made", async () => {
  const worker = await serve(
    {
      'routes/_middleware.ts': `export default (c) => c.text('cached secret', 200, { 'X-Secret': 'secret', 'Access-Control-Allow-Origin': '*' })`,
      'routes/index.ts': routes(
        `export default post('/', (c) => c.text('ran'), { access: 'private' })`,
      ),
    },
    AUTHENTICATE,
  )
  const response = await worker.fetch('/', PREFLIGHT)
  expect([response.status, await response.text(), response.headers.get('X-Secret')]).toEqual([
    204,
    '',
    null,
  ])
  expect(response.headers.get('Access-Control-Allow-Origin')).toBe('*')
})

test("a preflight meets its route's middleware before a fall-back for any method", async () => {
  const worker = await serve(
    {
      'routes/api/_middleware.ts': `import { cors } from 'hono/cors'\nexport default cors()`,
      'routes/plain/_middleware.ts': 'export default (c, next) => next()',
      'routes/index.ts': routes(`const ran = (c) => c.text('ran')
        export default [
          any('/*', (c) => c.text('fall-back')),
          post('/api/items', ran, { access: 'private' }),
          post('/plain/items', ran),
          post('/plain/own', ran),
          options('/plain/own', (c) => c.text('own')),
        ]`),
    },
    AUTHENTICATE,
  )
  const { status, headers } = await worker.fetch('/api/items', PREFLIGHT)
  expect([status, headers.get('Access-Control-Allow-Origin')]).toEqual([204, '*'])
  expect(await worker.ask('OPTIONS /plain/items', PREFLIGHT)).toBe('200 fall-back')
  expect(await worker.ask('OPTIONS /plain/own', PREFLIGHT)).toBe('200 own')
})
