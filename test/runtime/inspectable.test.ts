import { readFileSync } from 'node:fs'
import * as fs from 'node:fs/promises'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Hono } from 'hono'
import { inspectRoutes } from 'hono/dev'
import { methodNotAllowed } from 'hono/method-not-allowed'
import { toSSG } from 'hono/ssg'
import { createApp, dispatcher, inspectable } from 'trieway'
import { Router } from 'trieway/router'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, diagnose, emptyFolder, routes, TSCONFIG, tool } from '../support/project.js'
import { bundle, entry } from '../support/worker.js'

async function compile(files) {
  const root = createProject(files)
  expect(await diagnose(root)).toEqual([])
  return (await import(pathToFileURL(join(root, 'routes/_compiled.js')).href)).default
}

const ok = (c) => c.text('ok')
const pass = (_, next) => next()
const listOf = (app) => inspectable(app).routes.map(({ method, path }) => `${method} ${path}`)
const routerFor = (pattern) => new Router().add({ pattern, method: 'GET', target: ok })

describe('the list', () => {
  test("has each compiled route once, in Hono's spelling, and loads no module", async () => {
    const table = await compile({
      'routes/index.ts': routes(String.raw`
        export const show = on(['GET', 'PUT'], '/posts/{id=Int}', (c) => c.text(''))
        export const faq = get('/help/{lang?}/faq', (c) => c.text(''))
        export const year = get('/years/{year:\\d{4}}', (c) => c.text(''))
        export const file = get('/files/{name}.{ext}', (c) => c.text(''))
        export const rest = any('/rest/*', (c) => c.text(''))
        export const old = get(/old\/(\d+)/, (c) => c.text(''))
        throw new Error('loaded')`),
    })
    const app = createApp(table)
    const rows = inspectRoutes(inspectable(app))
    expect(rows.map(({ method, path, name }) => `${method} ${path} ${name}`).sort()).toEqual([
      'ALL /rest/* index#rest',
      'GET /files/:name.:ext index#file',
      'GET /help/:lang?/faq index#faq',
      'GET /old/* index#old',
      'GET /posts/:id index#show',
      'GET /years/:year{\\d{4}} index#year',
      'PUT /posts/:id index#show',
    ])
    expect(rows.filter(({ isMiddleware }) => isMiddleware)).toEqual([])
    expect(app.routes).toHaveLength(1)
  })

  test('follows an app and a Router as they grow, with what was added by hand first', () => {
    const router = routerFor('/a')
    const app = createApp(router)
    const view = inspectable(app)
    app.use(pass).post('/b/:id', ok)
    router.add({ pattern: '/c', method: 'GET', target: ok })
    expect(inspectRoutes(view)).toEqual([
      { method: 'ALL', path: '/*', name: 'pass', isMiddleware: true },
      { method: 'POST', path: '/b/:id', name: 'ok', isMiddleware: false },
      { method: 'GET', path: '/a', name: 'Router#ok', isMiddleware: false },
      { method: 'GET', path: '/c', name: 'Router#ok', isMiddleware: false },
    ])
  })

  test('has the base path of an option, of basePath(), and of each mount', () => {
    const app = createApp(routerFor('/'), { basePath: '/v1' }).basePath('/api').get('/hand', ok)
    const inner = new Hono().route('/:tenant', app)
    const host = new Hono().get('/own', ok).route('/a', inner).route('/b', app)
    expect(inspectable(host).routes.map(({ path, basePath }) => [path, basePath])).toEqual([
      ['/own', '/'],
      ['/a/:tenant/api/hand', '/a/:tenant/api'],
      ['/a/:tenant/api/v1', '/a/:tenant/api/v1'],
      ['/b/api/hand', '/b/api'],
      ['/b/api/v1', '/b/api/v1'],
    ])
  })

  test('has the tables inside a table', () => {
    const app = createApp(routerFor('/a'))
      .use(dispatcher(routerFor('/b')))
      .route('/inner', createApp(routerFor('/c')))
    expect(listOf(app)).toEqual(['GET /b', 'GET /inner/c', 'GET /a'])
  })

  test('leaves out the routes that a host never hands to its dispatcher', () => {
    const router = new Router()
    for (const pattern of ['/blog', '/blog/a', '/blogs', '/shop/a', '/{any}/b'])
      router.add({ pattern, method: 'GET', target: ok })
    expect(listOf(new Hono().use('/blog/*', dispatcher(router))).sort()).toEqual([
      'GET /:any/b',
      'GET /blog',
      'GET /blog/a',
    ])
  })

  test('opens nothing if it is mounted by mistake', async () => {
    const app = createApp(routerFor('/a'), { access: 'private', authenticate: () => undefined })
    const host = new Hono().route('/', inspectable(app.get('/hand', ok)))
    host.onError((error, c) => c.text(error.message, 500))
    for (const path of ['/a', '/hand'])
      expect(await (await host.request(path)).text()).toContain('Mount the app itself.')
    expect((await inspectable(app).request('/hand')).status).toBe(403)
  })

  test('serves methodNotAllowed in a mounted app', async () => {
    const app = createApp(routerFor('/help/{lang?}/{name}.{ext}')).post('/hand', ok)
    app.use(methodNotAllowed({ app: inspectable(app) }))
    const response = await new Hono().route('/v1', app).request('/v1/hand')
    expect([response.status, response.headers.get('Allow')]).toEqual([405, 'POST'])
  })
})

describe('toSSG', () => {
  let table
  beforeAll(async () => {
    table = await compile({
      'routes/_types.ts': `import * as v from 'valibot'
        export const Colour = v.picklist(['red', 'green'])`,
      'routes/shop/_middleware.ts': `export default (c, next) => (c.set('stock', ['red']), next())`,
      'routes/index.ts': routes(String.raw`
        import { defineHandler } from 'hono/handler'
        import { disableSSG, ssgParams } from 'hono/ssg'
        const page = (c, args) => (c.get('calls')?.push(args), c.html(JSON.stringify(args)))
        export default [
          get('/', page),
          post('/form', page),
          get('/live', page, { use: [disableSSG()] }),
          get('/users/{id=Int}', page, { use: [ssgParams([{ id: '1' }, { id: 'no' }])] }),
          get('/users/{id}/x', page),
          get('/users/{id=Uuid}', page),
          get('/years/{year:\\d{4}}', page, { use: [ssgParams([{ year: '2026' }])] }),
          get('/help/{lang?}/faq', page, { use: [ssgParams([{ lang: 'it' }, { lang: '' }])] }),
          get('/feeds/{name}.html', page, { use: [ssgParams([{ name: 'news' }])] }),
          get('/docs/{path:.+}', page, { use: [ssgParams([{ path: 'a/b' }])] }),
          get('/v{n}', page),
          get('/parts/{n=Int}', defineHandler(ssgParams([{ n: '3' }]), () => 'whole')),
          get('/shop/{colour=Colour}', page, {
            use: [ssgParams((c) => c.get('stock').map((colour) => ({ colour })))],
          }),
          get('/vault/{id=Int}', page, { access: 'private', use: [ssgParams([{ id: '1' }])] }),
        ]`),
    })
  })

  const PAGES = {
    'docs/a/b.html': '{"path":"a/b"}',
    'feeds/news.html': '{"name":"news"}',
    'help/faq.html': '{}',
    'help/it/faq.html': '{"lang":"it"}',
    'parts/3.html': 'whole',
    'shop/red.html': '{"colour":"red"}',
    'users/1.html': '{"id":1}',
    'years/2026.html': '{"year":"2026"}',
  }
  const options = { authenticate: (c) => c.req.header('X-User') }

  async function generate(app, below = '', plugins = undefined) {
    const dir = emptyFolder()
    const { files, error } = await toSSG(inspectable(app), fs, { dir, plugins })
    expect(error).toBeUndefined()
    return Object.fromEntries(
      files.map((file) => [relative(join(dir, below), file), readFileSync(file, 'utf8')]),
    )
  }

  test('writes static pages, and those of placeholders of every kind', async () => {
    const app = createApp(table, options).get('/hand', (c) => c.html('by hand'))
    expect(await generate(app)).toEqual({ ...PAGES, 'index.html': '{}', 'hand.html': 'by hand' })
  })

  test.each([
    ['a mount', () => new Hono().route('/site', createApp(table, options))],
    ['a dispatcher', () => new Hono().use(dispatcher(table, { ...options, basePath: '/site' }))],
  ])('writes them from %s', async (_, create) => {
    expect(await generate(create(), 'site')).toEqual({ ...PAGES, '../site.html': '{}' })
  })

  test('writes a private page only for a request that is admitted', async () => {
    const plugin = {
      beforeRequestHook: (request) => new Request(request, { headers: { 'X-User': 'ada' } }),
      afterResponseHook: (response) => response.ok && response,
    }
    expect(await generate(createApp(table, options), '', [plugin])).toEqual({
      ...PAGES,
      'index.html': '{}',
      'vault/1.html': '{"id":1}',
    })
  })

  test("never hands a handler a placeholder's name, nor changes what the app takes", async () => {
    const calls = []
    let meanwhile
    const app = createApp(table, options).use(async (c, next) => {
      c.set('calls', calls)
      // The same URL, asked of the app itself while the view is at work on it.
      if (c.env?.HONO_SSG_CONTEXT && c.req.path === '/shop/:colour') {
        meanwhile = new Request(c.req.url)
        await app.fetch(meanwhile)
      }
      await next()
    })
    await generate(app)
    expect(calls).toContainEqual({ id: 1 })
    expect(JSON.stringify(calls)).not.toContain('":":')
    expect(meanwhile).not.toHaveProperty('ssgParams')
  })
})

test("Hono's helpers accept the view's type, and only an app that imports it holds its code", async () => {
  const root = createProject(
    {
      'tsconfig.json': TSCONFIG,
      'routes/index.ts': routes(`export default get('/', (c) => c.text(''))`),
      'src/worker.ts': entry('export default createApp(routes)'),
      'src/listing.ts': entry(`
        import { inspectRoutes, showRoutes } from 'hono/dev'
        import { methodNotAllowed } from 'hono/method-not-allowed'
        import { type FileSystemModule, toSSG } from 'hono/ssg'
        declare const fs: FileSystemModule
        const app = createApp(routes)
        const host = new Hono<{ Bindings: { A: string } }>().get('/a', (c) => c.text('')).route('/b', app)
        showRoutes(trieway.inspectable(app))
        inspectRoutes(trieway.inspectable(host))
        host.use(methodNotAllowed({ app: trieway.inspectable(host) }))
        export const done = toSSG(trieway.inspectable(app.basePath('/c')), fs)
        // @ts-expect-error: a table is no app
        trieway.inspectable(routes)`),
    },
    ['@cloudflare/workers-types'],
  )
  expect(await diagnose(root)).toEqual([])
  expect(tool(root, 'tsc').output).toBe('')
  const holdsIt = async (file) =>
    (await bundle(root, { entryPoints: [join(root, file)] })).script.includes('only lists routes')
  expect([await holdsIt('src/worker.ts'), await holdsIt('src/listing.ts')]).toEqual([false, true])
})
