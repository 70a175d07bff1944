import { STATUS_CODES } from 'node:http'
import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

const FILES = {
  'routes/wrapped/_middleware.ts': `import { secureHeaders } from 'hono/secure-headers'\nexport default secureHeaders()`,
  'routes/api/_middleware.ts': `export const handleException = (c, error) =>
    c.req.query('pass') === 'all' ? undefined : c.json({ from: 'api', code: error.status ?? 'crash' }, error.status ?? 500)`,
  'routes/api/[shop]/_middleware.ts': `export const handleException = (c, error) =>
    c.req.query('pass') ? undefined : c.text('shop ' + c.req.param('shop'), error.status ?? 500)`,
  'routes/(site)/_middleware.ts': `export const handleException = (c) => c.text('group', 500)`,
  'routes/(site)/grouped.ts': routes(`export default get('/', () => { throw new Error() })`),
  'routes/index.ts': routes(`
    import { basicAuth } from 'hono/basic-auth'
    import { HTTPException } from 'hono/http-exception'
    class Quota extends HTTPException {
      getResponse() { return Response.json({ code: 'quota' }, { status: this.status, headers: { 'Retry-After': '9' } }) }
    }
    const crash = () => { throw new Error('secret') }
    export default [
      get('/status/{status=Int}', (c, { status }) => {
        for (const [name, value] of Object.entries(c.req.query())) c.header(name, value)
        if (status === 404) return c.notFound()
        throw new HTTPException(status)
      }),
      get('/quota/{status=Int}', (_, { status }) => { throw new Quota(status) }),
      get('/basic', crash, { use: basicAuth({ username: 'a', password: 'b', realm: 'shop' }) }),
      get('/set', (c) => { c.status(422); crash() }),
      get('/unused', async (c) => { c.header('ETag', '"1"'); await c.notFound(); return c.text('found') }),
      get('/mine', () => new Response('mine', { headers: { 'Set-Cookie': 'own=1' } }), { access: 'private' }),
      get('/wrapped/crash', crash),
      get('/wrapped/moved', () => Response.redirect('http://localhost/new', 301)),
      get('/wrapped/cached', async () => {
        await caches.default.put('http://localhost/kept', new Response('kept', { headers: { 'Cache-Control': 'max-age=99' } }))
        return caches.default.match('http://localhost/kept')
      }),
      get('/api', crash), get('/api/:store/crash', crash), get('/api/:store/closed', crash, { access: 'private' }),
    ]`),
}

const APPS = {
  plain: `createApp(routes, { authenticate }).post('/set', (c) => c.text('by hand'))`,
  hooked: `createApp(routes, { authenticate, handleException: (c, error) => statusPage(c, error.status ?? 500, 'Hooked.') })`,
  onError: `createApp(routes, { authenticate }).onError((error, c) => c.text('onError'))`,
  host: `new Hono().use(dispatcher(routes, { authenticate })).onError((error, c) => c.text('host', 503))`,
  mounted: `new Hono().route('/', createApp(routes, { authenticate })).get('/later', (c) => c.notFound()).notFound((c) => c.text('host', 404))`,
}

let worker
beforeAll(async () => {
  worker = await serve({
    ...FILES,
    'src/worker.ts': entry(`
      const authenticate = (c) => { c.header('Set-Cookie', 'session=new', { append: true }); return c.req.path === '/mine' }
      const apps = { ${Object.entries(APPS).map(([name, app]) => `${name}: ${app}`)} }
      export default { fetch: (request, ...rest) => apps[request.headers.get('X-App')].fetch(request, ...rest) }`),
  })
})

const send = (app, path, headers, method) =>
  worker.fetch(path, { method, headers: { 'X-App': app, ...headers } })

async function expectAnswer(app, path, answer, headers = {}) {
  const response = await send(app, path)
  expect(`${response.status} ${await response.text()}`.trim()).toBe(answer)
  for (const [name, value] of Object.entries(headers))
    expect(response.headers.get(name), name).toBe(value)
}

test('every registered status has its title, and a body only where one is allowed', async () => {
  // Node has older names for two, its own case for one, and one that is not registered.
  const titles = {
    ...STATUS_CODES,
    413: 'Content Too Large',
    418: "I'm a teapot",
    422: 'Unprocessable Content',
  }
  for (const status of Object.keys(titles).filter(
    (each) => each >= 200 && !['407', '421', '509'].includes(each),
  )) {
    const body = ['204', '205', '304'].includes(status) ? '' : ` ${status} ${titles[status]}`
    await expectAnswer('plain', `/status/${status}`, status + body)
  }
})

describe.each(['plain', 'hooked'])('in the app %s', (app) => {
  test.each([
    [303, 'Location', '/in', true],
    [500, 'Location', '/in', false],
    [304, 'ETag', '"1"', true],
    [404, 'ETag', '"1"', false],
    [416, 'Content-Range', 'bytes */10', true],
    [400, 'Content-Range', 'bytes 0-1/10', false],
    [401, 'WWW-Authenticate', 'Bearer', true],
    [503, 'Retry-After', '9', true],
    [404, 'Cache-Control', 'no-store', true],
    [404, 'Cache-Control', 'max-age=9', false],
  ])('a %i with %s: %s keeps it: %s', async (status, name, value, isKept) => {
    const response = await send(app, `/status/${status}?${new URLSearchParams({ [name]: value })}`)
    expect([response.status, response.headers.get(name)]).toEqual([status, isKept ? value : null])
  })
})

test.each([
  ['text/*', 'text/plain'],
  ['application/*', 'application/problem+json'],
  ['text/*, text/plain;q=0', 'text/html'],
  ['*/*;q=0.1, application/*;q=0.5, text/html;q=0.4', 'application/problem+json'],
  ['application/json, text/html', 'application/problem+json'],
  ['TEXT/HTML ; level=1, */*', 'text/html'],
])('Accept: %s gets %s', async (Accept, type) => {
  const { headers } = await send('plain', '/nowhere', { Accept })
  expect([headers.get('Content-Type').split(';')[0], headers.get('Vary')]).toEqual([type, 'Accept'])
})

test.each([
  ['plain', '/quota/429', '429 {"code":"quota"}', { 'Retry-After': '9' }],
  ['plain', '/quota/503', '503 {"code":"quota"}', { 'Retry-After': '9' }],
  ['hooked', '/quota/429', '429 429 Too Many Requests\nHooked.', { 'Retry-After': '9' }],
  [
    'hooked',
    '/basic',
    '401 401 Unauthorized\nHooked.',
    { 'WWW-Authenticate': 'Basic realm="shop"' },
  ],
  ['onError', '/set', '422 onError'],
  ['plain', '/unused', '200 found', { ETag: '"1"' }],
  ['hooked', '/unused', '200 found', { ETag: '"1"' }],
  ['plain', '/mine', '200 mine', { 'Set-Cookie': 'own=1, session=new' }],
  ['host', '/wrapped/crash', '503 host', { 'X-Frame-Options': 'SAMEORIGIN' }],
  ['plain', '/wrapped/moved', '301', { 'X-Frame-Options': 'SAMEORIGIN' }],
  ['plain', '/wrapped/cached', '200 kept', { 'X-Frame-Options': 'SAMEORIGIN' }],
  ['mounted', '/later', '404 host'],
])('%s: %s', (app, path, answer, headers) => expectAnswer(app, path, answer, headers))

test('Allow includes the routes that were added by hand', async () => {
  expect((await send('plain', '/set', {}, 'PUT')).headers.get('Allow')).toBe(
    'GET, HEAD, OPTIONS, POST',
  )
})

test.each([
  ['/api', '500 {"from":"api","code":"crash"}'],
  ['/api/tea/crash', '500 shop tea'],
  ['/api/tea/closed', '403 shop tea'],
  ['/api/tea/nowhere', '404 shop tea'],
  ['/api/%zz', '400 shop %zz'],
  ['/api/tea/nowhere?pass=one', '404 {"from":"api","code":404}'],
  ['/api/tea/crash?pass=all', '500 500 Internal Server Error\nHooked.'],
  ['/apiary', '404 404 Not Found\nHooked.'],
  ['/grouped', '500 group'],
])("a folder's handleException: %s", (path, answer) => expectAnswer('hooked', path, answer))

test("a folder's handleException gets a miss in an app that has no hook of its own", () =>
  expectAnswer('plain', '/api/tea/nowhere', '404 shop tea'))
