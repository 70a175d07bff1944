// Each test takes the rewrite from the hint itself, applies it, builds, and asks the table.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createApp } from 'trieway'
import { describe, expect, test } from 'vitest'
import { withDiagnostic } from '../../support/hints.js'
import { createProject, diagnose, routes } from '../../support/project.js'

const ECHO = {
  'routes/_h.js': `export default (c, args) => c.json(args)\nexport const other = (c) => c.json('other')`,
}
const REWRITE = /[Ww]rite (\S+?)(?:[.,](?: |$)| for | to | or )/

async function answerOf(root, path) {
  const compiled = await import(pathToFileURL(join(root, 'routes/_compiled.js')))
  const response = await createApp(compiled.default, { authenticate: () => 1 }).request(path)
  return response.ok ? response.json() : response.status
}

/** The two places where a pattern is written, each with its own way of escaping it. */
const SOURCES = {
  'a route file': (pattern, more = '') => ({ 'routes/t.routes': `GET ${pattern} => _h\n${more}` }),
  'a module': (pattern, more = '') => ({
    'routes/index.js': routes(`export default get(${JSON.stringify(pattern)}, '_h')`),
    'routes/t.routes': more,
  }),
}

describe.each(Object.entries(SOURCES))('in %s', (where, source) => {
  const typed = (text) => (where === 'a module' ? JSON.stringify(text).slice(1, -1) : text)

  test.each([
    ['/:id([0-9]+)', 'warning', '/12', { id: '12' }],
    ['/:id(\\d+)', 'error', '/12', { id: '12' }],
    ['/:year([0-9]{4})', 'warning', '/2026', { year: '2026' }],
    ['/a/:id(\\d+)?', 'error', '/a', {}],
    ['/:lang(en|it)', 'warning', '/it', { lang: 'it' }],
    ['/:name([^/]+)', 'warning', '/a', { name: 'a' }],
    ['/:path(.*)', 'warning', '/a/b', { path: 'a/b' }],
    ['/(.*)', 'warning', '/a/b', { '*': 'a/b' }],
    ['/:path+', 'warning', '/a/b', { path: 'a/b' }],
    ['/a/:path*', 'error', '/a', {}],
    ['/api/**', 'error', '/api/a/b', { '*': 'a/b' }],
    ['/api/**:rest', 'error', '/api/a/b', { rest: 'a/b' }],
    ['/*path', 'warning', '/a/b', { path: 'a/b' }],
    ['/a/{*rest}', 'error', '/a/b/c', { rest: 'b/c' }],
    ['/a{/:id}', 'error', '/a/1', { id: '1' }],
    ['/:user-id', 'warning', '/7', { 'user-id': '7' }],
    ['/:user-id{[0-9]+}', 'error', '/7', { 'user-id': '7' }],
    ['/:user-id{\\d{2}}?', 'error', '/77', { 'user-id': '77' }],
    ['/[id]', 'warning', '/7', { id: '7' }],
    ['/[id=Int]', 'warning', '/7', { id: 7 }],
    ['/[[lang]]', 'warning', '/', {}],
    ['/[...rest]', 'warning', '/a/b', { rest: 'a/b' }],
    ['/[[...rest]]', 'warning', '/a/b', { rest: 'a/b' }],
    ['/{id:Int}', 'warning', '/7', { id: 7 }],
    ['/{id:int}', 'warning', '/7', { id: 7 }],
    ['/:id=Int', 'warning', '/7', { id: 7 }],
    ['/{id:/^\\d+$/}', 'warning', '/7', { id: '7' }],
    ['/a%2Fb', 'warning', '/a%2Fb', { part1: 'a/b' }],
    ['/what%3F', 'warning', '/what%3F', { part1: 'what?' }],
    ['/caf%C3%A9', 'warning', '/caf%C3%A9', {}],
    ['/%7Ba%7D', 'warning', '/%7Ba%7D', {}],
  ])('%s gets its spelling', async (pattern, severity, path, args) => {
    const found = await withDiagnostic({ ...ECHO, ...source(pattern) }, /./)
    const meant = found.offered(REWRITE)
    found.replace(typed(pattern), severity === 'error' ? meant : `/${meant}`)
    await found.expectClean()
    expect([found.severity, await answerOf(found.root, path)]).toEqual([severity, args])
  })

  test.each([
    ['/books:batchGet', ':batchGet', /Write (\S+) for a placeholder/, '/books1', { batchGet: '1' }],
    ['/books:batchGet', ':batchGet', /or (\S+) for text/, '/books:batchGet', {}],
    ['/a}', '}', /write (\S+)\.$/, '/a%7D', {}],
    ['/:id{}', ':id{}', REWRITE, '/7', { id: '7' }],
    ['/{a}/:a', ':a', /such as to (\w+)/, '/1/a2', { a: '1' }],
    ['/*/x/*', '*', /them: (\S+)\.$/, '/1/x/2', { rest: '1', '*': '2' }],
    ['/{a}{b}', '{a}{b}', /one: (\S+)\.$/, '/1x', { a: '1', b: 'x' }],
    ['/a/b?', 'b?', REWRITE, '/a', {}],
    ['/{}', '{}', REWRITE, '/1', { name: '1' }],
    ['/a/*/b', '*', /Write (\S+) for one/, '/a/1/2/b', 404],
    ['/a/*/b', '*', /or (\S+) to keep/, '/a/1/2/b', { '*': '1/2' }],
    ['/{a=Integer}', 'Integer', /one of (\w+)/, '/1', { a: 1 }],
    ['/{a:(a+)+}', '(a+)+', REWRITE, '/aa', { a: 'aa' }],
    ['/{a:(\\w+-?)+}', '(\\w+-?)+', /and (\S+) for/, '/a-b', { a: 'a-b' }],
    ['/{a:.+\\..+}', '.+\\..+', REWRITE, '/a.b', { a: 'a.b' }],
    ['/a%20b', 'a%20b', /Write (.+) for/, '/a%20b', {}],
  ])('%s is mended at %s', async (pattern, piece, regex, path, args) => {
    const found = await withDiagnostic({ ...ECHO, ...source(pattern) }, /./)
    found.replace(
      typed(pattern),
      typed(pattern).replace(typed(piece), () => found.offered(regex)),
    )
    await found.expectClean()
    expect(await answerOf(found.root, path)).toEqual(args)
  })

  test.each([
    ['/:file{.+\\.png}', { file: 'a.png' }],
    ['/{name:.+}.png', { name: 'a' }],
    ['/*.png', { '*': 'a' }],
    ['/{file:[^.]+[.]png}', { file: 'a.png' }],
  ])('%s, which loses to a plain placeholder, wins once rewritten', async (pattern, args) => {
    const files = { ...ECHO, ...source(pattern, '/:page => _h#other') }
    const found = await withDiagnostic(files, /loses paths such as \/a?\.png/)
    found.replace(typed(pattern), `/${found.offered(REWRITE)}`)
    await found.expectClean()
    expect(await answerOf(found.root, '/a.png')).toEqual(args)
  })

  test.each([
    '/:y-:m/:file.json',
    '/users({id})/delta(token={token})/$count',
    '/:fn(a=:b)',
    '/{id:(a|b)+}/{rest:[*]x}',
    '/{id:num}',
    '/{repo:.+?}/blob/*',
  ])('%s raises nothing', async (pattern) => {
    expect(await diagnose(createProject({ ...ECHO, ...source(pattern) }))).toEqual([])
  })
})

describe('a route that another hides', () => {
  const withRows = (rows, message) =>
    withDiagnostic({ ...ECHO, 'routes/t.routes': rows.join('\n') }, message)

  test('is to be declared first where the two tie', async () => {
    const rows = ['/{a:\\w+} => _h#other', '/{a:\\d+} => _h']
    const found = await withRows(rows, /never answers/)
    found.offered(/^(Declare it first)/)
    found.replace(rows.join('\n'), rows.toReversed().join('\n'))
    await found.expectClean()
    expect(await answerOf(found.root, '/1')).toEqual({ a: '1' })
  })

  test('is not told so where the other ranks higher', async () => {
    const found = await withRows(['/{a}/x => _h', '/{b:[^/]*}/* => _h'], /encoded slash/)
    found.offered(/^(The other route ranks higher)/)
  })

  test('is not called dead while an encoded slash reaches it', async () => {
    const rows = ['/user/:id/profile => _h private', '/user/:uid{[^/]+}/* => _h#other']
    const found = await withRows(rows, /answers only where a value holds an encoded slash/)
    expect(await answerOf(found.root, '/user/a%2Fb/profile')).toEqual({ id: 'a/b' })

    const mended = await withRows(rows, /encoded slash/)
    mended.replace(mended.offered(/ for (\S+),/), mended.offered(REWRITE))
    await mended.expectClean()
    expect(await answerOf(mended.root, '/user/a/profile')).toEqual({ id: 'a' })
  })

  test('is told apart from one whose regex fits nothing', async () => {
    await withRows(['/{a:x[^\\s\\S]} => _h'], /never answers: no text fits its regex/)
  })
})

test.each([
  ['posts.js', '/posts/:id', 'warning', '/posts/1', { id: '1' }],
  ['posts/index.js', '/posts', 'warning', '/posts', {}],
  ['api/posts.js', '/api/posts/:id', 'warning', '/api/posts/1', { id: '1' }],
  ['api/posts.js', '/posts/:id', 'warning', '/api/posts/1', { id: '1' }],
  ['posts/[id].js', '/posts/:id/edit', 'error', '/posts/1/edit', { id: '1' }],
  ['posts/[id=Int].js', '/:id', 'error', '/posts/1', { id: 1 }],
  ['posts.js', '/cafe\u0301', 'warning', '/posts/caf%C3%A9', {}],
  ['posts.js', 'new', 'error', '/posts/new', {}],
])('in %s, the pattern %s is put right', async (file, pattern, severity, path, args) => {
  const source = routes(`export default get('${pattern}', (c, args) => c.json(args))`)
  const found = await withDiagnostic(
    { [`routes/${file}`]: source },
    /repeats|start with a slash|accent/,
  )
  found.replace(`'${pattern}'`, `'${found.offered(REWRITE)}'`)
  await found.expectClean()
  expect([found.severity, await answerOf(found.root, path)]).toEqual([severity, args])
})

test.each([
  ['/:repo{.+?}/blob/:path{.+}', '/o/r/blob/src/blob/a.ts', { repo: 'o/r', path: 'src/blob/a.ts' }],
  ['/:repo{.+}/blob/:path{.+}', '/o/r/blob/src/blob/a.ts', { repo: 'o/r/blob/src', path: 'a.ts' }],
  ['/{name:[^/]+?}.{ext}', '/a.tar.gz', { name: 'a', ext: 'tar.gz' }],
  ['/{a:\\d{1,3}?}{b:\\d+}', '/1234', { a: '1', b: '234' }],
  ['/{a:\\d\\d?}{b:\\d+}', '/1234', { a: '12', b: '34' }],
])('%s shares %s as its quantifiers say', async (pattern, path, args) => {
  const root = createProject({ ...ECHO, 'routes/t.routes': `${pattern} => _h` })
  expect(await diagnose(root)).toEqual([])
  expect(await answerOf(root, path)).toEqual(args)
})

test.each([
  ['/a b => _h', ' b', /needs (\S+) before it/, ' b', '/a%20b', {}],
  ['/{a} => _h\n b isa Int', 'b', /one of (\w+)/, '', '/1', { a: 1 }],
  ['/a => _h#otter', 'otter', /default, (\w+)/, '', '/a', 'other'],
  ['/a => _h#', '_h#', /or Controller for its (default) export/, undefined, '/a', {}],
])('the row %j is mended', async (row, old, regex, after, path, answer) => {
  const found = await withDiagnostic({ ...ECHO, 'routes/t.routes': row }, /./)
  const offered = found.offered(regex)
  found.replace(old, after === undefined ? old + offered : offered + after)
  await found.expectClean()
  expect(await answerOf(found.root, path)).toEqual(answer)
})

test("an optional catch-all takes what Hono's /api/* does", async () => {
  const root = createProject({ ...ECHO, 'routes/t.routes': '/api/{rest?:.*} => _h' })
  expect(await diagnose(root)).toEqual([])
  const answers = await Promise.all(
    ['/api', '/api/', '/api/a/b'].map((path) => answerOf(root, path)),
  )
  expect(answers).toEqual([{}, { rest: '' }, { rest: 'a/b' }])
})
