import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, SIGNED_IN, serve } from '../../support/worker.js'

const say = (text) => `(c, args) => c.text('${text} ' + JSON.stringify(args))`

describe('a table in TypeScript', () => {
  let worker
  beforeAll(async () => {
    worker = await serve(
      {
        'routes/index.ts': routes(`
          const ADMIN = '/admin'
          const guarded = { access: 'private' } as const
          const verbs = [head('/verb', 'Root#index'), put('/verb', 'Root#index'), patch('/verb', 'Root#index')]
          export default [
            get('/before', '_controllers/Root#index'),
            base('./_controllers'),
            get('/', 'Root#index'),
            any(/news\\/(\\d+)/, 'News#entry'),
            any(/news\\/(?<word>\\w+)(-x)?/, 'News#entry'),
            any(ADMIN, 'Admin', { ...guarded }),
            ...verbs,
            [del('/verb', 'Root#index'), options('/verb', 'Root#index')],
            on(['purge', 'POST'], '/verb', '/Root.ts#index'),
            get(String.raw\`/raw/{id:\\d+}\`, 'Shared#again'),
            files('./_pages', 'Pages#show'),
          ]`),
        'routes/_controllers/Root.ts': `export const index = ${say('root')}`,
        'routes/_controllers/News.js': `export const entry = (c, args) => c.json([args, args.word, c.req.param()])`,
        'routes/_controllers/Admin/index.mts': `export default function (c) { return c.text('admin ' + c.get('user')) }`,
        'routes/_controllers/Shared.ts': `export { index as again } from './Root.js'`,
        'routes/_controllers/Pages.ts': routes(
          `export const show = (c) => c.text(matched(c).file)`,
        ),
        'routes/_pages/about.html': '',
        'routes/_pages/docs/INDEX': '',
        'routes/_pages/help/index.md': '',
        'routes/_pages/a:b 100%.txt': '',
        'routes/_pages/.hidden': '',
      },
      AUTHENTICATE,
    )
  })

  test.each([
    ['GET /before', '200 root {}'],
    ['GET /', '200 root {}'],
    ['POST /news/12', '200 [["12"],null,{"0":"12"}]'],
    ['GET /news/top', '200 [["top",null],"top",{"0":"top","word":"top"}]'],
    ['GET /raw/12', '200 root {"id":"12"}'],
    ['GET /about.html', '200 about.html'],
    ['GET /docs', '200 docs/INDEX'],
    ['GET /help', '200 help/index.md'],
    ['GET /a:b%20100%25.txt', '200 a:b 100%.txt'],
    ['GET /.hidden', '404 404 Not Found'],
    ['GET /admin', '403 403 Forbidden'],
    ['HEAD /verb', '200'],
    ...['PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PURGE', 'POST'].map((method) => [
      `${method} /verb`,
      '200 root {}',
    ]),
    ['GET /verb', '405 405 Method Not Allowed'],
  ])('%s', async (request, answer) => expect(await worker.ask(request)).toBe(answer))

  test('a target without # is the default export', async () => {
    expect(await worker.ask('GET /admin', SIGNED_IN)).toBe('200 admin ada')
  })
})

describe('file-system controllers', () => {
  let worker
  beforeAll(async () => {
    worker = await serve(
      {
        'routes/index.ts': routes(`export default any('/*', ${say('fallback')})`),
        'routes/posts.ts': routes(`
          export default get('/', ${say('list')})
          export const show = get('/{id=Int}', ${say('show')})
          export const archive = get(/(\\d{4})\\/(\\d\\d)/, ${say('archive')})
          export const remove = del('/{id=Int}', ${say('remove')}, { access: 'private' })
          export function helper(c) { return c.text('exposed') }`),
        'routes/wiki.ts': routes(`export default get(/^([a-z]*)$/i, ${say('wiki')})`),
        'routes/users/[id=Int]/index.tsx': routes(
          `export default get<'/users/{id=Int}'>('/', (c, { id }) => c.html(<b>{id + 1}</b>))`,
        ),
        'routes/users/[id=Int]/tags.mjs': routes(
          `export default get(/(\\w+)/, (c, args) => c.json([args[0], args.id]))`,
        ),
        'routes/docs/[...rest].jsx': routes(`export default get('/', ${say('docs')})`),
        'routes/feeds/[name].xml.ts': routes(`export default get('/', ${say('feed')})`),
        'routes/.well-known/security.txt.ts': routes(`export default get('/', ${say('security')})`),
        'routes/cafe\u0301 menu.ts': routes(`export default get('/', ${say('menu')})`),
        'routes/spaced.ts': `import * as t from 'trieway'
          import { get as read } from 'trieway'
          const one = t.get('/', (c) => t.statusPage(c, 410)), two = read('/two', ${say('two')})
          export { one as 'first route', two }`,
        'routes/shop/rows.routes':
          'base ../_lib\nGET /:sku/:n => Shop#item\n  n isa Even\n~old/(.+) => Shop#item',
        'routes/_lib/Shop.ts': `export const item = ${say('item')}`,
        'routes/_types.ts': `import * as v from 'valibot'
          export const Even = v.pipe(v.string(), v.transform(Number), v.multipleOf(2))`,
        ...Object.fromEntries(
          [
            '_private.ts',
            '.hidden.ts',
            'a.test.ts',
            'b.spec.js',
            'c.d.ts',
            'posts.ts~',
            'posts.ts.bak',
            '#posts.ts#',
            '_dir/x.ts',
          ].map((name) => [`routes/${name}`, 'this is not a module']),
        ),
      },
      AUTHENTICATE,
    )
  })

  test.each([
    ['GET /posts', '200 list {}'],
    ['GET /posts/7', '200 show {"id":7}'],
    ['GET /posts/2026/01', '200 archive ["2026","01"]'],
    ['DELETE /posts/7', '403 403 Forbidden'],
    ['GET /posts/helper', '200 fallback {"*":"posts/helper"}'],
    ['GET /wiki/Home', '200 wiki ["Home"]'],
    ['GET /wiki', '200 wiki [""]'],
    ['GET /users/7', '200 <b>8</b>'],
    ['GET /users/7/tags/red', '200 ["red",7]'],
    ['GET /docs/a/b', '200 docs {"rest":"a/b"}'],
    ['GET /feeds/news.xml', '200 feed {"name":"news"}'],
    ['GET /.well-known/security.txt', '200 security {}'],
    ['GET /caf%C3%A9%20menu', '200 menu {}'],
    ['GET /spaced', '410 410 Gone'],
    ['GET /spaced/two', '200 two {}'],
    ['GET /shop/tea/4', '200 item {"sku":"tea","n":4}'],
    ['GET /shop/tea/5', '200 fallback {"*":"shop/tea/5"}'],
    ['PUT /shop/old/a/b', '200 item ["a/b"]'],
    ['POST /', '200 fallback {"*":""}'],
  ])('%s', async (request, answer) => expect(await worker.ask(request)).toBe(answer))
})

test('quotes, backticks and comment marks in patterns and file names stay text', async () => {
  const odd = ["it's", 'say"hi"', '`$x`', 'a\u2028b', '<script>']
  const worker = await serve({
    ...Object.fromEntries(
      odd.map((name) => [
        `routes/${name}.ts`,
        routes(`export default get('/', (c) => c.json(matched(c).controller))`),
      ]),
    ),
    'routes/index.ts': routes(
      `export default get(${JSON.stringify("/\\*/'`\\\\\\{\u2029")}, (c) => c.text('odd'))`,
    ),
  })
  for (const name of odd) {
    expect(await (await worker.fetch(`/${encodeURIComponent(name)}`)).json()).toBe(name)
  }
  expect(await worker.ask(`GET /*/${encodeURIComponent("'`\\{\u2029")}`)).toBe('200 odd')
})
