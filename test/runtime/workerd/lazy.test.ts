import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, routes } from '../../support/project.js'
import { bundle, start } from '../../support/worker.js'

const subApp = (name, body) => `import { Hono } from 'hono'
  globalThis.loaded.push('${name}')
  export default new Hono()${body}`

const HOSTS = {
  Hono: `new Hono().onError((error, c) => c.text(error.name + ': ' + error.message + ' ' + (error.cause?.message ?? ''), 500))`,
  createApp: `createApp(routes, { handleException: (c, error) => error.status === 500 ? c.text(error.name + ': ' + error.message + ' ' + (error.cause?.message ?? ''), 500) : undefined })`,
}

describe.each(Object.keys(HOSTS))('lazy in %s', (host) => {
  let worker
  const loaded = async () => (await worker.fetch('/loaded')).json()
  beforeAll(async () => {
    const root = createProject({
      'routes/index.ts': routes(`export default get('/compiled', (c) => c.text('compiled'))`),
      'src/own.ts': subApp(
        'own',
        `.get('/:id', (c) => c.text('own ' + c.req.param('id'), 200, { 'X-Own': '1' }))`,
      ),
      'src/cart.ts': subApp('cart', `.post('/shop/cart', (c) => c.text('cart'))`),
      'src/guard.ts': subApp('guard', `.use('/shop/vault/*', async (c) => c.text('stop', 401))`),
      'src/stale.ts': subApp(
        'stale',
        `.use('/stale/*', async (c) => c.text('stop', 401)).get('/stale/a', (c) => c.text('a'))`,
      ),
      'src/named.ts': `import { Hono } from 'hono'\nexport const admin = new Hono()`,
      'src/slow.ts': `import { Hono } from 'hono'\nexport default new Hono().get('/', (c) => c.text('slow'))`,
      'src/socket.ts': subApp(
        'socket',
        `.use(async (c, next) => { await next() }).get('/', () => {
        const [client, server] = Object.values(new WebSocketPair())
        server.accept()
        server.addEventListener('message', ({ data }) => server.send('echo ' + data))
        return new Response(null, { status: 101, webSocket: client })
      })`,
      ),
      'src/worker.ts': `import { Hono } from 'hono'
        import { createApp, dispatcher, lazy, matched, url } from 'trieway'
        import routes from '../routes/_compiled.js'
        globalThis.loaded = []
        let tries = 0
        let waits = 0
        const app = ${HOSTS[host]}
        app.get('/loaded', (c) => c.json(loaded.splice(0)))
        app.route('/own', lazy(() => import('./own.js')))
        app.route('/', lazy(() => import('./cart.js'), { paths: ['/shop/cart'] }))
        app.route('/', lazy(() => import('./guard.js'), { paths: ['/shop/vault/*'] }))
        app.get('/shop/*', (c) => c.text('sibling'))
        app.route('/', lazy(() => import('./stale.js'), { paths: ['/stale/a'] }))
        app.route('/flaky', lazy(async () => {
          if (++tries < 3) throw new Error('try ' + tries)
          return new Hono().use('/open', async (c) => c.text('stop', 401))
        }))
        app.get('/flaky/open', (c) => c.text('past the guard'))
        app.route('/named/:tenant', lazy(() => import('./named.js')))
        app.route('/nothing', lazy(() => undefined))
        app.route('/socket', lazy(() => import('./socket.js')))
        app.route('/slow', lazy(() => (waits++ ? import('./slow.js') : new Promise(() => {}))))
        const table = () => createApp(routes).use(async (c, next) => {
          await next()
          c.header('X-Seen', matched(c)?.pattern + ' ' + url(c, '/compiled') + ' ' + c.req.param('org'))
        })
        app.route('/eager/:org', table())
        app.route('/lazy/:org', lazy(table))
        app.route('/inner', lazy(() => new Hono().use(dispatcher(routes, { basePath: '/inner' })).get('/:word', (c) => c.text(c.req.param('word') + ' ' + matched(c)))))
        export default {
          fetch: (request, env, context) => request.headers.has('X-Impatient')
            ? Promise.race([app.fetch(request, env), scheduler.wait(1).then(() => new Response('gave up'))])
            : app.fetch(request, env, context),
        }`,
    })
    await build(join(root, 'routes'))
    worker = await start((await bundle(root)).script)
  })

  test('loads a sub-app once, for the first request under its prefix', async () => {
    expect(await loaded()).toEqual([])
    expect(await Promise.all([worker.ask('GET /own/1'), worker.ask('GET /own/2')])).toEqual([
      '200 own 1',
      '200 own 2',
    ])
    expect(await loaded()).toEqual(['own'])
    const head = await worker.fetch('/own/3', { method: 'HEAD' })
    expect([head.status, head.headers.get('X-Own'), await head.text()]).toEqual([200, '1', ''])
  })

  test('with paths, loads it only for those', async () => {
    expect(await worker.ask('GET /shop/hats')).toBe('200 sibling')
    expect(await loaded()).toEqual([])
    expect(await worker.ask('GET /shop/vault/key')).toBe('401 stop')
    expect(await loaded()).toEqual(['guard'])
    expect(await worker.ask('POST /shop/cart')).toBe('200 cart')
    expect(await loaded()).toEqual(['cart'])
    expect(await worker.ask('GET /shop/cart')).toBe('200 sibling')
  })

  test('refuses an app with a guard outside its paths', async () => {
    for (let i = 0; i < 2; i++) {
      expect(await worker.ask('GET /stale/a')).toMatch(
        /^500 LoadError: The lazy sub-app at \/ has routes .* has ALL \/stale\/\*\. Write paths: \['\/stale\/\*'\]\.$/,
      )
    }
  })

  test('stops a request whose sub-app fails to load, and tries again', async () => {
    const failed = '500 LoadError: The lazy sub-app at /flaky threw while loading.'
    expect(await worker.ask('GET /flaky/open')).toBe(`${failed} try 1`)
    expect(await worker.ask('GET /flaky/open')).toBe(`${failed} try 2`)
    expect(await worker.ask('GET /flaky/open')).toBe('401 stop')
    await expect.poll(() => worker.logs.join()).toContain('/flaky threw while loading')
  })

  test('names the mount whose loader gives no app', async () => {
    expect(await worker.ask('GET /named/acme/x')).toMatch(
      /^500 .* at \/named\/:tenant is no Hono app\. .*module\.admin/,
    )
    expect(await worker.ask('GET /nothing')).toMatch(/^500 .* at \/nothing is no Hono app\. Its/)
  })

  test('does not wait for the load of a request that has ended', async () => {
    expect(await worker.ask('GET /slow', { headers: { 'X-Impatient': '1' } })).toBe('200 gave up')
    expect(await worker.ask('GET /slow')).toBe('200 slow')
  })

  test('upgrades to a WebSocket', async () => {
    const { webSocket } = await worker.fetch('/socket', { headers: { Upgrade: 'websocket' } })
    webSocket.accept()
    const reply = new Promise((resolve) => webSocket.addEventListener('message', resolve))
    webSocket.send('hello')
    expect((await reply).data).toBe('echo hello')
    webSocket.close()
  })

  test.each(['GET /compiled', 'POST /compiled', 'GET /compiled/', 'GET /missing'])(
    'a lazy createApp answers %s as a mounted one does',
    async (request) => {
      const [method, path] = request.split(' ')
      const answerAt = async (prefix) => {
        const response = await worker.fetch(`${prefix}/acme${path}`, { method })
        const facts = [response.status, await response.text(), ...response.headers]
        return JSON.stringify(facts).replaceAll(prefix, '')
      }
      expect(await answerAt('/lazy')).toBe(await answerAt('/eager'))
      expect(await answerAt('/lazy')).toContain('/acme/compiled acme')
    },
  )

  test('a lazy sub-app can hold a dispatcher', async () => {
    expect(await worker.ask('GET /inner/compiled')).toBe('200 compiled')
    expect(await worker.ask('GET /inner/other')).toBe('200 other undefined')
  })
})

test('an error in one request leaves the list that the router keeps as it was', async () => {
  const root = createProject({
    'src/worker.ts': `import { Hono } from 'hono'
      import { lazy } from 'trieway'
      const sub = new Hono().use(async (c, next) => { await next(); c.header('X-After', c.error?.message ?? 'none') })
        .get('/:word', (c) => { if (c.req.query('throw')) throw new Error('boom'); return c.text('fine') })
      const app = new Hono().route('/a', lazy(() => sub))
      const sizeOfList = () => app.router.match('GET', '/a/b')[0].map(([[handler]]) => handler.name).join()
      const before = sizeOfList()
      export default app.onError((error, c) => c.text(String(sizeOfList() === before), 500))`,
  })
  const worker = await start((await bundle(root)).script)
  const failed = await worker.fetch('/a/b?throw=1')
  expect([await failed.text(), failed.headers.get('X-After')]).toEqual(['true', 'boom'])
  expect(await worker.ask('GET /a/b')).toBe('200 fine')
})

test('the onError of an app around a lazy sub-app does not catch for a later route', async () => {
  const root = createProject({
    'src/worker.ts': `import { Hono } from 'hono'
      import { lazy } from 'trieway'
      const outer = new Hono().onError((_, c) => c.text('outer', 500)).route('/a', lazy(() => new Hono()))
      export default new Hono()
        .onError((_, c) => c.text('host', 500))
        .route('/', outer)
        .get('/a/b', () => { throw new Error('boom') })`,
  })
  const worker = await start((await bundle(root)).script)
  expect(await worker.ask('GET /a/b')).toBe('500 host')
})

test('lazy brings neither the matcher nor the pipeline, and createApp none of lazy', async () => {
  const used = async (name) => {
    const root = createProject({ 'src/worker.ts': `export { ${name} } from 'trieway'` })
    return (await bundle(root)).script.match(/(?<=^\/\/ .*)dist\/\w+\/(lazy|pipeline|match)\/.*/gm)
  }
  expect((await used('lazy')).filter((file) => !file.includes('/lazy/'))).toEqual([
    'dist/routing/match/path.js',
  ])
  expect((await used('createApp')).filter((file) => file.includes('/lazy/'))).toEqual([])
})

test('a loader that is no function is refused at once', async () => {
  const { lazy } = await import('trieway')
  expect(() => lazy(Promise.resolve())).toThrow(/takes a function/)
})

test('a guard whose placeholder has another name runs, as it did with the eager mount', async () => {
  const root = createProject({
    'src/worker.ts': `import { Hono } from 'hono'
      import { lazy } from 'trieway'
      const stop = async (c) => c.text('stop', 401)
      const open = (c) => c.text('open')
      // These two clash in RegExpRouter, so the eager app is matched by TrieRouter.
      const clashing = new Hono().get('/:a', open).get('/b/:c', open)
      const users = new Hono().use('/:user/*', stop).get('/:id/mail', open)
      export default new Hono()
        .use('/orgs/:org/*', stop)
        .get('/orgs/:id/keys', open)
        .route('/users', lazy(() => users))
        .route('/misc', lazy(() => clashing))`,
  })
  const worker = await start((await bundle(root)).script)
  expect(await worker.ask('GET /orgs/7/keys')).toBe('401 stop')
  expect(await worker.ask('GET /users/7/mail')).toBe('401 stop')
  expect(await worker.ask('GET /misc/7')).toBe('200 open')
})

test('a host with RegExpRouter alone is refused only where that router skips guards', async () => {
  const root = createProject({
    'src/worker.ts': `import { Hono } from 'hono'
      import { RegExpRouter } from 'hono/router/reg-exp-router'
      import { lazy } from 'trieway'
      const sub = new Hono().get('/b', (c) => c.text('fine'))
      const app = new Hono({ router: new RegExpRouter() }).route('/a', lazy(() => sub))
      export default { async fetch(request) {
        try { return await app.fetch(request) } catch (error) { return new Response(error.message, { status: 500 }) }
      } }`,
  })
  const worker = await start((await bundle(root)).script)
  expect(await worker.ask('GET /a/b')).toMatch(
    process.env.HONO_PACKAGE === 'hono48' ? /^500 .*lazy-needs-TrieRouter/ : '200 fine',
  )
})
