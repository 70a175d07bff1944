import { beforeAll, describe, expect, test } from 'vitest'
import { cli, routes } from '../../support/project.js'
import { entry, SIGNED_IN, serve } from '../../support/worker.js'

const WHO = `const who = (c) => c.text(c.get('user') ?? 'nobody')\n`
const page = (rest = '', options = '') =>
  routes(`${WHO}${rest}\nexport default get('/', who${options})`)
const OPTIONAL = `export const access = 'optional'`

let worker
const ask = (request, app = 'plain', headers = {}) =>
  worker.ask(request, { headers: { 'X-App': app, ...headers } })

beforeAll(async () => {
  worker = await serve({
    'routes/route.ts': page('', `, { access: 'optional' }`),
    'routes/module.ts': page(OPTIONAL),
    'routes/folder/_middleware.ts': OPTIONAL,
    'routes/folder/index.ts': page(),
    'routes/folder/own.ts': page('', `, { access: 'private' }`),
    'routes/closed/_middleware.ts': `export const access = 'private'`,
    'routes/closed/lobby/_middleware.ts': OPTIONAL,
    'routes/closed/lobby/index.ts': page(),
    'routes/rows.routes': 'GET /row => _who optional',
    'routes/_who.ts': `${WHO}export default who`,
    'routes/unstated.ts': page(),
    'routes/seen/_middleware.ts': `export default (c, next) => (c.header('X-Seen', c.get('user') ?? '-'), next())`,
    'routes/seen/index.ts': routes(
      `export default any('/', (c) => c.text(matched(c).access), { access: 'optional' })`,
    ),
    'src/worker.ts': entry(`import { HTTPException } from 'hono/http-exception'
      import { Router } from 'trieway/router'
      ${WHO}
      let runs = 0
      const authenticate = (c) => (runs++, ({
        error: () => new HTTPException(401),
        thrown() { throw new HTTPException(401) },
        response: () => c.text('sign in', 401),
      }[c.req.header('X-User')] ?? (() => c.req.header('X-User')))())
      const make = (options) => createApp(routes, { authenticate, ...options })
      const apps = {
        plain: make().get('/folder/hand', who),
        optional: make({ access: 'optional' }).get('/hand', who),
        bare: createApp(new Router(), { authenticate, access: 'optional' }).get('/hand', who),
        passing: make().all('*', (c, next) => next()),
        hosted: new Hono().use((c, next) => (c.set('user', 'stale'), next())).use(dispatcher(routes, { authenticate })),
        router: createApp(new Router().add({ pattern: '/', target: who, access: 'optional' }), { authenticate }),
        messages: make({ handleException: (c, error) => c.text(error.message, error.status) }),
        runs: { fetch: () => Response.json([runs, (runs = 0)][0]) },
        lacking: { fetch() { try { createApp(new Router().add({ pattern: '/', target: who, access: 'optional' })) } catch ({ message }) { return new Response(message) } } },
      }
      export default { fetch: (request) => apps[request.headers.get('X-App')].fetch(request) }`),
  })
})

describe.each([
  ['plain', '/route'],
  ['plain', '/module'],
  ['plain', '/folder'],
  ['plain', '/row'],
  ['plain', '/closed/lobby'],
  ['plain', '/folder/hand'],
  ['optional', '/unstated'],
  ['optional', '/hand'],
  ['bare', '/hand'],
  ['hosted', '/route'],
  ['router', '/'],
])('in the app %s, %s', (app, path) => {
  test('goes on with a user or without', async () => {
    expect(await ask(`GET ${path}`, app)).toBe('200 nobody')
    expect(await ask(`GET ${path}`, app, SIGNED_IN.headers)).toBe('200 ada')
  })

  test('is still refused by an error or a response', async () => {
    for (const user of ['error', 'thrown', 'response'])
      expect(await ask(`GET ${path}`, app, { 'X-User': user })).toMatch(/^401/)
  })
})

test('authenticate runs once, and nobody is no user for a private route', async () => {
  await ask('GET /', 'runs')
  expect(await ask('GET /folder', 'passing')).toBe('200 nobody')
  expect(await ask('GET /folder/own', 'passing')).toMatch(/^403/)
  expect(await ask('GET /', 'runs')).toBe('200 2')
})

test.each(['plain', 'passing'])("in %s, a folder's middleware sees the user", async (app) => {
  const response = await worker.fetch('/seen', { headers: { 'X-App': app, 'X-User': 'ada' } })
  expect([response.headers.get('X-Seen'), await response.text()]).toEqual(['ada', 'optional'])
})

test('a preflight does not meet authenticate', async () => {
  const headers = { 'Access-Control-Request-Method': 'GET', 'X-User': 'error' }
  expect(await ask('OPTIONS /seen', 'plain', headers)).toBe('200 optional')
})

test('an optional route needs authenticate', async () => {
  expect(await ask('GET /', 'lacking')).toMatch(/need the authenticate option.*optional/)
})

test('the command shows it', () => {
  expect(cli(worker.root, 'match', 'GET', '/module').stdout).toContain('optional (routes/module.ts')
})

test.each([
  ['GET /nowhere', '404 Not Found'],
  ['PUT /route', '405 Method Not Allowed'],
  ['GET /folder/own', '403 Forbidden'],
])("%s gives the app's hook an error with a message", async (request, answer) => {
  expect(await ask(request, 'messages')).toBe(answer)
})
