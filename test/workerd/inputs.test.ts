import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, expect, test } from 'vitest'
import { createProject, routes, write } from '../support/project.js'
import { bundle, entry, start } from '../support/worker.js'

let worker
beforeAll(async () => {
  const root = createProject(
    {
      'routes/index.ts': routes(`
        import * as v from 'valibot'
        import * as z from 'zod'
        const named = (_, value) => (value instanceof File ? 'file ' + value.name : value)
        const echo = (target) => (c) => c.text(JSON.stringify(c.req.valid(target) ?? null, named))
        const Tags = v.object({ tag: v.array(v.picklist(['a', 'b'])), q: v.optional(v.string()), any: v.optional(v.union([v.string(), v.array(v.string())])) })
        const eager = { '~standard': { validate: (input) => Tags['~run']({ value: input }, { abortEarly: true }) } }
        export default [
          get('/valibot', echo('query'), { query: Tags }),
          get('/eager', echo('query'), { query: eager }),
          get('/zod', echo('query'), { query: z.object({ tag: z.array(z.enum(['a', 'b'])), q: z.string().optional(), any: z.union([z.string(), z.array(z.string())]).optional() }) }),
          get('/split', echo('query'), { query: z.object({ ids: z.preprocess((text) => text.split(','), z.array(z.string()).min(2)) }) }),
          get('/union', echo('query'), { query: z.union([z.object({ tag: z.array(z.string()) }), z.object({ id: z.string() })]) }),
          post('/read', echo('json'), { json: v.optional(v.number()), use: (c, next) => c.req.json().then(next, next) }),
          get('/raw', echo('query'), { query: v.unknown() }),
          post('/json', echo('json'), { json: v.optional(v.object({ n: v.number() })) }),
          post('/form', echo('form'), { form: v.object({ note: v.optional(v.string()), photo: v.optional(v.file()), scans: v.optional(v.array(v.file())), box: v.optional(v.array(v.string())) }) }),
          post('/again', async (c) => c.json(await c.req.parseBody()), { form: v.object({ note: v.string() }) }),
          get('/header', echo('header'), { header: v.object({ 'x-page': v.pipe(v.string(), v.transform(Number), v.integer()) }) }),
          get('/cookie', echo('cookie'), { cookie: v.object({ theme: v.picklist(['dark']) }) }),
        ]`),
      'src/worker.ts': entry('export default createApp(routes)'),
    },
    ['zod'],
  )
  await build(join(root, 'routes'))
  worker = await start((await bundle(root)).script)
})

test.each(['/valibot', '/zod', '/eager'])(
  '%s gets a list of one where it asks for a list',
  async (path) => {
    expect(await worker.ask(`GET ${path}?tag=a&q=x&any=y`)).toBe(
      '200 {"tag":["a"],"q":"x","any":"y"}',
    )
    expect(await worker.ask(`GET ${path}?tag=a&tag=b`)).toBe('200 {"tag":["a","b"]}')
    expect(await worker.ask(`GET ${path}?tag=a&q=x&q=y`)).toMatch(/^400 .*\nq: [^\n]*$/s)
    expect(await worker.ask(`GET ${path}?tag=c`)).toMatch(/^400 .*\ntag\.0: /s)
  },
)

test('a union gets a list of one too', async () => {
  expect(await worker.ask('GET /union?q=x&tag=a')).toBe('200 {"tag":["a"]}')
  expect(await worker.ask('GET /union?q=x')).toMatch(/^400/)
})

test('a schema that only takes text still gives its own issue', async () => {
  expect(await worker.ask('GET /split?ids=1')).toMatch(/^400 .*\nids: Too small/s)
})

test.each([
  '',
  '?',
  '?a',
  '?a=&&b=1=2&',
  '?=x&__proto__=1&constructor=2',
  '?a=1&a=2&b[]=3',
  '?a=%E9+%C3%A9',
  '?a=?b',
])('the query %j is read as URLSearchParams reads it', async (query) => {
  const params = new URLSearchParams(query)
  const fields = [...new Set(params.keys())].map((name) => {
    const values = params.getAll(name)
    return [name, values.length > 1 || name.endsWith('[]') ? values : values[0]]
  })
  expect(await worker.ask(`GET /raw${query}`)).toBe(
    `200 ${JSON.stringify(Object.fromEntries(fields))}`,
  )
})

test('an optional body that is not sent is undefined', async () => {
  const headers = { 'Content-Type': 'application/json' }
  expect(await worker.ask('POST /json')).toBe('200 null')
  expect(await worker.ask('POST /read')).toBe('200 null')
  expect(await worker.ask('POST /read', { headers, body: '{' })).toMatch(/^400 .*malformed/s)
  expect(await worker.ask('POST /json', { headers, body: '' })).toBe('200 null')
  expect(await worker.ask('POST /json', { headers, body: '{' })).toMatch(/^400 .*malformed/s)
  expect(await worker.ask('POST /json', { body: '{"n":1}' })).toMatch(/^400 .*Content-Type/s)
})

const multipart = (...parts) => ({
  headers: { 'Content-Type': 'multipart/form-data; boundary=B' },
  body: `${parts
    .map(([name, value, file]) => {
      const upload =
        file === undefined ? '' : `; filename="${file}"\r\nContent-Type: application/octet-stream`
      return `--B\r\nContent-Disposition: form-data; name="${name}"${upload}\r\n\r\n${value}\r\n`
    })
    .join('')}--B--\r\n`,
})

test.each([
  [
    [
      ['note', ''],
      ['photo', '', ''],
      ['scans', '', ''],
    ],
    { note: '' },
  ],
  [[['photo', '', 'empty.txt']], { photo: 'file empty.txt' }],
  [
    [
      ['scans', 'x', 'a.png'],
      ['box', 'on'],
    ],
    { scans: ['file a.png'], box: ['on'] },
  ],
])('a form of %j gives %j', async (parts, fields) => {
  expect(await worker.ask('POST /form', multipart(...parts))).toBe(`200 ${JSON.stringify(fields)}`)
})

test('parseBody() works after a form schema', async () => {
  for (const init of [multipart(['note', 'hi']), { body: new URLSearchParams('note=hi') }])
    expect(await worker.ask('POST /again', init)).toBe('200 {"note":"hi"}')
})

test('headers and cookies are validated', async () => {
  expect(await worker.ask('GET /header', { headers: { 'X-Page': '2' } })).toBe('200 {"x-page":2}')
  expect(await worker.ask('GET /header')).toMatch(/^400 .*header input.*\nx-page: /s)
  expect(await worker.ask('GET /cookie', { headers: { Cookie: 'a=1; theme=dark' } })).toBe(
    '200 {"theme":"dark"}',
  )
  expect(await worker.ask('GET /cookie')).toMatch(/^400 .*cookie input.*\ntheme: /s)
})

test('a schema that was added after the build is not skipped', async () => {
  const source = (options) =>
    routes(
      `import * as v from 'valibot'\nexport default get('/', (c) => c.text('open'), { ${options} })`,
    )
  const root = createProject({
    'routes/index.ts': source(''),
    'src/worker.ts': entry('export default createApp(routes)'),
  })
  await build(join(root, 'routes'))
  write(root, { 'routes/index.ts': source('query: v.never()') })
  expect(await (await start((await bundle(root)).script)).ask('GET /')).toBe(
    '500 500 Internal Server Error',
  )
})
