import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, entry, serve } from '../../support/worker.js'

const FILES = {
  'routes/index.ts': routes(`
    import * as v from 'valibot'
    import { HTTPException } from 'hono/http-exception'
    import { basicAuth } from 'hono/basic-auth'
    export const forgetful = get('/nothing', () => {})
    export default [
      get('/error', () => { throw new Error('secret') }),
      get('/null', () => { throw null }),
      get('/string', async () => { throw 'text' }),
      get('/gone', () => { throw new HTTPException(410, { message: '<gone> & "away"' }) }),
      get('/down', () => { throw new HTTPException(503, { message: 'secret', res: new Response('secret', { headers: { 'Retry-After': '9' } }) }) }),
      get('/own', () => { throw new HTTPException(422, { res: Response.json({ own: true }) }) }),
      get('/basic', (c) => c.text('in'), { use: basicAuth({ username: 'a', password: 'b' }) }),
      get('/thrown', () => { throw Response.redirect('http://localhost/there', 302) }),
      get('/returned', (c) => c.text('mine', 500)),
      get('/missing', (c) => c.notFound()),
      get('/private', (c) => c.text('in'), { access: 'private' }),
      get('/valid', (c) => c.text('in'), { query: v.object({ q: v.string() }) }),
      post('/big', (c) => c.text('in'), { json: v.string() }),
      get('/cached', (c) => {
        c.header('Cache-Control', 'max-age=999')
        c.header('ETag', '"v1"')
        c.header('Content-Length', '2')
        c.header('Content-Encoding', 'gzip')
        c.header('X-Shared', 'handler')
        c.status(201)
        throw new Error('secret')
      }),
    ]`),
}

const worker = (options, more = '') =>
  serve({
    ...FILES,
    'src/worker.ts': entry(`
      import { cors } from 'hono/cors'
      import { requestId } from 'hono/request-id'
      const app = createApp(routes, { ${AUTHENTICATE}, maxBodyBytes: 4, ${options} })
      app.use(cors({ origin: 'http://localhost:1' }), requestId())
      app.use('/outer', () => { throw new RangeError('outer') })
      ${more}
      export default app`),
  })

describe('by default', () => {
  let app
  beforeAll(async () => {
    app = await worker('')
  })
  const accepting = (path, Accept) => app.fetch(path, { headers: { Accept } })

  test.each(['/error', '/null', '/string', '/outer'])(
    '%s is a logged 500 that reveals nothing',
    async (path) => {
      expect(await app.ask(`GET ${path}?token=1`)).toBe('500 500 Internal Server Error')
      await expect.poll(() => app.logs.join('\n')).toContain(`GET ${path} `)
    },
  )

  test('an HTTPException keeps its status and headers, and a 5xx one reveals nothing', async () => {
    expect(await app.ask('GET /gone')).toBe('410 410 Gone\n<gone> & "away"')
    const down = await app.fetch('/down')
    expect([down.status, down.headers.get('Retry-After'), await down.text()]).toEqual([
      503,
      '9',
      '503 Service Unavailable',
    ])
    const basic = await accepting('/basic', 'text/html')
    expect([basic.status, basic.headers.get('Content-Type')]).toEqual([
      401,
      'text/html; charset=UTF-8',
    ])
    expect(basic.headers.get('WWW-Authenticate')).toMatch(/^Basic/)
    expect(await (await accepting('/own', 'text/html')).json()).toEqual({ own: true })
  })

  test.each([
    ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
    ['application/json', 'application/problem+json'],
    ['*/*, application/problem+json', 'application/problem+json'],
    ['text/html;q=0.2, application/json;q=0.9', 'application/problem+json'],
    ['text/html;q=0', 'text/plain'],
    ['text/plain, text/html;q=0.5', 'text/plain'],
    ['*/*', 'text/plain'],
    ['image/png', 'text/plain'],
  ])('Accept: %s gets %s', async (accept, type) => {
    const { headers } = await accepting('/nowhere', accept)
    expect(headers.get('Content-Type').split(';')[0]).toBe(type)
    expect(headers.get('Vary').split(', ').sort()).toEqual(['Accept', 'Origin'])
  })

  test('a status page escapes its values, and problem JSON follows RFC 9457', async () => {
    expect(await (await accepting('/gone', 'text/html')).text()).toContain(
      '<p>&#60;gone&#62; &#38; &#34;away&#34;</p>',
    )
    expect(await (await accepting('/gone', 'application/json')).json()).toEqual({
      type: 'about:blank',
      title: 'Gone',
      status: 410,
      detail: '<gone> & "away"',
    })
  })

  test('a handler that returns no Response is named', async () => {
    for (let i = 0; i < 2; i++)
      expect(await app.ask('GET /nothing')).toBe('500 500 Internal Server Error')
    await expect
      .poll(() => app.logs.filter((line) => line.includes('index#forgetful returned no Response')))
      .toHaveLength(2)
  })

  test("an error page keeps middleware's headers and drops the failed handler's", async () => {
    const response = await app.fetch('/cached', { headers: { Origin: 'http://localhost:1' } })
    const { headers } = response
    expect([response.status, await response.text()]).toEqual([500, '500 Internal Server Error'])
    expect(headers.get('Access-Control-Allow-Origin')).toBe('http://localhost:1')
    expect(headers.get('X-Request-Id')).toMatch(/\w/)
    expect([headers.get('Cache-Control'), headers.get('ETag')]).toEqual([null, null])
  })
})

describe('handleException', () => {
  let app
  beforeAll(async () => {
    app = await worker(`handleException(c, error) {
      if (c.req.query('hook') === 'throws') throw new Error('hook failed')
      if (c.req.query('hook') === 'junk') return 'junk'
      if (c.req.query('hook') === 'passes') return
      const name = Object.keys(trieway).find((key) => error?.constructor === trieway[key])
      return new Response(name ?? JSON.stringify(error?.message ?? error), {
        status: error?.status ?? 418,
        headers: { 'X-Shared': 'hook', 'Cache-Control': 'no-store' },
      })
    }`)
  })

  test.each([
    ['GET /error', '418 "secret"'],
    ['GET /null', '418 null'],
    ['GET /string', '418 "text"'],
    ['GET /outer', '418 "outer"'],
    ['GET /%zz', '400 BadRequest'],
    ['GET /valid', '400 ValidationError'],
    ['GET /private', '403 Forbidden'],
    ['GET /nowhere', '404 NotFound'],
    ['GET /missing', '404 NotFound'],
    ['PUT /error', '405 MethodNotAllowed'],
    ['GET /nowhere?hook=passes', '404 404 Not Found'],
    ['GET /returned', '500 mine'],
    ['GET /thrown', '302'],
  ])('%s', async (request, answer) => {
    expect([await app.ask(request), await app.ask(request)]).toEqual([answer, answer])
  })

  test('gets ContentTooLarge and UriTooLong', async () => {
    const init = { body: '"long"', headers: { 'Content-Type': 'application/json' } }
    expect(await app.ask('POST /big', init)).toBe('413 ContentTooLarge')
    expect(await app.ask(`GET /${'a'.repeat(16_384)}`)).toBe('414 UriTooLong')
  })

  test('a custom 405 keeps Allow', async () => {
    expect((await app.fetch('/error', { method: 'PUT' })).headers.get('Allow')).toBe(
      'GET, HEAD, OPTIONS',
    )
  })

  test("its headers win over the failed handler's, and middleware's stay", async () => {
    const { headers } = await app.fetch('/cached')
    expect([headers.get('X-Shared'), headers.get('Cache-Control'), headers.get('ETag')]).toEqual([
      'hook',
      'no-store',
      null,
    ])
    expect(headers.get('X-Request-Id')).toMatch(/\w/)
  })

  test('if it throws, both errors are logged and a fixed 500 is sent', async () => {
    expect(await app.ask('GET /gone?hook=throws')).toBe('500 500 Internal Server Error')
    await expect
      .poll(() => app.logs.join('\n'))
      .toMatch(/GET \/gone .*<gone>.*GET \/gone .*hook failed/s)
    expect(await app.ask('GET /gone?hook=junk')).toBe('500 500 Internal Server Error')
  })
})

test('app.onError and app.notFound replace the defaults that follow handleException', async () => {
  const app = await worker(
    `handleException: (c, error) => error === null ? c.text('hook', 400) : undefined`,
    `app.onError((error, c) => c.text('onError ' + error.message, 500)).notFound((c) => c.text('notFound', 404))`,
  )
  expect(await app.ask('GET /null')).toBe('400 hook')
  expect(await app.ask('GET /string')).toBe('500 onError text')
  expect(await app.ask('GET /outer')).toBe('500 onError outer')
  expect(await app.ask('GET /nowhere')).toBe('404 notFound')
  expect(await app.ask('GET /missing')).toBe('404 notFound')
})

test('a hook that calls c.notFound() gets the default page', async () => {
  const app = await worker('handleException: (c) => c.notFound()')
  expect(await app.ask('GET /error')).toBe('404 404 Not Found')
  expect(await app.ask('GET /nowhere')).toBe('404 404 Not Found')
})
