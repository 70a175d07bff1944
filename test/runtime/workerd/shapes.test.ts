import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, routes } from '../../support/project.js'
import { bundle, entry, start } from '../../support/worker.js'

const zodSchemas = (optional, loose) => `{
  fields: z.object({
    n: ${optional}(z.number()), on: ${optional}(z.boolean()), text: ${optional}(z.string()),
    ns: ${optional}(z.array(z.number())), size: ${optional}(z.union([z.literal(1), z.literal('all')])),
    id: ${optional}(z.union([z.number(), z.string()])), pair: ${optional}(z.tuple([z.number(), z.boolean()])),
    where: ${optional}(z.object({ n: z.number(), tags: ${optional}(z.array(z.string())) })),
    rows: ${optional}(z.array(z.object({ n: z.number() }))), counts: ${optional}(z.record(z.string(), z.number())),
    'where.text': ${optional}(z.string()), 'old[]': ${optional}(z.array(z.number())),
  }),
  variant: z.discriminatedUnion('kind', [z.object({ kind: z.literal(1), is: z.number() }), z.object({ kind: z.literal(2), is: z.string() })]),
  both: z.intersection(z.object({ n: z.number() }), z.object({ on: z.boolean() })),
  loose: ${loose},
  tree: (() => { const Tree = z.object({ n: ${optional}(z.number()), kid: ${optional}(z.lazy(() => Tree)) }); return Tree })(),
  boxes: z.object({ news: z.boolean(), age: ${optional}(z.number()), maybe: ${optional}(z.boolean()), by: z.object({ post: z.boolean() }) }),
  named: z.object({ 'X-Page': z.number(), ids: ${optional}(z.array(z.number())) }),
}`

const LIBRARIES = {
  zod: `import * as z from 'zod'
    const schemas = ${zodSchemas('z.optional', 'z.looseObject({ n: z.number() })')}`,
  mini: `import * as z from 'zod/mini'
    const schemas = ${zodSchemas('z.optional', 'z.looseObject({ n: z.number() })')}`,
  zod3: `import * as z from 'zod/v3'
    const schemas = ${zodSchemas('z.optional', 'z.object({ n: z.number() }).passthrough()')}`,
  valibot: `import * as v from 'valibot'
    const z = { ...v, discriminatedUnion: v.variant, intersection: (...both) => v.intersect(both) }
    const schemas = ${zodSchemas('v.optional', 'v.looseObject({ n: v.number() })')}`,
  arktype: `import { scope, type } from 'arktype'
    const schemas = {
      fields: type({
        '+': 'delete', 'n?': 'number', 'on?': 'boolean', 'text?': 'string', 'ns?': 'number[]', 'size?': '1 | "all"',
        'id?': 'number | string', 'pair?': ['number', 'boolean'], 'where?': { n: 'number', 'tags?': 'string[]' },
        'rows?': type({ n: 'number' }).array(), 'counts?': { '[string]': 'number' }, 'where.text?': 'string',
        'old[]?': 'number[]', 'photo?': 'File',
      }),
      variant: type({ kind: '1', is: 'number' }).or({ kind: '2', is: 'string' }),
      both: type({ n: 'number' }).and({ on: 'boolean' }),
      loose: type({ n: 'number' }),
      tree: scope({ tree: { 'n?': 'number', 'kid?': 'tree' } }).export().tree,
      boxes: type({ news: 'boolean', 'age?': 'number', 'maybe?': 'boolean', by: { post: 'boolean' } }),
      named: type({ '+': 'delete', 'X-Page': 'number', 'ids?': 'number[]' }),
    }`,
}

const ROUTES = `
  const echo = (target) => (c) => c.json(c.req.valid(target))
  export default [
    ${['fields', 'variant', 'both', 'loose', 'tree']
      .map((name) => `get('/${name}', echo('query'), { query: schemas.${name} }),`)
      .join('\n')}
    post('/tree', echo('json'), { json: schemas.tree }),
    post('/boxes', echo('form'), { form: schemas.boxes }),
    get('/boxes', echo('query'), { query: schemas.boxes }),
    get('/header', echo('header'), { header: schemas.named }),
    get('/cookie', echo('cookie'), { cookie: schemas.named }),
  ]`

let worker
beforeAll(async () => {
  const files = Object.entries(LIBRARIES).map(([name, source]) => [
    `routes/${name}.ts`,
    routes(source + ROUTES),
  ])
  const root = createProject(
    { ...Object.fromEntries(files), 'src/worker.ts': entry('export default createApp(routes)') },
    ['zod', 'arktype'],
  )
  await build(join(root, 'routes'))
  worker = await start((await bundle(root)).script)
})

describe.each(Object.keys(LIBRARIES))('%s', (library) => {
  const read = async (path, init) => {
    const response = await worker.fetch(`/${library}${path}`, init)
    const text = await response.text()
    return response.ok ? JSON.parse(text) : response.status
  }

  test.each([
    ['/fields?n=-2.5e1&on=false&text=2', { n: -25, on: false, text: '2' }],
    ['/fields?on=on&text=true', { on: true, text: 'true' }],
    ['/fields?ns=1&size=1&id=7', { ns: [1], size: 1, id: '7' }],
    ['/fields?ns=1&ns=2&size=all', { ns: [1, 2], size: 'all' }],
    ['/fields?ns[]=1&ns[]=2&old[]=3', { ns: [1, 2], 'old[]': [3] }],
    ['/fields?pair=1&pair=true', { pair: [1, true] }],
    ['/fields?pair[1]=true&pair[0]=1', { pair: [1, true] }],
    ['/fields?where[n]=1&where.tags=a', { where: { n: 1, tags: ['a'] } }],
    ['/fields?where.n=1&where[tags][]=a', { where: { n: 1, tags: ['a'] } }],
    ['/fields?where.text=a', { 'where.text': 'a' }],
    ['/fields?rows[999999999][n]=2&rows.3.n=1', { rows: [{ n: 1 }, { n: 2 }] }],
    ['/fields?counts[a.b]=1&counts.c=2', { counts: { 'a.b': 1, c: 2 } }],
    ['/fields?counts[__proto__]=1&__proto__[n]=1&constructor[prototype][n]=1', { counts: {} }],
    ['/variant?kind=1&is=5', { kind: 1, is: 5 }],
    ['/variant?kind=2&is=5', { kind: 2, is: '5' }],
    ['/both?n=1&on=true', { n: 1, on: true }],
    ['/loose?n=1&m=2&a[b]=3', { n: 1, m: '2', 'a[b]': '3' }],
    ['/tree?kid[kid].n=1', { kid: { kid: { n: 1 } } }],
  ])('%s gives %j', async (path, value) => expect(await read(path)).toEqual(value))

  test('refuses what is not of the kind asked for', async () => {
    const numbers = ['', '%20', '%201', '0x10', '1_0', '1.', 'Infinity', '1e999', 2n ** 53n + 1n]
    const others = ['n=1&n=2', 'on=', 'on=yes', 'on=1', 'size=2', 'where=1', 'pair[1]=1&pair[2]=on']
    for (const query of [...numbers.map((text) => `n=${text}`), ...others]) {
      expect([query, await read(`/fields?${query}`)]).toEqual([query, 400])
    }
  })

  test('reads boxes and an empty number in a form as a browser means them', async () => {
    const send = (body) => read('/boxes', { method: 'POST', body: new URLSearchParams(body) })
    expect(await send('age=')).toEqual({ news: false, by: { post: false } })
    expect(await send('news=on&age=3&by.post=on')).toEqual({
      news: true,
      age: 3,
      by: { post: true },
    })
    expect(await read('/boxes?by.post=on')).toBe(400)
  })

  test('reads headers and cookies', async () => {
    expect(await read('/header', { headers: { 'x-pAGE': '2', IDs: '3, 4' } })).toEqual({
      'X-Page': 2,
      ids: [3, 4],
    })
    expect(await read('/cookie', { headers: { Cookie: 'X-Page=2; ids=3' } })).toEqual({
      'X-Page': 2,
      ids: [3],
    })
  })

  test('follows a schema that holds itself for 256 levels', async () => {
    const status = async (path, init) => (await worker.ask(path, init)).slice(0, 3)
    const headers = { 'Content-Type': 'application/json' }
    for (const [levels, answer] of [
      [256, '200'],
      [257, '400'],
      [3000, '400'],
    ]) {
      const body = `${'{"kid":'.repeat(levels - 1)}{}${'}'.repeat(levels - 1)}`
      expect(await status(`POST /${library}/tree`, { headers, body })).toBe(answer)
      expect(await status(`GET /${library}/tree?${'kid.'.repeat(levels - 1)}n=1`)).toBe(answer)
    }
  })
})
