import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, SIGNED_IN, sendJson, serve } from '../../support/worker.js'

const TRACE = `const step = (name) => async (c, next) => { c.set('trace', [...(c.get('trace') ?? []), name]); await next() }
  const trace = (c) => c.text(c.get('trace').join(' '))\n`

describe('middleware', () => {
  let worker
  beforeAll(async () => {
    worker = await serve(
      {
        'routes/_middleware.ts': `${TRACE}export default step('root')`,
        'routes/admin/_middleware.ts': `${TRACE}export default [step('admin1'), step('admin2')]`,
        'routes/admin/[id]/_middleware/helper.js': 'export const unused = 1',
        'routes/admin/[id]/_middleware/index.js': `${TRACE}export default step('item')`,
        'routes/admin/index.ts': routes(
          `${TRACE}export default get('/', trace, { use: [step('a'), step('b')] })`,
        ),
        'routes/index.ts': routes(`${TRACE}export const show = trace
          export default [
            get('/administrator', trace),
            get('/admin/new', trace),
            get('/admin/:key/edit', trace),
            get('/admin/{n=Int}', trace),
            get('/{lang?:fr}/admin/x/y/z', trace),
            get(/admin(\\/old\\/a\\/b|\\/older\\/a\\/b)/, trace),
            get(/admin(\\/u\\/v\\/(?!login)\\p{L}+)?/u, trace),
            get(/admin\\/k\\/e\\/y/i, trace),
            get('/gap', trace, { use: [false, step('guard')] }),
            get('/table', 'index#show', { use: step('row') }),
            get('/early', trace, { use: (c) => c.text('early', 202) }),
            get('/silent', trace, { use: function silent() {} }),
            get('/user', (c) => c.text(c.get('seen')), {
              access: 'private',
              use: (c, next) => { c.set('seen', c.get('user')); return next() },
            }),
          ]`),
      },
      AUTHENTICATE,
    )
  })

  test.each([
    ['GET /admin', '200 root admin1 admin2 a b'],
    ['GET /administrator', '200 root'],
    ['GET /admin/new', '200 root admin1 admin2'],
    ['GET /admin/x/edit', '200 root admin1 admin2 item'],
    ['GET /admin/7', '200 root admin1 admin2 item'],
    ['GET /admin/x/y/z', '200 root admin1 admin2'],
    ['GET /fr/admin/x/y/z', '200 root admin1 admin2'],
    ['GET /admin/old/a/b', '200 root admin1 admin2 item'],
    ['GET /admin/u/v/bob', '200 root admin1 admin2'],
    ['GET /admin/k/e/y', '200 root admin1 admin2 item'],
    ['GET /gap', '500 500 Internal Server Error'],
    ['GET /table', '200 root row'],
    ['GET /early', '202 early'],
    ['GET /silent', '500 500 Internal Server Error'],
  ])('%s', async (request, answer) => {
    // Twice, since a loaded route may take a shorter path.
    expect([await worker.ask(request), await worker.ask(request)]).toEqual([answer, answer])
  })

  test('runs after authenticate', async () => {
    expect(await worker.ask('GET /user', SIGNED_IN)).toBe('200 ada')
  })
})

describe('schemas', () => {
  let worker
  beforeAll(async () => {
    worker = await serve(
      {
        'routes/index.ts': routes(`
          import * as v from 'valibot'
          const Item = v.object({ n: v.pipe(v.unknown(), v.transform(Number), v.integer()), tags: v.optional(v.array(v.string())) })
          const Slow = v.pipeAsync(v.string(), v.transformAsync(async (text) => text + '!'))
          export default [
            get('/query', (c) => c.json(c.req.valid('query')), { query: Item }),
            post('/json', async (c) => c.json([c.req.valid('json'), await c.req.json()]), { json: Item }),
            post('/form', (c) => c.json(c.req.valid('form')), { form: Item }),
            post('/many', (c) => c.text('ok'), { json: v.array(v.string()) }),
            post('/parsed', (c) => c.json(c.req.valid('form')), { form: Item, use: async (c, next) => { await c.req.formData(); await next() } }),
            post('/async', (c) => c.text(c.req.valid('json')), { json: Slow }),
            post('/read', (c) => c.text(c.req.valid('json')), { json: v.string(), use: async (c, next) => { await c.req.text(); await next() } }),
          ]`),
      },
      'maxBodyBytes: 500',
    )
  })
  const problem = async (path, init) => {
    const response = await worker.fetch(path, {
      method: 'POST',
      ...init,
      headers: { ...init.headers, Accept: 'application/json' },
    })
    return response.json()
  }

  test('give their outputs to the handler, which can still read the body', async () => {
    expect(await worker.ask('GET /query?n=4&tags=a&tags=b')).toBe('200 {"n":4,"tags":["a","b"]}')
    expect(await worker.ask('POST /json', sendJson({ n: '4' }))).toBe('200 [{"n":4},{"n":"4"}]')
    expect(await worker.ask('POST /form', { body: new URLSearchParams('n=4') })).toBe('200 {"n":4}')
    expect(await worker.ask('POST /async', sendJson('hi'))).toBe('200 hi!')
    expect(await worker.ask('POST /read', sendJson('hi'))).toBe('200 hi')
    expect(await worker.ask('POST /parsed', { body: new URLSearchParams('n=4') })).toBe(
      '200 {"n":4}',
    )
    const multipart = '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\n5\r\n--b--\r\n'
    const headers = { 'Content-Type': 'multipart/form-data; boundary=b' }
    expect(await worker.ask('POST /form', { body: multipart, headers })).toBe('200 {"n":5}')
  })

  test('list up to 100 issues in a 400', async () => {
    expect((await problem('/many', sendJson(Array(200).fill(1)))).issues).toHaveLength(100)
    const { status, issues } = await problem('/json', sendJson({ n: 1.5, tags: ['a', 2] }))
    expect(status).toBe(400)
    expect(issues.map(({ path }) => path)).toEqual([['n'], ['tags', 1]])
    expect(await worker.ask('GET /query?n=x')).toMatch(/^400 .*query input.*\nn: Invalid integer/s)
  })

  test.each([
    ['/json', '{', 'application/json', 'malformed JSON'],
    ['/json', '', 'application/json', 'malformed JSON'],
    ['/json', '{"n":1}', 'text/plain', 'Content-Type must be application/json'],
    ['/form', 'junk', 'multipart/form-data; boundary=b', 'malformed form data'],
    ['/form', '{"n":1}', 'application/json', 'Content-Type must be'],
  ])('%s refuses %j as %s', async (path, body, type, message) => {
    const { status, issues } = await problem(path, { body, headers: { 'Content-Type': type } })
    expect([status, issues[0].message]).toEqual([400, expect.stringContaining(message)])
  })

  test('stop at maxBodyBytes, with or without a Content-Length', async () => {
    const { body, headers } = sendJson('x'.repeat(499))
    expect((await problem('/async', { body, headers })).status).toBe(413)
    for (const path of ['/async', '/read']) {
      expect(
        (await problem(path, { body: new Blob([body]).stream(), duplex: 'half', headers })).status,
      ).toBe(413)
    }
    expect(await worker.ask('POST /async', sendJson('x'.repeat(498)))).toMatch(/^200/)
  })
})
