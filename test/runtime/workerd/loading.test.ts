import { readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { expect, test } from 'vitest'
import { createProject, routes, write } from '../../support/project.js'
import { AUTHENTICATE, bundle, entry, SIGNED_IN, serve, start } from '../../support/worker.js'

const NAME_ERRORS = `handleException: (c, error) => c.text([error.name, error.message, error.cause].join('|'), error.status ?? 500)`

test('a request evaluates only the modules that it needs, and a refused one none', async () => {
  const noted = (name, body) => routes(`globalThis.loaded.push('${name}')\n${body}`)
  const worker = await serve({
    'routes/a.ts': noted('a', `export default get('/', (c) => c.text('a'))`),
    'routes/b.ts': noted('b', `export default get('/', (c) => c.text('b'))`),
    'routes/vault/index.ts': noted(
      'vault',
      `export default get('/', (c) => c.text('v'), { access: 'private' })`,
    ),
    'routes/vault/_middleware.ts': noted('middleware', 'export default (c, next) => next()'),
    'src/worker.ts': entry(`
      globalThis.loaded = []
      export default createApp(routes, { ${AUTHENTICATE} }).get('/loaded', (c) => c.text(loaded.join()))`),
  })
  expect(await worker.ask('GET /loaded')).toBe('200')
  await worker.ask('GET /a')
  await worker.ask('GET /a')
  expect(await worker.ask('GET /vault')).toBe('403 403 Forbidden')
  expect(await worker.ask('GET /loaded')).toBe('200 a')
  await worker.ask('GET /vault', SIGNED_IN)
  expect(await worker.ask('GET /loaded')).toBe('200 a,middleware,vault')
})

test('a module that throws while loading fails each of its own requests and no other', async () => {
  const worker = await serve(
    {
      'routes/broken.ts': routes(
        `export default get('/', (c) => c.text('no'))\nthrow new Error('boom')`,
      ),
      'routes/native.ts': routes(
        `import { env } from 'cloudflare:workers'\nexport default get('/', (c) => c.text(env.WORD))`,
      ),
    },
    NAME_ERRORS,
    { bindings: { WORD: 'native' } },
  )
  for (let i = 0; i < 3; i++) {
    expect(await worker.ask('GET /broken')).toBe(
      '500 LoadError|broken.ts threw while loading.|Error: boom',
    )
    expect(await worker.ask('GET /native')).toBe('200 native')
  }
})

test.each([
  ['is made private', `get('/', open, { access: 'private' })`],
  ['changes its method', `post('/', open)`],
  ['changes its pattern', `get('/other', open)`],
  ['gains a private sibling', `[get('/', open), get('/secret', open, { access: 'private' })]`],
])('a stale table does not serve a route that %s', async (_, declaration) => {
  const source = (text) => routes(`const open = (c) => c.text('open')\nexport default ${text}`)
  const root = createProject({
    'routes/page.ts': source(`get('/', open)`),
    'src/worker.ts': entry(`export default createApp(routes, { ${NAME_ERRORS} })`),
  })
  await build(join(root, 'routes'))
  write(root, { 'routes/page.ts': source(declaration) })
  const worker = await start((await bundle(root)).script)
  expect(await worker.ask('GET /page')).toMatch(
    /^500 LoadError\|The routes in page.ts differ .* "trieway build"/,
  )
})

test('a minified bundle with escaped regexes is not taken for a stale one', async () => {
  const root = createProject({
    'routes/index.ts': routes(
      `export const b = get(/menú\\/(\\d+)/ui, (c) => c.text('b')), a = on('get', '/é', (c) => c.text('a'))`,
    ),
    'src/worker.ts': entry('export default createApp(routes)'),
  })
  await build(join(root, 'routes'))
  const { script } = await bundle(root, { minify: true })
  expect(script).toContain('/menú')
  const worker = await start(script.replace('/menú', '/men\\u00FA'))
  expect(await worker.ask('GET /men%C3%BA/1')).toBe('200 b')
})

test('a table of another format says to rebuild', async () => {
  const root = createProject({
    'routes/index.ts': routes(`export default get('/', (c) => c.text('hi'))`),
    'src/worker.ts': entry('export default createApp(routes)'),
  })
  await build(join(root, 'routes'))
  const table = readFileSync(join(root, 'routes/_compiled.js'), 'utf8')
  write(root, { 'routes/_compiled.js': table.replace(/format: \d+/, 'format: 999') })
  await expect(start((await bundle(root)).script)).rejects.toThrow(/format 999.*trieway build/)
})

test('a first request whose import never settles does not hang later ones', async () => {
  // This is what a cancelled request leaves behind: a promise that nothing will resolve.
  const worker = await serve({
    'routes/index.ts': routes(`export default get('/', (c) => c.text('served'))`),
    'src/worker.ts': entry(`
      let imports = 0
      const module = (index) => {
        const [file, load, fingerprint] = routes.module(index)
        return [file, () => (imports++ ? load() : new Promise(() => {})), fingerprint]
      }
      const app = createApp({ ...routes, module })
      export default {
        fetch: (request) =>
          Promise.race([app.fetch(request), scheduler.wait(200).then(() => new Response('abandoned'))]),
      }`),
  })
  expect(await worker.ask('GET /')).toBe('200 abandoned')
  expect(await worker.ask('GET /')).toBe('200 served')
})

test('a table that inherits its fields keeps its guards', async () => {
  const worker = await serve({
    'routes/admin/_middleware.ts': `export default (c) => c.text('closed', 403)`,
    'routes/admin/index.ts': routes(`export default get('/', (c) => c.text('secret'))`),
    'src/worker.ts': entry(`export default createApp(Object.create(routes))`),
  })
  expect(await worker.ask('GET /admin')).toBe('403 closed')
})

test('a pattern with a Unicode escape is not taken for a stale one', async () => {
  const worker = await serve({
    'routes/index.ts': routes(String.raw`export default [
      get('/text/{word:caf\\u00e9}', (c, { word }) => c.text(word)),
      get(/^\/regex\/(caf\u00E9)$/, (c, [word]) => c.text(word)),
    ]`),
  })
  expect(await worker.ask('GET /text/caf%C3%A9')).toBe('200 café')
  expect(await worker.ask('GET /regex/caf%C3%A9')).toBe('200 café')
})

test('the bundle holds no build-time code', async () => {
  const { inputs, root } = await serve({
    'routes/index.ts': routes(`export default get('/', (c) => c.text(url(c, '/')))`),
  })
  const foreign = inputs.filter(
    (file) => !file.includes('trieway-test-') && !/^node_modules\/hono\d*\//.test(file),
  )
  expect(foreign).toContain('dist/routing/match/matcher.js')
  expect(
    foreign.filter(
      (file) =>
        !/^dist\/(index|runtime|runtime\/(?!lazy\/|openapi\/|router\/).*|routing\/(errors|(match|format)\/.*|pattern\/(parse|route-error)))\.js$/.test(
          file,
        ),
    ),
  ).toEqual([])
  expect((await bundle(root)).script).not.toMatch(/\beval\(|new Function|node:/)
})

test('the request that loads a handler is answered like later ones', async () => {
  const worker = await serve({
    'routes/index.ts': routes(
      `export default get('/', (c) => { c.res.headers.set('X-Own', '1'); return new Response('raw') })`,
    ),
  })
  const headerOf = async () => (await worker.fetch('/')).headers.get('X-Own')
  expect(await headerOf()).toBe(await headerOf())
})

const SLOW = routes(`globalThis.isLoading = true
  await new Promise((resolve) => setTimeout(resolve, 500))
  export default get('/', (c) => c.text('report'))`)
const askBriefly = (worker, path) =>
  worker.ask(`GET ${path}`, { signal: AbortSignal.timeout(3000) }).catch(() => 'no answer')

test('a load that outlives a timeout does not break its route', async () => {
  const worker = await serve({
    'routes/_middleware.ts': `import { timeout } from 'hono/timeout'\nexport default timeout(100)`,
    'routes/report.ts': SLOW,
  })
  expect(await worker.ask('GET /report')).toMatch(/^504/)
  await expect.poll(() => askBriefly(worker, '/report'), { timeout: 10_000 }).toBe('200 report')
})

test('a load whose client has left does not break its route', async () => {
  const worker = await serve(
    {
      'routes/report.ts': SLOW,
      'routes/loading.ts': routes(`export default get('/', (c) => c.json(!!globalThis.isLoading))`),
    },
    '',
    // Miniflare's own entry Worker would keep the request alive.
    { unsafeDirectSockets: [{ host: '127.0.0.1' }] },
  )
  const { port } = await worker.miniflare.unsafeGetDirectURL()
  const client = connect(port, '127.0.0.1')
  client.write('GET /report HTTP/1.1\r\nHost: localhost\r\n\r\n')
  await expect.poll(() => worker.ask('GET /loading'), { interval: 5 }).toBe('200 true')
  client.resetAndDestroy()
  expect(await askBriefly(worker, '/report')).toBe('200 report')
})
