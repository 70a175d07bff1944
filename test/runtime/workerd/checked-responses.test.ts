import { beforeAll, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

let worker
const fetchFrom = (app, path, headers) =>
  worker.fetch(path, { headers: { 'X-App': app, ...headers } })
const ask = async (path, app = 'checked') => {
  const response = await fetchFrom(app, path, { Accept: 'application/json' })
  return `${response.status} ${await response.text()}`.trim()
}

beforeAll(async () => {
  worker = await serve({
    'routes/_middleware.ts': `import * as v from 'valibot'
      export const responses = { 409: v.object({ far: v.string() }), 410: v.object({ why: v.string() }), 411: v.object({}), input: { 422: v.object({ why: v.string() }) } }`,
    'routes/index.ts': routes(`import { etag } from 'hono/etag'
      import * as v from 'valibot'
      const row = { name: 'ada', hash: 'secret' }
      const User = v.object({ name: v.string() })
      const responses = { 200: User, 404: User, 409: User, 411: false }
      export default [
        get('/one', (c) => c.json(row, 200, { 'X-Own': '1', 'Content-Length': '31' }), { responses }),
        get('/list', async (c) => c.json([row]), { responses: { 200: v.array(User) } }),
        get('/raw', () => Response.json(row), { responses }),
        get('/assigned', (c) => { c.res = c.json(row) }, { responses }),
        get('/tagged', (c) => c.json({ ...row, hash: Math.random() }), { responses, use: etag() }),
        get('/dated', (c) => c.json([{ at: new Date(0), sent: new Date(0), hash: 1 }]), { responses: { 200: v.array(v.object({ at: v.date(), sent: v.string() })) } }),
        get('/either', (c) => c.json({ at: [new Date(0)], hash: 1 }), { responses: { 200: v.union([User, v.object({ at: v.array(v.date()) })]) } }),
        get('/status/{status=Int}', (c, { status }) => c.json({ ...row, why: 'gone' }, status), { responses }),
        get('/folder', (c) => c.json({ ...row, why: 'gone' }, 410)),
        get('/kind', (c) => c.json({ ...row, why: 'bad' }, 422), { query: v.object({}) }),
        get('/unlisted', (c) => c.json(row, 201)),
        get('/removed', (c) => c.json(row), { responses: { 200: false, 204: null } }),
        get('/problem', (c) => c.json({ type: 'about:blank', ...row }, 409), { responses }),
        get('/text', (c) => c.text('plain'), { responses }),
        get('/missing', (c) => c.notFound(), { responses }),
        get('/wrong', (c) => c.json({ hash: 'secret' }), { responses }),
        get('/broken', (c) => c.body('{"hash":"secret"', 200, { 'Content-Type': 'application/json' }), { responses }),
        get('/undefined', (c) => c.json(row), { responses: { 200: globalThis.notYet } }),
      ]`),
    'src/worker.ts': entry(`import { Router } from 'trieway/router'
      import * as v from 'valibot'
      const router = new Router().add({ pattern: '/one', target: (c) => c.json({ a: 1 }), responses: { 200: v.object({}) } })
      const apps = {
        checked: createApp(routes, { checkResponses: true }),
        hosted: new Hono().use(dispatcher(routes, { checkResponses: true })),
        router: createApp(router, { checkResponses: true }),
        unchecked: createApp(routes),
      }
      export default { fetch: (request) => apps[request.headers.get('X-App')].fetch(request) }`),
  })
})

const EPOCH = '1970-01-01T00:00:00.000Z'

test.each([
  ['/one', '200 {"name":"ada"}'],
  ['/list', '200 [{"name":"ada"}]'],
  ['/raw', '200 {"name":"ada"}'],
  ['/assigned', '200 {"name":"ada"}'],
  ['/dated', `200 [{"at":"${EPOCH}","sent":"${EPOCH}"}]`],
  ['/either', `200 {"at":["${EPOCH}"]}`],
  ['/status/409', '409 {"name":"ada"}'],
  ['/status/410', '410 {"why":"gone"}'],
  ['/folder', '410 {"why":"gone"}'],
  ['/status/411', '411 {"name":"ada","hash":"secret","why":"gone"}'],
  ['/kind', '422 {"why":"bad"}'],
  ['/unlisted', '201 {"name":"ada","hash":"secret"}'],
  ['/problem', '409 {"name":"ada"}'],
  ['/text', '200 plain'],
  ['/missing', '404 {"type":"about:blank","title":"Not Found","status":404}'],
])('%s gives %s', async (path, answer) => {
  expect(await ask(path)).toBe(answer)
})

test.each([
  ['/wrong', /refused the answer\. name: /],
  ['/status/201', /answered with 201, which responses does not list/],
  ['/removed', /answered with 200, which responses does not list/],
  ['/broken', /\/broken.*JSON/s],
  ['/undefined', /schema for the status 200 is missing/],
])('%s is a logged 500', async (path, logged) => {
  expect(await ask(path)).toMatch(/^500 (?!.*secret)/)
  await expect.poll(() => worker.logs.join('\n')).toMatch(logged)
})

test('the answer keeps its headers, and middleware sees the checked body', async () => {
  expect((await fetchFrom('checked', '/one')).headers.get('X-Own')).toBe('1')
  const tag = (await fetchFrom('checked', '/tagged')).headers.get('ETag')
  expect((await fetchFrom('checked', '/tagged', { 'If-None-Match': tag })).status).toBe(304)
})

test('it holds in a host and for a Router, and only where it is asked for', async () => {
  expect(await ask('/one', 'hosted')).toBe('200 {"name":"ada"}')
  expect(await ask('/one', 'router')).toBe('200 {}')
  expect(await ask('/raw', 'unchecked')).toContain('secret')
})
