import { describe, expect, test } from 'vitest'
import { createProject, diagnose, routes } from '../../support/project.js'

const HANDLERS = {
  'routes/_h.ts':
    'export default () => {}\nexport const h = () => {}\nexport const text = "x"\nexport type T = 1',
}
const inTable = (rows, more = {}) =>
  diagnose(createProject({ ...HANDLERS, 'routes/t.routes': rows, ...more }))
const inModule = (body, more = {}) =>
  diagnose(
    createProject({
      ...HANDLERS,
      'routes/index.ts': routes(`const h = () => {}\n${body}`),
      ...more,
    }),
  )

describe('a row', () => {
  test.each([
    ['/{a}/:a => _h', /uses the name a twice\. Rename/],
    ['/*/x/* => _h', /uses the name \* twice/],
    ['/{a=Integer} => _h', /unknown type Integer\. Use one of Int, Num, Slug, Uuid, Str/],
    ['/{a=constructor} => _h', /unknown type constructor/],
    ['/{a} => _h\n b isa Int', /no placeholder b to constrain\. Constrain one of a/],
    ['/{a=Int} => _h\n a isa Num', /already constrains a/],
    ['/{a:(x} => _h', /regex \(x is broken: unterminated group/],
    ['/{a:x)(y} => _h', /is broken/],
    ['/{a:\\p{Nope}} => _h', /is broken/],
    ['~(x => _h', /is broken/],
    ['/{a:(x+)+y} => _h', /exponential time/],
    ['~(\\w+/?)*x => _h', /exponential time/],
    ['/{a}{b} => _h', /two unconstrained placeholders with nothing between them/],
    ['/{a}* => _h', /two unconstrained placeholders/],
    ['/a?b=1 => _h', /has \? as text/],
    ['/a#b => _h', /has # as text/],
    [
      '/books:batchGet => _h',
      /ambiguous\. Write \{batchGet\} for a placeholder, or \\:batchGet for text/,
    ],
    ['/{a => _h', /never closes the \{/],
    ['/a} => _h', /closes nothing/],
    ['/{} => _h', /malformed placeholder/],
    ['/x{a?} => _h', /only a part of the segment/],
    ['/{__proto__} => _h', /args cannot hold/],
    [
      `${Array.from({ length: 9 }, (_, i) => `/{a${i}?}`).join('')} => _h`,
      /9 optional segments\. Use at most 8/,
    ],
    ['/a => missing', /has no module at .*missing\. Create/],
    ['/a => _H', /has no module/],
    ['/a => _h#nope', /has no export named nope.* use one of default, h, text/],
    ['/a => _h#T', /has no export named T/],
    ['/a => _h#text', /is not a handler/],
    ['/a => _h#', /malformed/],
    ['/a => _h privat', /word "privat" is unknown/],
    ['/a => _h private public', /word "public" is unknown/],
    ['GTE /a => _h', /word "GTE" is unknown/],
    ['/a private => _h', /word "private" is unknown/],
    ['GET a => _h', /no pattern that starts with/],
    ['GET /a _h', /has no =>/],
    ['GET /a =>', /has no target/],
    ['a isa Int', /follows no route/],
    ['/a/../b => _h private', /never answers/],
  ])('%s', async (row, message) => {
    const found = await inTable(`/fine => _h\nbase .\n${row}`)
    expect(found).toEqual([expect.stringMatching(/^routes\/t.routes:3 error: /)])
    expect(found[0]).toMatch(message)
  })

  test.each([
    ['GET /u/:id', 'GET,PUT /u/{name}'],
    ['/u/{id=Str}', '/u/{id}'],
    ['/u/*', '/u/{rest:.*}'],
    ['GET /u', 'GET /u/{id?}'],
    ['/u/:id{\\d+}', '/u/{n:\\d+}'],
    ['~u/(\\d+)', '~^/u/(\\d+)$'],
    ['/admin', '~admin'],
  ])('%s conflicts with %s, and both are named', async (first, second) => {
    const [message, ...others] = await inTable(`${first} => _h\n${second} => _h`)
    expect(others).toEqual([])
    expect(message).toMatch(/^routes\/t.routes:2 error: .* conflicts with .*t\.routes:1\)/)
  })

  test('all mistakes are reported in one run', async () => {
    const found = await inTable('/{a}{b} => _h\n/ok => _h\n/{a=Nope} => gone', {
      'routes/a.ts': routes(`export default get('x', () => {})`),
      'routes/b.ts': 'export const = 1',
    })
    expect(found.map((line) => line.split(' ')[0])).toEqual([
      'routes/a.ts:2',
      'routes/b.ts:1',
      'routes/t.routes:1',
      'routes/t.routes:3',
      'routes/t.routes:3',
    ])
  })
})

describe('a route that never answers', () => {
  test.each([
    ['/o/{a:\\w+}', '/o/{a:\\d+}'],
    ['/o/{a=Num}', '/o/{a=Int}'],
    ['/o/{a=Slug}', '/o/{a:[a-z]{2}}'],
    ['/o/*', '/o/{a:.+}'],
    ['/:a/:b', '~(\\w+)/x'],
    ['~.*', '~admin'],
    ['~news/(.+)', 'GET ~news/(\\d+)'],
    ['GET /o/{a:\\w+}', 'HEAD /o/{a:\\d+}'],
    ['/o/{a:[a-m]} => _h\n/o/{a:[n-z]}', '/o/{a:[k-p]}'],
  ])('behind %s, %s is a warning, or an error if private', async (first, second) => {
    const pattern = /never answers: all its requests go to .*t\.routes:1/
    expect(await inTable(`${first} => _h\n${second} => _h`)).toEqual([
      expect.stringMatching(new RegExp(`warning: .*${pattern.source}`)),
    ])
    expect(await inTable(`${first} => _h\n${second} => _h private`)).toEqual([
      expect.stringMatching(/error: The private route/),
    ])
  })

  test.each([
    ['/o/{a:\\d+}', '/o/{a:\\w+}'],
    ['/o/{a=Int}', '/o/{a=Num}'],
    ['/o/{a=Int}', '/o/{a:\\d+}'],
    ['GET /o/{a:\\w+}', '/o/{a:\\d+}'],
    ['GET /o/{a:\\w+}', 'GET,POST /o/{a:\\d+}'],
    ['/o/{a:\\w+}', '/o/{a?:\\d+}'],
    ['/o/{a=Own}', '/o/{a:\\d+}'],
    ['/o/{a:(?!7)\\d+}', '/o/{a:\\d}'],
    ['/*', '/admin'],
  ])('behind %s, %s still answers', async (first, second) => {
    const types = { 'routes/_types.ts': 'export const Own = {}' }
    expect(await inTable(`${first} => _h\n${second} => _h private`, types)).toEqual([])
  })

  test('is an error by default in a private app', async () => {
    const found = await inTable('/o/{a:\\w+} => _h\n/o/{a:\\d+} => _h', {
      'wrangler.toml': 'main = "worker.ts"',
      'worker.ts': `import { createApp } from 'trieway'\nimport routes from './routes/_compiled.js'
        export default createApp(routes, { access: 'private', authenticate })`,
    })
    expect(found).toEqual([expect.stringMatching(/error: The private route/)])
  })
})

describe('a declaration that cannot be read for certain', () => {
  const helper = {
    'tsconfig.json':
      '{ "compilerOptions": { "paths": { "@lib/*": ["./routes/*"], "@/h": ["./routes/_h.ts"] } } }',
    'routes/_lib.ts': routes(
      `export const make = (p) => get(p, () => {})\nexport const made = get('/', () => {})\nexport { get }`,
    ),
  }
  test.each([
    [`export default get('/' + h(), h)`, /pattern '\/' \+ h\(\) is computed.* Write a literal/],
    ['const a = h(); export default get(`/$' + '{a}`, h)', /is computed/],
    [`let p = '/a'; export default get(p, h)`, /pattern p is computed/],
    [`import { text } from 'a-package'; export default get(text, h)`, /is computed/],
    [`export default get(new RegExp('a'), h)`, /is computed/],
    [`export default get('/', '_h#' + h())`, /target .* is computed/],
    [`let text = '_h'; export default get('/', text)`, /target text is computed/],
    [`export default get('/', h, { access: h() })`, /access h\(\) is computed/],
    [`export default get('/', h, { access: 'Private' })`, /access 'Private' is unknown/],
    [`export default get('/', h, { acess: 'private' })`, /no option acess/],
    [`export default get('/', h, { ...h() })`, /could hide access\. Write the options out/],
    [`export default get('/', h, { access: 'public', ...h() })`, /could hide access/],
    [`export default get('/', h, { [h()]: 'private' })`, /could hide access/],
    [`export default get('/', h, h())`, /could hide access/],
    [`export default get('/', h, h)`, /takes one handler.*use: \[middleware\]/],
    [`export default get(...h())`, /arguments of get\(\) cannot be read/],
    [`export default on(h(), '/', h)`, /method h\(\) is computed/],
    [
      `const o = {}; o.access = 'private'; export default get('/', '_h', o)`,
      /o declares .* may be changed here/,
    ],
    [
      `const o = {}; Object.assign(o, h()); export default get('/', '_h', o)`,
      /may be changed here/,
    ],
    [`const rows = [get('/', h)]; rows.push(h()); export default rows`, /may be changed here/],
    [`export const a = get('/', h); const forgotten = get('/b', h)`, /not an exported declaration/],
    [
      `export const a = get('/', h); export const b = ['/b'].map((p) => get(p, h))`,
      /not an exported declaration/,
    ],
    [`export const a = get('/', h); export let b = get('/b', h)`, /not an exported declaration/],
    [
      `export const a = get('/', h); export const b = { c: get('/b', h) }`,
      /not an exported declaration/,
    ],
    [`export default [get('/', h), ...h()]`, /\.\.\.h\(\) stands among routes/],
    [
      `import { make } from './_lib.js'; export const a = get('/', h), b = make('/b')`,
      /declared in another module/,
    ],
    [
      `import { get as g } from './_lib.js'; export const a = get('/', h), b = g('/b', h)`,
      /declared in another module/,
    ],
    [
      `export const a = get('/', h); export { made } from './_lib.js'`,
      /declared in another module/,
    ],
    [`export const a = get('/', h); export * from './_lib.js'`, /declared in another module/],
    [
      `import { make } from '@/lib'; export const a = get('/', h), b = make('/b')`,
      /declared in another module/,
    ],
    [
      `import { make } from 'lib'; export const a = get('/', h); export default make('/b')`,
      /default export cannot be read/,
    ],
    [
      String.raw`export default get('/{id:\d+}', h)`,
      /drops the backslash of \\d.* Write \\\\d, \[0-9\] or String\.raw/,
    ],
    [String.raw`export default get('/{id:a\b}', h)`, /control character/],
    [
      `import { make } from '@lib/_lib'; export const a = get('/', h), b = make('/b')`,
      /declared in another module/,
    ],
    [
      `export const a = get('/', h); export namespace A { export const b = get('/b', h) }`,
      /not an exported declaration/,
    ],
    [`export default get('about', h)`, /does not start with a slash\. Write \/about/],
    [
      `export default get<'/{id}'>('/{key}', h)`,
      /not this route's full pattern\. Write <'\/\{key\}'>/,
    ],
    [`export default files('./_nowhere', h)`, /finds no folder/],
  ])('%s', async (body, message) => {
    const found = await inModule(body, helper)
    expect(found).toEqual([expect.stringMatching(/^routes\/index.ts:3 error: /)])
    expect(found[0]).toMatch(message)
  })

  test.each([
    `export default get('/', (c, { post, ...files }) => { const get = 1; for (const base of []) base; return [get, post, files] })`,
    `export default get('/', function (c) { if (c) { var options = {} } try {} catch (any) { any } return { get: options, a: c.head } })`,
    `export default get('/', h, { ...h(), access: 'private' })`,
    `const shared = { access: 'private' }; export default [get('/', h, shared), put('/', h, { ...shared })]; shared.access.length`,
    `type P = '/:id'; export default get<P>('/{id}', h); export type Get = typeof get`,
    `import { text } from './_h.js'; export const a = get('/', h), b = [text], c = new Map()`,
    `import { text } from '@/h'; export const a = get('/', h), b = text.trim()`,
    `const posts = { title: () => 't', list: (c) => c.text(posts.title()) }; export default get('/', posts.list)`,
  ])('but %s builds', async (body) => expect(await inModule(body, helper)).toEqual([]))

  test('a very long expression and a web of re-exports build', async () => {
    const names = Array.from({ length: 14 }, (_, i) => `_m${i}`)
    const stars = names.map((name) => `export * from './${name}.js'`).join('\n')
    const web = Object.fromEntries(names.map((name) => [`routes/${name}.ts`, stars]))
    const body = `export const long = ${"'a' + ".repeat(5000)}'a'\nexport default get('/', '_m0#h')`
    expect(
      await inModule(body, { ...web, 'routes/_m13.ts': `${stars}\nexport const h = () => {}` }),
    ).toEqual([])
  })
})

test.each([
  [
    { 'routes/[id.ts': routes(`export default get('/', () => {})`) },
    /\[id\.ts:1 error: .*malformed placeholder/,
  ],
  [{ 'routes/[[id]]x.ts': routes(`export default get('/', () => {})`) }, /malformed placeholder/],
  [{ 'routes/_middleware.ts': 'export const a = 1' }, /no default export/],
  [{ 'routes/_types.ts': 'export const Str = {}' }, /Str means no constraint/],
  [
    {
      'routes/u/[id=Int]/_middleware.ts': 'export default []',
      'routes/u.routes': '/u/{id}/edit => _h',
    },
    /warning: .*_middleware.ts does not wrap ANY \/u\/\{id\}\/edit/,
  ],
  [{ 'routes/_middlewares.ts': 'export default 1' }, /would not run/],
  [{ 'routes/u.routes': '/{id:Int} => _h' }, /warning: .*write \{id=Int\}/],
  [{ 'routes/u.routes': '/:id=Int => _h' }, /warning: .*write \{id=Int\}/],
  [{ 'routes/u.routes': '/[id] => _h' }, /warning: .*write \{id\}/],
  [{ 'routes/u.routes': '/*path => _h' }, /warning: .*write \{path:\.\+\}/],
  [{ 'routes/u.routes': '/:user-id => _h' }, /warning: .*write \{user-id\}/],
  [
    {
      'routes/u.routes': '/secret => _h private',
      'wrangler.toml': 'main = "worker.ts"',
      'worker.ts': `import { createApp } from 'trieway'\nimport routes from './routes/_compiled.js'\nexport default createApp(routes)`,
    },
    /^worker.ts:3 warning: The Worker will not start: ANY \/secret/,
  ],
  [{ 'routes/_Middleware.ts': 'export default 1' }, /would not run/],
  [
    { 'routes/_middleware.ts': 'export default 1', 'routes/_middleware.js': 'export default 1' },
    /same job/,
  ],
  [{ 'routes/_plugins/p.ts': 'export default () => {}' }, /exports no plugin/],
  [{ 'routes/_h.js': 'export default () => {}' }, /could be .*_h\.ts or .*_h\.js/],
  [
    { 'routes/p.ts': routes(`export default files('./_p', '_h')`), 'routes/_p/[id].md': '' },
    /looks like a placeholder/,
  ],
  [
    {
      'routes/p.ts': routes(`export default files('./_p', '_h')`),
      'routes/_p/INDEX': '',
      'routes/_p/index.md': '',
    },
    /conflicts with .*INDEX/,
  ],
  [{ 'routes/idle.ts': 'export default () => {}' }, /warning: This module declares no route/],
  [
    { 'routes/u.routes': '/{a:.+\\..+} => _h' },
    /warning: .*polynomial time.* over \d+ characters gets a 414/,
  ],
  [{ 'routes/u.routes': '/a%20b => _h' }, /warning: .*decoded path/],
])('%j', async (files, message) => {
  expect(await inTable('/ => _h', files)).toEqual([expect.stringMatching(message)])
})

describe("Wrangler's static assets", () => {
  const withAssets = (assets) =>
    inTable('/admin => _h private\n/reports/* => _h private\n/open => _h', {
      'wrangler.jsonc': `// comment\n${JSON.stringify({ assets: { directory: 'public', ...assets } })}`,
      'public/admin/index.html': '',
      'public/reports/q1.pdf': '',
      'public/open.html': '',
    })

  test('are a warning where they answer ahead of a private route', async () => {
    expect(await withAssets({})).toEqual([
      expect.stringMatching(
        /:1 warning: The static asset admin\/index.html answers \/admin .*run_worker_first/,
      ),
      expect.stringMatching(/:2 warning: The static asset reports\/q1.pdf/),
    ])
    expect(await withAssets({ run_worker_first: ['/*', '!/reports/*'] })).toHaveLength(1)
    expect(
      await withAssets({ directory: 'none', not_found_handling: 'single-page-application' }),
    ).toHaveLength(2)
  })

  test('are no matter where the Worker runs first', async () => {
    expect(await withAssets({ run_worker_first: true })).toEqual([])
    expect(await withAssets({ run_worker_first: ['/admin*', '/reports/*'] })).toEqual([])
  })
})
