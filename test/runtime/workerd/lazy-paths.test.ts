import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, expect, test } from 'vitest'
import { createProject, routes } from '../../support/project.js'
import { bundle, start } from '../../support/worker.js'

let worker
beforeAll(async () => {
  const root = createProject({
    'routes/index.ts': routes(`export default get('/compiled', (c) => c.text('compiled'))`),
    'src/worker.ts': `import { Hono } from 'hono'
      import { createApp, lazy } from 'trieway'
      import routes from '../routes/_compiled.js'
      const pass = (c, next) => next()
      const SUB_APPS = {
        'use()': () => new Hono().use(pass),
        'basePath()': () => new Hono().basePath('/v1').use(pass),
        'lazy()': () => new Hono().route('/in', lazy(() => new Hono())),
        'lazy() with paths': () => new Hono().route('/in', lazy(() => new Hono(), { paths: ['/a'] })),
        'createApp()': () => createApp(routes),
        'createApp().basePath()': () => createApp(routes).basePath('/v1'),
      }
      const make = (own) => SUB_APPS[own]?.() ?? new Hono().on('POST', own.split(' '), pass)
      const shop = () => new Hono().use('/vault/*', pass).get('/cart', (c) => c.text('cart'))
      const mountOn = (host) => host.route('/', lazy(shop, { paths: ['/cart'] }))
      export default new Hono()
        .get('/hono', () => mountOn(new Hono()).request('/cart'))
        .get('/createApp', () => mountOn(createApp(routes)).request('/cart'))
        .post('/check', async (c) => {
          const [own, paths] = await c.req.json()
          return new Hono()
            .onError((error, c) => c.text(error.cause.message))
            .notFound((c) => c.text('within'))
            .route('/', lazy(() => make(own), { paths: [...paths, '/probe'] }))
            .request('/probe')
        })`,
  })
  await build(join(root, 'routes'))
  worker = await start((await bundle(root)).script)
})

const check = async (own, paths) =>
  (await worker.fetch('/check', { method: 'POST', body: JSON.stringify([own, paths]) })).text()

test.each([
  ['/a /a/ /a/b /a/* /a/:id? /a/:rest{.+} /a/*/b /a/b*', '/a/*'],
  ['/ /a /:id/*', '*'],
  ['/a/new /a/:name /a/:n{[0-9]+} /a/:n{\\d{4}} /a/:slug{[a-z0-9-]+}', '/a/:id'],
  ['/a /a/:id /a/:other?', '/a/:id?'],
  ['/a/:id?', '/a /a/:id'],
  ['/ /a', '/:page?'],
  ['/:org/keys /acme/* /acme', '/:team/*'],
  ['/a/:n{[0-9]+} /a/:n{[0-9]+}/edit', '/a/:id{[0-9]+}/*'],
  ['/a/:file{.+} /b/*/c /c*', '/a/:rest{.+} /b/*/c /c*'],
  ['basePath()', '/v1/*'],
  ['lazy()', '/in/*'],
  ['lazy() with paths', '/in/a'],
  ['createApp().basePath()', '/v1/*'],
])('%s lies within %s', async (own, paths) => {
  expect(await check(own, paths.split(' '))).toBe('within')
})

test.each([
  ['/ab', '/a/*', '/ab/*'],
  ['/a*', '/a/*', '/a*'],
  ['/a/b', '/a*', '/a/b/*'],
  ['/a/', '/a', '/a/*'],
  ['/a/', '/a/:id', '/a/*'],
  ['/a/*', '/a /a/:id', '/a/*'],
  ['/a/*', '/a/*/*', '/a/*'],
  ['/a/*/c', '/a/:id/c', '/a/*'],
  ['/a/:id?', '/a/:id', '/a/*'],
  ['/a/:x?/b/:y?', '/a/:x/*', '/a/*'],
  ['/a/:id', '/a/:id{[0-9]+}', '/a/*'],
  ['/a/:rest{.+}', '/a/:id', '/a/*'],
  ['/a/:n{[0-9]*}', '/a/:id', '/a/*'],
  ['/a/:n{[+-9]+}', '/a/:id', '/a/*'],
  ['/:id /:name /', '/a/*', '/:name /'],
  ['/api/users /api/users/:id /login', '/users/*', '/api/users/* /login/*'],
  ['use()', '/a/*', '/*'],
  ['basePath()', '/a/*', '/v1/*'],
  ['lazy()', '/in/a', '/in/*'],
  ['lazy() with paths', '/a', '/in/a/*'],
  ['createApp()', '/compiled', '/*'],
])('%s lies outside %s, and %s is advised and passes', async (own, paths, advised) => {
  const wanted = advised.split(' ')
  expect(await check(own, paths.split(' '))).toContain(`Write paths: ['${wanted.join("', '")}'].`)
  // At /* a createApp answers the probe itself.
  expect(await check(own, wanted)).toMatch(/^within$|Not Found/)
})

test('the advice is code that can be pasted', async () => {
  expect(await check(`/it's /:n{\\d+}/a`, [])).toContain(String.raw`['/it\'s/*', '/:n{\\d+}/a']`)
})

test.each(['/hono', '/createApp'])(
  'in %s the log names the routes, and the answer does not',
  async (path) => {
    worker.logs.length = 0
    const answer = await worker.ask(`GET ${path}`)
    expect(answer).toMatch(/^500 /)
    expect(answer).not.toContain('vault')
    await expect
      .poll(() => worker.logs.join())
      .toContain(`has ALL /vault/*. Write paths: ['/vault/*', '/cart/*'].`)
  },
)

test.each([
  [{ path: ['/a'] }, 'no option "path"'],
  [['/a'], 'are an object'],
  ['/a', 'are an object'],
  [null, 'are an object'],
  [{ paths: '/a' }, 'a list of one or more'],
  [{ paths: [] }, 'a list of one or more'],
  [{ paths: ['/a', 'b/*'] }, '"b/*" in the paths'],
  [{ paths: [/a/] }, '"/a/" in the paths'],
])('the options %j are refused at once', async (options, message) => {
  const { lazy } = await import('trieway')
  const call = () => lazy(() => {}, options)
  expect(call).toThrow(TypeError)
  expect(call).toThrow(message)
})

test('loaders.map(lazy) gives sub-apps for their whole prefix', async () => {
  const { Hono } = await import('hono')
  const { lazy } = await import('trieway')
  const loaders = ['a', 'b'].map((name) => () => new Hono().get(`/${name}`, (c) => c.text(name)))
  const app = loaders.map(lazy).reduce((host, each) => host.route('/', each), new Hono())
  expect(await (await app.request('/b')).text()).toBe('b')
})
