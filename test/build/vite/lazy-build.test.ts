import { join } from 'node:path'
import { expect, test } from 'vitest'
import { REPO, TSCONFIG, tool, write } from '../../support/project.js'
import { freePort, startServer } from '../../support/server.js'
import { buildUpload, initProject, workerdOptionsOf } from '../../support/upload.ts'
import { start } from '../../support/worker.js'

const WRANGLER = `name = "app"
main = "src/worker.ts"
compatibility_date = "2026-11-01"
compatibility_flags = ["new_module_registry", "nodejs_compat"]`

const project = (files) => initProject({ 'wrangler.toml': WRANGLER, ...files }, { samples: false })

const subApp = (name, body) => `import { Hono } from 'hono'
  import { lazy } from 'trieway'
  globalThis.loaded.push('${name}')
  const stop = async (c) => c.text('stop', 401)
  export default new Hono()${body}`

const SHOP = {
  'src/shop.ts': subApp('shop', `.use('/admin/*', stop).get('/cart/:id', (c) => c.text('a cart'))`),
  'src/wrong.ts': subApp('wrong', `.use('/vault/*', stop).get('/login', (c) => c.text('login'))`),
  'src/outer.ts': subApp(
    'outer',
    `.route('/in', lazy(() => new Hono().get('/deep', stop), { paths: ['/other'] }))`,
  ),
  'src/flagged.ts': subApp('flagged', `.use(import.meta.env.PROD ? '/keys' : '/none', stop)`),
  'src/worker.ts': `import { Hono } from 'hono'
    import { lazy } from 'trieway'
    const app = new Hono().get('/loaded', (c) => c.text('loaded: ' + loaded.join()))
    app.route('/', lazy(() => import('./shop.js'), { paths: ['/cart/*', '/admin/*'] }))
    app.route('/', lazy(() => import('./wrong.js'), { paths: ['/login'] }))
    app.route('/', lazy(() => import('./outer.js'), { paths: ['/in/*'] }))
    app.get('/about', (c) => c.text('about')).get('/admin/log', (c) => c.text('secret'))
    app.route('/', lazy(() => import('./flagged.js'))).get('/keys', (c) => c.text('secret'))
    await 0
    globalThis.loaded = []
    export default app`,
}

test('in an upload, a sub-app loads only for its paths, and keeps its guards', async () => {
  const upload = buildUpload(project(SHOP))
  const worker = await start('', workerdOptionsOf(upload))
  expect(await worker.ask('GET /about')).toBe('200 about')
  expect(await worker.ask('GET /loaded')).toBe('200 loaded:')
  expect(await worker.ask('GET /admin/log')).toBe('401 stop')
  expect(await worker.ask('GET /cart/7')).toBe('200 a cart')
  expect(await worker.ask('GET /loaded')).toBe('200 loaded: shop')
  expect(await worker.ask('GET /login')).toMatch(/^500 /)
  expect(await worker.ask('GET /keys')).toBe('401 stop')
  expect([...upload.modules.values()].join()).not.toMatch(/trieway\.start|could not be checked/)
})

test('vite dev reports wrong paths as it starts, and after a save', {
  timeout: 120_000,
}, async () => {
  const root = project(SHOP)
  const port = await freePort()
  const dev = startServer(root, join(REPO, 'node_modules/.bin/vite'), ['dev', '--port', port], port)
  const output = () => expect.poll(dev.output, { timeout: 45_000 })
  await output().toMatch(
    /src\/worker\.ts:5:\d+: error: .*outside its paths.*\n.*has ALL \/vault\/\*\. Write paths: \['\/vault\/\*', '\/login\/\*'\]/,
  )
  await output().toMatch(/src\/outer\.ts:5:\d+: error: .*\n.*has GET \/deep\./)
  await dev.eventually('/cart/7').toBe('a cart')
  expect(dev.output()).not.toMatch(/worker\.ts:[46]:|could not be checked/)

  write(root, { 'src/shop.ts': subApp('shop', '.use(stop)') })
  await output().toMatch(
    /src\/worker\.ts:4:\d+: error: .*\n.*has ALL \/\*\..*use\(\) without a path/,
  )
  write(root, { 'src/shop.ts': `throw new Error('no database')` })
  await output().toMatch(/could not be checked.*\n.*no database/)
})

test('the client keeps its types', () => {
  const root = project({
    'src/posts.ts': `import { Hono } from 'hono'
      export default new Hono<{ Variables: { a: 1 } }>().basePath('/v1').get('/:id', (c) => c.json({ id: c.req.param('id') }))`,
    'src/none.ts': 'export default 7',
    'src/worker.ts': `import { Hono } from 'hono'
      import { hc } from 'hono/client'
      import { lazy } from 'trieway'
      const app = new Hono()
        .route('/a', lazy(() => import('./posts.js'), { paths: ['/v1/*'] }))
        .route('/b', lazy(async () => (await import('./posts.js')).default))
      const client = hc<typeof app>('/')
      export const id: string = (await (await client.a.v1[':id'].$get({ param: { id: '1' } })).json()).id
      // @ts-expect-error
      export const wrong: number = (await (await client.b.v1[':id'].$get({ param: { id: '1' } })).json()).id
      // @ts-expect-error
      lazy(() => import('./posts.js'), { path: ['/v1/*'] })
      export const all: Hono<any, any, any>[] = [() => import('./posts.js')].map(lazy)
      // @ts-expect-error
      client.a.v2
      // @ts-expect-error
      lazy(() => import('./none.js'))`,
    'tsconfig.json': TSCONFIG,
  })
  expect(tool(root, 'tsc').output).toBe('')
})
