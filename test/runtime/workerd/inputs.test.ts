import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, expect, test } from 'vitest'
import { createProject, diagnose, routes, write } from '../../support/project.js'
import { bundle, entry, sendJson, start } from '../../support/worker.js'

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
        let calls = 0
        const Counted = v.pipe(v.object({ tag: v.array(v.string()), n: v.number() }), v.rawCheck(({ addIssue }) => addIssue({ message: 'call ' + ++calls })))
        const Code = v.object({ code: v.number() })
        const unread = (schema) => ({ '~standard': { validate: schema['~standard'].validate } })
        export default [
          get('/counted', echo('query'), { query: Counted }),
          get('/role', echo('query'), { query: z.looseObject({}).refine(({ role }) => role !== 'admin') }),
          get('/caught', echo('query'), { query: z.object({ page: z.number().catch(1), tag: z.array(z.string()).catch([]) }) }),
          get('/prepared', echo('query'), { query: z.preprocess((sent) => sent, z.object({ tag: z.array(z.string()) })) }),
          get('/unread', echo('query'), { query: unread(z.union([z.object({ tag: z.array(z.string()) }), z.object({ id: z.string() })])) }),
          get('/groups', echo('query'), { query: z.record(z.string(), z.record(z.string(), z.number())) }),
          post('/rows', (c) => c.json(c.req.valid('form').rows.length), { form: v.object({ rows: v.array(Code) }) }),
          post('/either', (c) => c.json({ json: c.req.valid('json'), form: c.req.valid('form') }), { json: Code, form: Code }),
          post('/small', echo('json'), { json: v.string(), maxBodyBytes: 5 }),
          post('/large', (c) => c.text('kept'), { json: v.string(), maxBodyBytes: 1000000 + 1000000 }),
          post('/unsized', echo('json'), { json: v.string(), maxBodyBytes: String(5) }),
          post('/any', (c) => c.text('kept'), { json: v.unknown() }),
          post('/keys', echo('json'), { json: (function nest(n) { return n ? v.record(v.string(), nest(n - 1)) : v.array(v.string()) })(100) }),
          get('/secret', echo('header'), { header: v.object({ 'X-Key': v.literal('wanted') }), cookie: z.object({ key: z.literal('wanted') }) }),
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

test('a schema runs once, and its refusal stands', async () => {
  expect(await worker.ask('GET /counted?tag=a&n=1')).toMatch(/\ncall 1$/)
  expect(await worker.ask('GET /counted?tag=a&n=1')).toMatch(/\ncall 2$/)
  expect(await worker.ask('GET /role?role=admin')).toMatch(/^400/)
})

test('a fallback is only for what does not fit', async () => {
  expect(await worker.ask('GET /caught?page=2&tag=a')).toBe('200 {"page":2,"tag":["a"]}')
  expect(await worker.ask('GET /caught?page=x')).toBe('200 {"page":1,"tag":[]}')
})

test.each(['/prepared', '/unread'])('%s hides its list, and is offered one', async (path) => {
  expect(await worker.ask(`GET ${path}?tag=a`)).toBe('200 {"tag":["a"]}')
})

test('a record is not filled through the names of a prototype', async () => {
  expect(await worker.ask('GET /groups?a[b]=1&a[__proto__]=2')).toBe('200 {"a":{"b":1}}')
  for (const name of ['__proto__[b]', 'constructor.b']) {
    expect(await worker.ask(`GET /groups?${name}=1`)).toMatch(/^400/)
  }
})

test('a route with json and form reads the one that Content-Type names', async () => {
  const ask = (init) => worker.ask('POST /either', init)
  expect(await ask(sendJson({ code: 1 }))).toBe('200 {"json":{"code":1}}')
  expect(await ask({ body: new URLSearchParams('code=2') })).toBe('200 {"form":{"code":2}}')
  expect(await ask(multipart(['code', '3']))).toBe('200 {"form":{"code":3}}')
  expect(await ask(sendJson({ code: '1' }))).toMatch(/^400 .*json input/s)
  for (const init of [{}, { body: 'code=2' }]) {
    expect(await ask(init)).toMatch(/^400 .*must be application\/json or that of a form/s)
  }
})

test("a route's maxBodyBytes takes the place of the app's", async () => {
  expect(await worker.ask('POST /small', sendJson('abc'))).toBe('200 "abc"')
  expect(await worker.ask('POST /small', sendJson('abcd'))).toMatch(/^413/)
  expect(await worker.ask('POST /large', sendJson('a'.repeat(1_500_000)))).toBe('200 kept')
  expect(await worker.ask('POST /unsized', sendJson('abc'))).toMatch(/^500/)
})

test('only brackets that are open, and outside strings, count as nesting', async () => {
  const wide = [`"\\${'['.repeat(600)}`, '\\', '{'.repeat(600), ...Array(600).fill([{}])]
  expect(await worker.ask('POST /any', sendJson(wide))).toBe('200 kept')
  const body = `["\\\\",${'['.repeat(256)}${']'.repeat(257)}`
  expect(await worker.ask('POST /any', { ...sendJson(), body })).toMatch(/^400 .*256 levels/s)
})

test('a form may have 20,000 nested keys', async () => {
  const rows = (length) => ({
    body: new URLSearchParams(Array.from({ length }, (_, i) => [`rows[${i}].code`, '1'])),
  })
  expect(await worker.ask('POST /rows', rows(10_000))).toBe('200 10000')
  expect(await worker.ask('POST /rows', rows(10_001))).toMatch(/^400 .*nested keys/s)
})

test.each([`'1mb'`, 'true', 'null', 'LIMIT'])(
  'a maxBodyBytes of %s stops the build',
  async (limit) => {
    const source = `const LIMIT = '5'\nexport default post('/', () => {}, { maxBodyBytes: ${limit} })`
    expect(await diagnose(createProject({ 'routes/index.ts': routes(source) }))).toEqual([
      expect.stringContaining(`error: The maxBodyBytes ${limit} is not a number.`),
    ])
  },
)

const FORMATS = ['text/plain', 'text/html', 'application/json']

test.each(FORMATS)('a 400 in %s is small however long its paths are', async (Accept) => {
  let sent = Array(200).fill(1)
  for (let level = 0; level < 100; level++) sent = { ['"'.repeat(500)]: sent }
  const page = await worker.ask('POST /keys', sendJson(sent, { Accept }))
  expect(page).toMatch(/^400 .*Invalid type/s)
  expect(page.length).toBeLessThan(65_000)
})

test.each(FORMATS)('a 400 in %s names a header or cookie, and no value', async (Accept) => {
  for (const [name, headers] of [
    ['X-Key', { 'X-Key': 'guessed' }],
    ['key', { 'X-Key': 'wanted', Cookie: 'key=guessed' }],
  ]) {
    const page = await worker.ask('GET /secret', { headers: { ...headers, Accept } })
    expect(page).toMatch(new RegExp(`^400 .*${name}`, 's'))
    expect(page).not.toMatch(/wanted|guessed/)
  }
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
