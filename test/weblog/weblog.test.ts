import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { REPO, write } from '../support/project.js'
import { freePort, startServer } from '../support/server.js'
import { bundleWeblog, copyWeblog, startWeblog } from '../support/weblog.js'
import { sendJson } from '../support/worker.js'

const SAME_ORIGIN = { 'Sec-Fetch-Site': 'same-origin' }
const ODD_TITLE = `<b>"100%"</b> & it's_fine`

let upload
let weblog
let author
const submit = (site, path, fields, headers = SAME_ORIGIN) =>
  site.fetch(path, { method: 'POST', body: new URLSearchParams(fields), headers })
const titlesAt = async (path) =>
  [...(await weblog.ask(`GET ${path}`)).matchAll(/<h2><a .*?>(.*?)<\/a>/g)].map(
    ([, title]) => title,
  )

beforeAll(async () => {
  upload = bundleWeblog()
  weblog = await startWeblog(upload, { ADMIN_PASSWORD: 'right' })
  const response = await submit(weblog, '/sign-in', { password: 'right' })
  author = { ...SAME_ORIGIN, Cookie: response.headers.get('Set-Cookie').split(';')[0] }
})

test('lists, searches and archives the posts', async () => {
  expect(await titlesAt('/')).toEqual(['Private by route', 'Typed placeholders', 'Hello, edge'])
  expect(await titlesAt('/search?q=EDGE')).toEqual(['Hello, edge'])
  expect(await titlesAt('/archive/2026/11')).toEqual(['Private by route', 'Typed placeholders'])
  expect(await titlesAt('/archive/2026/1')).toEqual([])
  expect(await titlesAt('/archive/2026')).toHaveLength(3)
  expect(await weblog.ask('GET /archive')).toMatch(
    /href="\/archive\/2026\/11">November 2026<\/a> .*\(2\)/,
  )
  expect(await weblog.ask('GET /posts/hello-edge')).toContain('<h1>Hello, edge</h1>')
})

test.each([
  ['GET /posts/none', 404],
  ['GET /archive/2026/13', 404],
  ['GET /?page=0', 400],
  ['PUT /posts/hello-edge', 405],
  ['GET /admin/new', 302],
  ['POST /admin/new', 403],
  ['POST /admin/posts/hello-edge/delete', 403],
  ['DELETE /api/posts/hello-edge', 403],
])('%s is a %i with a request id and security headers', async (request, status) => {
  const [method, path] = request.split(' ')
  const response = await weblog.fetch(path, { method, headers: SAME_ORIGIN })
  expect(response.status).toBe(status)
  expect(response.headers.get('X-Request-Id')).toMatch(/^[\da-f-]{36}$/)
  expect(response.headers.get('Content-Security-Policy')).toContain("default-src 'none'")
})

test('refuses a wrong password, a forged cookie and a form from another site', async () => {
  expect((await submit(weblog, '/sign-in', { password: 'wrong' })).status).toBe(403)
  const draft = { title: 'Forged', body: 'x' }
  const forged = { ...author, Cookie: author.Cookie.replace(/=\d/, '=9') }
  expect((await submit(weblog, '/admin/new', draft, forged)).status).toBe(403)
  expect(
    (await submit(weblog, '/admin/new', draft, { ...author, 'Sec-Fetch-Site': 'cross-site' }))
      .status,
  ).toBe(403)
})

test('the upload is split, builds without a warning, and holds no password', () => {
  expect(`${upload.modules.get(upload.main)}`).not.toMatch(/INSERT INTO|Latest posts/)
  expect(upload.output).not.toMatch(/warning/i)
  expect(upload.vars).toEqual({})
})

test('a missing page has the layout, and a missing API resource does not', async () => {
  for (const path of ['/nowhere', '/posts/none'])
    expect(await weblog.ask(`GET ${path}`)).toMatch(/^404 .*<nav>.*<h1>404 Not Found/s)
  expect(await weblog.ask('GET /nowhere', { headers: author })).toContain('Sign out')
  const asJson = { headers: { Accept: 'application/json' } }
  expect(await weblog.ask('GET /nowhere', asJson)).toMatch(/^404 \{"type"/)
  expect(await weblog.ask('GET /api/nowhere')).toBe('404 404 Not Found')
})

test('signing in returns to the page that was asked for', async () => {
  const asked = '/admin/posts/hello-edge?a=1&b=%2F'
  const signIn = (await weblog.fetch(asked)).headers.get('Location')
  const response = await submit(weblog, signIn, { password: 'right' })
  expect([response.status, response.headers.get('Location')]).toEqual([303, asked])
})

test.each([
  'https://elsewhere.example/',
  '//elsewhere.example',
  '/\\elsewhere.example',
  '/\t/elsewhere.example',
  '/.//elsewhere.example',
  'javascript:alert(1)',
  '//',
])('signing in does not lead to %j', async (next) => {
  const path = `/sign-in?next=${encodeURIComponent(next)}`
  expect((await submit(weblog, path, { password: 'right' })).headers.get('Location')).toBe('/')
})

test('with no secret set, nobody signs in', async () => {
  const bare = await startWeblog(upload, {})
  for (const password of ['', 'undefined', 'weblog']) {
    const { status, headers } = await submit(bare, '/sign-in', { password })
    expect([status, headers.get('Set-Cookie')]).toEqual([403, null])
  }
  expect(await bare.ask('GET /admin/new', { headers: author })).toBe('302')
})

test('a title with HTML, quotes and wildcards stays text', async () => {
  const created = await submit(
    weblog,
    '/admin/new',
    { title: ODD_TITLE, body: ']]><script>' },
    author,
  )
  const path = created.headers.get('Location')
  const escaped = '&lt;b&gt;&quot;100%&quot;&lt;/b&gt; &amp; it&#39;s_fine'
  for (const page of [path, '/', '/feed.xml', `/admin${path}`]) {
    const text = await weblog.ask(`GET ${page}`, { headers: author })
    expect(text).toContain(escaped)
    expect(text).not.toMatch(/<b>|<script>/)
  }
  for (const search of ['%', '_', '"100', "'"])
    expect(await titlesAt(`/search?q=${encodeURIComponent(search)}`)).toEqual([escaped])
})

test('a draft that is not saved comes back in its form', async () => {
  for (const [title, status, problem] of [
    [' ', 400, 'The title must not be empty.'],
    ['a\u0001', 400, 'no control character'],
    ['Hello, edge', 409, 'There is already a post'],
  ]) {
    const response = await submit(weblog, '/admin/new', { title, body: 'my long text' }, author)
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringMatching(`${problem}[^]*my long text`),
    ])
  }
})

test('the JSON API creates, reads, updates and deletes', async () => {
  const send = (request, value) => weblog.ask(request, sendJson(value, author))
  expect(await send('POST /api/posts', { title: 'C', body: 'one' })).toMatch(/^201 .*"slug":"c"/)
  expect(await send('POST /api/posts', { title: 'C++', body: 'two' })).toMatch(
    /^201 .*"slug":"c-\w{8}"/,
  )
  expect(await send('POST /api/posts', { title: '猫', body: 'three' })).toMatch(
    /^201 .*"slug":"猫"/,
  )
  expect(await send('POST /api/posts', { title: 'C', body: 'again' })).toMatch(
    /^409 409 Conflict\nThere is already/,
  )
  expect(await send('POST /api/posts', { title: 'D' })).toMatch(/^400 .*\nbody: /s)
  expect(await send('PUT /api/posts/c', { title: 'Plain C', body: 'new' })).toMatch(
    /^200 .*"slug":"c","title":"Plain C"/,
  )
  expect(await weblog.ask('GET /api/posts?q=plain')).toMatch(/^200 \{"posts":\[\{.*"body":"new"/)
  expect(await weblog.ask('DELETE /api/posts/c', { headers: author })).toBe('204')
  expect(await weblog.ask('GET /api/posts/c')).toBe('404 404 Not Found')
})

test.each([
  ['Привет, новый мир!', 'привет-новый-мир'],
  ['がんばる日々', 'がんばる日々'],
  ['Crème brûlée’s secret', 'creme-brulees-secret'],
  ['❤️', 'post'],
])('the title %s gets the slug %s, which works everywhere', async (title, slug) => {
  const path = `/posts/${encodeURIComponent(slug)}`
  const created = await submit(weblog, '/admin/new', { title, body: 'x' }, author)
  expect(created.headers.get('Location')).toBe(path)
  for (const page of [path, `/admin${path}`, `/api${path}`])
    expect(await weblog.ask(`GET ${page}`, { headers: author })).toMatch(
      new RegExp(`^200 .*${title}`, 's'),
    )
  expect(await weblog.ask('GET /feed.xml')).toContain(path)
  expect((await submit(weblog, `/admin${path}/delete`, {}, author)).status).toBe(303)
})

test('a post that was stored under a stand-in slug keeps it when it is edited', async () => {
  await weblog.db.exec(
    `INSERT INTO posts VALUES (NULL, 'post-1a2b3c4d', 'Старый', 'x', '2025', '2025')`,
  )
  const saved = await submit(
    weblog,
    '/admin/posts/post-1a2b3c4d',
    { title: 'Новый', body: 'y' },
    author,
  )
  expect(await weblog.ask(`GET ${saved.headers.get('Location')}`)).toContain('<h1>Новый</h1>')
  expect(saved.headers.get('Location')).toBe('/posts/post-1a2b3c4d')
})

test('a long list has pages, and deleted samples stay deleted', async () => {
  const site = await startWeblog(upload, {})
  await site.db.exec('DELETE FROM posts')
  await site.runFile('samples.sql')
  expect(await site.ask('GET /api/posts')).toBe('200 {"posts":[]}')
  const insert = site.db.prepare(
    `INSERT INTO posts VALUES (NULL, ?1, ?1, '', '2026-01-01', '2026-01-01')`,
  )
  await site.db.batch(Array.from({ length: 21 }, (_, i) => insert.bind(`p${i}`)))
  expect(await site.ask('GET /search?q=p')).toContain('href="?q=p&amp;page=2"')
  expect((await site.ask('GET /search?q=p&page=2')).match(/<article>|Older/g)).toEqual([
    '<article>',
  ])
})

test('npm start serves on the given port, with the samples and the local password', {
  timeout: 120_000,
}, async () => {
  const root = copyWeblog()
  const { scripts } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))
  // The copy uses the package that the checkout has built.
  write(root, {
    'package.json': JSON.stringify({
      type: 'module',
      scripts: { ...scripts, 'build:package': 'exit 0' },
    }),
  })
  symlinkSync(join(REPO, 'node_modules/.bin'), join(root, 'node_modules/.bin'))
  const port = await freePort()
  const server = startServer(root, 'npm', ['start', '--', '--port', port], port)
  await server.eventually('/posts/hello-edge').toContain('<h1>Hello, edge</h1>')
  const site = {
    fetch: (path, init) =>
      fetch(`http://127.0.0.1:${port}${path}`, { ...init, redirect: 'manual' }),
  }
  expect((await submit(site, '/sign-in', { password: 'weblog' })).status).toBe(303)
})
