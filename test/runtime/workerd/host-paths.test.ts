import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

/** A request names the app that it is for. */
const APPS = {
  dispatcher: 'guard(new Hono()).use(dispatcher(routes))',
  mounted: `guard(new Hono()).route('/', createApp(routes).get('/hand/@me', served))`,
  getPath: `guard(new Hono({ getPath: (request) => '/site' + new URL(request.url).pathname }), '/site').route('/site', createApp(routes))`,
  loose: `guard(new Hono({ strict: false })).route('/', createApp(routes))`,
  spanning: `new Hono().route('/:repo{[a-z]+/[a-z]+}/-', createApp(routes))`,
  nested: `new Hono().route('/a', new Hono().route('/b', createApp(routes)))`,
  guardedAfter: `guard(createApp(routes).basePath('/api'))`,
  guardedBefore: `guard(createApp(routes)).route('/sub', new Hono().use(deny)).basePath('/api')`,
  movedAndMounted: `new Hono().route('/v1', guard(createApp(routes)).basePath('/api'))`,
  ignoring: `guard(createApp(routes, { trailingSlash: 'ignore' }))`,
  ignoringInHost: `guard(new Hono()).use(dispatcher(routes, { trailingSlash: 'ignore' }))`,
  alone: 'createApp(routes)',
  wrapped: `((serve) => new Hono().use((c, next) => serve(c, next).finally(() => {})))(dispatcher(routes))`,
  baseOption: `new Hono().use('/blog', deny).use(dispatcher(routes, { basePath: '/blog' }))`,
  baseMounted: `new Hono().use('/blog', deny).route('/blog', createApp(routes))`,
  baseByHand: `new Hono().use('/blog', deny).route('/blog', createApp(routes).get('/', served))`,
  baseMoved: `new Hono().use('/blog', deny).route('/', createApp(routes).basePath('/blog'))`,
  baseInCreateApp: `createApp(routes).use('/blog', deny).route('/blog', createApp(routes))`,
  baseLoose: `new Hono({ strict: false }).route('/blog', createApp(routes))`,
  baseHosts: `new Hono().use(dispatcher(routes, { basePath: '/blog' })).post('/blog/', served)`,
  rewrittenOutside: `createApp(routes).use((c, next) => { c.req.raw = new Request(c.req.url); return next() }).route('/in', createApp(routes))`,
  rewritten: `createApp(routes).use((c, next) => { c.req.raw = new Request(c.req.url); return next() }).post('/*', (c, next) => next())`,
}

let worker
beforeAll(async () => {
  worker = await serve({
    'routes/index.ts':
      routes(`const served = (c, args) => c.text(('served ' + Object.values(args)).trim())
      export default [
        get('/', served), get('/page', served), get('/dir/', served), get('/admin/keys', served), get('/sub/page', served),
        get('/users/@me', served), get('/users/:name', served), get('/jobs/{id}:cancel', served),
        get('/mail/{to:[a-z]+@[a-z]+}', served), get('/notes/{path:.+}', served),
        get('/link', (c) => c.text(url(c, '/page'))),
        get('/old/*', (c) => c.redirect('/new' + c.req.path)),
      ]`),
    'src/worker.ts': entry(`
      const deny = async (c) => c.text('guarded', 401), served = (c) => c.text('served')
      const guard = (app, base = '') => {
        for (const path of ['/admin/keys', '/users/@me', '/users/@you', '/hand/@me', '/jobs/:job{[0-9]+:cancel}', '/mail/:to{[a-z]+@[a-z]+}', '/notes/:path{.+}'])
          app.use(base + path, deny)
        return app
      }
      const apps = { ${Object.entries(APPS).map(([name, app]) => `${name}: ${app}`)} }
      export default { fetch: (request) => apps[request.headers.get('X-App')].fetch(request) }`),
  })
})

async function answerOf(app, path, method) {
  const response = await worker.fetch(path, { method, headers: { 'X-App': app } })
  const { status, headers } = response
  const text = await response.text()
  return `${status} ${headers.get('Location') ?? (status < 400 ? text : '')}`.trim()
}

describe.each(['dispatcher', 'mounted', 'getPath'])('in the host %s', (app) => {
  test.each([
    ['/page', '200 served'],
    ['/link', '200 /page'],
    ['/users/@me', '401'],
    ['/users/%40me?a=%40', '308 /users/@me?a=%40'],
    ['/users/%40you', '308 /users/@you'],
    ['/jobs/7%3Acancel', '308 /jobs/7:cancel'],
    ['/mail/ann%40home', '308 /mail/ann@home'],
    ['/users/ann%40home.test', '200 served ann@home.test'],
    ['/users/%2B44%2F1%3F', '200 served +44/1?'],
    ['/%61dmin/keys', expect.stringMatching(/^(401|308 \/admin\/keys)$/)],
    ['/notes/%0Aplan', expect.stringMatching(/^40[14]$/)],
    ['/junk/admin/keys', '404'],
  ])('%s gives %s', async (path, answer) => expect(await answerOf(app, path)).toEqual(answer))
})

test.each([
  ['mounted', '/hand/%40me', '308 /hand/@me'],
  ...['baseOption', 'baseMounted', 'baseByHand', 'baseMoved', 'baseInCreateApp'].flatMap((app) => [
    [app, '/blog', '401'],
    [app, '/blog/?a=1', '308 /blog?a=1'],
    [app, '/blog/page', '200 served'],
  ]),
  ['baseLoose', '/blog/', '200 served'],
  ['getPath', '/', '200 served'],
  ['mounted', '/', '200 served'],
  ['loose', '/page/', '200 served'],
  ['loose', '/dir/', '200 served'],
  ['loose', '/admin/keys/', '401'],
  ['spanning', '/ann/blog/-/users/bob', '200 served bob'],
  ['nested', '/a/b/link', '200 /a/b/page'],
  ...['guardedAfter', 'guardedBefore'].flatMap((app) => [
    [app, '/page', '404'],
    [app, '/api/link', '200 /api/page'],
    [app, '/api/admin/keys', '401'],
  ]),
  ['guardedBefore', '/api/sub/page', '401'],
  ['movedAndMounted', '/v1/api/link', '200 /v1/api/page'],
  ['movedAndMounted', '/v1/api/admin/keys', '401'],
  ['ignoring', '/page/', '200 served'],
  ['ignoring', '/dir', '200 served'],
  ['ignoring', '/admin/keys/', '401'],
  ['ignoringInHost', '/admin/keys/', '308 /admin/keys'],
  ['alone', '/old/a%3Fadmin=1%23x', '302 /new/old/a%3Fadmin=1%23x'],
])('%s: %s gives %s', async (app, path, answer) => expect(await answerOf(app, path)).toBe(answer))

test('where the last slash is ignored, both forms get the same 405', async () => {
  expect(await answerOf('ignoring', '/page/', 'PUT')).toBe('405')
})

test('a dispatcher that is called by hand gives a promise, also once its route is loaded', async () => {
  for (let i = 0; i < 2; i++) expect(await answerOf('wrapped', '/page')).toBe('200 served')
})

test("middleware that changes the method does not lead past the other method's guards", async () => {
  expect(await answerOf('rewritten', '/page', 'POST')).toBe('405')
  expect(await answerOf('rewrittenOutside', '/in/page', 'POST')).toBe('404')
})

test('the base with a slash is left to the host where no route takes it', async () => {
  expect(await answerOf('baseHosts', '/blog/', 'POST')).toBe('200 served')
})
