import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

const HANDLED = `{ handleException: (c) => c.text('sorry', 409) }`

const APPS = {
  createApp: 'createApp(routes)',
  handleException: `createApp(routes, ${HANDLED})`,
  onError: `createApp(routes).onError((_, c) => c.text('sorry', 409))`,
  plugin: 'createApp(routes, { plugins: [{ onRequest() {} }] })',
  basePath: `createApp(routes).basePath('/')`,
  dispatcher: 'new Hono().use(dispatcher(routes))',
  answeringHost: `new Hono().use(dispatcher(routes)).onError((error, c) => c.text(error.message, 409))`,
  mount: `new Hono().route('/', createApp(routes))`,
  lazy: `new Hono().route('/broken', trieway.lazy(() => import('./broken.js')))`,
  lazyInCreateApp: `createApp(routes).route('/broken', trieway.lazy(() => import('./broken.js')))`,
  dispatcherInCreateApp: 'createApp(routes).use(dispatcher(routes))',
}

let worker
beforeAll(async () => {
  worker = await serve({
    'routes/broken.ts': routes(
      `export default get('/', (c) => c.text('no'))\nthrow new Error('no key')`,
    ),
    'routes/index.ts': routes(`export default [
      get('/books/{id=Int}', (c, { id }) => c.json(id)),
      get('/fails/{id}', () => { throw new Error('torn') }, { use: async (c, next) => { await next(); throw c.error } }),
    ]`),
    'src/broken.ts': `throw new Error('no key')`,
    'src/worker.ts': entry(`import { matchedRoutes } from 'hono/route'
      const seen = []
      const nameSpan = (c) => seen.push(matchedRoutes(c).find(({ method }) => method !== 'ALL')?.path ?? 'no route')
      const tracer = async (c, next) => {
        nameSpan(c)
        await next()
        if (c.error) seen.push(c.error.message)
      }
      const monitors = {
        none: (app) => app,
        // Sentry's SDK 10 does this in withSentry().
        errorHandler(app) {
          app.errorHandler = new Proxy(app.errorHandler, {
            apply: (inner, self, args) => (seen.push(args[0].message), Reflect.apply(inner, self, args)),
          })
          return app
        },
        // SDK 11's Vite plugin does this to the router's own list.
        injected(app) {
          const { match } = app.router
          app.router.match = (method, path) => {
            const result = match(method, path)
            result[0].unshift([[tracer, { basePath: '/', path: '/*', method: 'ALL', handler: tracer }], {}])
            return result
          }
          return app
        },
        middleware: (app) => app.use(tracer),
      }
      const apps = { ${Object.entries(APPS).map(([name, app]) => `${name}: () => ${app}`)} }
      export default { async fetch(request) {
        const [name, monitor] = request.headers.get('X-App').split(' ')
        const app = monitors[monitor](apps[name]()).get('/own/:id', (c) => c.text('own'))
        const { error } = console
        const logged = []
        console.error = (...all) => logged.push(all.map((each) => each?.cause?.message ?? each?.message ?? each).join(' '))
        const response = await app.fetch(request)
        console.error = error
        return Response.json({ status: response.status, body: await response.text(), seen: seen.splice(0), logged })
      } }`),
  })
})

const ask = async (app, monitor, path) =>
  (await worker.fetch(path, { headers: { 'X-App': `${app} ${monitor}` } })).json()

describe.each([
  ['createApp', 500],
  ['handleException', 409],
  ['onError', 409],
  ['plugin', 500],
  ['basePath', 500],
])('%s', (app, status) => {
  test('a wrapper of errorHandler sees an error once, and no miss', async () => {
    expect(await ask(app, 'errorHandler', '/fails/1')).toMatchObject({ status, seen: ['torn'] })
    expect((await ask(app, 'errorHandler', '/nowhere')).seen).toEqual([])
  })

  test.each(['injected', 'middleware'])('a tracer (%s) knows the route ahead', async (monitor) => {
    expect(await ask(app, monitor, '/books/7')).toMatchObject({ body: '7', seen: ['/books/:id'] })
    expect(await ask(app, monitor, '/own/7')).toMatchObject({ body: 'own', seen: ['/own/:id'] })
    expect(await ask(app, monitor, '/fails/1')).toMatchObject({
      status,
      seen: ['/fails/:id', 'torn'],
    })
    expect((await ask(app, monitor, '/books/x')).seen).toEqual(['no route'])
  })
})

test.each(Object.keys(APPS))('%s: a failed load is logged once, with its cause', async (app) => {
  const { status, body, logged } = await ask(app, 'none', '/broken')
  expect(logged).toEqual(['GET /broken no key'])
  if (app === 'answeringHost') expect(body).toMatch(/broken\.ts threw while loading/)
  else expect(`${status} ${body}`).toMatch(/^409 sorry$|^500 (500 )?Internal Server Error$/)
})
