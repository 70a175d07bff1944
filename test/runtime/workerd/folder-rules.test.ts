import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, entry, SIGNED_IN, serve } from '../../support/worker.js'

const PAGE = routes(`export default get('/', (c) => c.text('page'))`)
const PRIVATE = `export const access = 'private'\n`
const PUBLIC = `export const access = 'public'\n`
const GUARD = `export default (c, next) => (c.req.header('X-User') ? next() : c.text('no', 401))`
const CORS = `import { cors } from 'hono/cors'\nexport default cors()\n`
const hook = (name) =>
  `export const handleException = (c, error) => c.text('${name} ' + (c.req.param('shop') ?? ''), error.status ?? 500)\n`
const logging = (name, param = 'none') => `export default async (c, next) => {
  globalThis.log.push('${name} ' + (c.req.param('${param}') ?? '-'))
  await next()
  c.header('X-After', '${name}', { append: true })
}\n`

/** Each app is chosen by a header, and `/log` gives what has been noted since it was last asked. */
async function serveApps(files, apps) {
  const worker = await serve({
    ...files,
    'src/worker.ts': entry(`globalThis.log = []
      const make = (options) => createApp(routes, { ${AUTHENTICATE}, ...options })
      const old = (c, next) => (log.push('old'), c.text('old')), pass = (c, next) => next()
      const apps = { ${Object.entries(apps).map(([name, app]) => `${name}: ${app}`)} }
      export default { fetch: (request) => request.url.endsWith('/log')
        ? new Response(log.splice(0).join())
        : apps[request.headers.get('X-App')].fetch(request) }`),
  })
  return async (app, request, headers) => {
    const [method, path] = request.split(' ')
    const response = await worker.fetch(path, { method, headers: { 'X-App': app, ...headers } })
    const answer = `${response.status} ${await response.text()}`.trim()
    return { answer, headers: response.headers, log: await (await worker.fetch('/log')).text() }
  }
}

describe('the forms of a route', () => {
  let ask
  beforeAll(async () => {
    ask = await serveApps(
      {
        'routes/staff/_middleware.ts': GUARD,
        'routes/[[lang]]/staff/keys.ts': PAGE,
        'routes/teams/[team]/_middleware.ts': logging('team', 'team'),
        'routes/files/[...path]/_middleware.ts': logging('path', 'path'),
        'routes/[[lang]]/files/[dir]/[name].ts': PAGE,
        'routes/[[lang]]/teams/[[year=Int]]/[key]/c.ts': PAGE,
        'routes/vault/_middleware.ts': PRIVATE,
        'routes/[[lang]]/_middleware.ts': PUBLIC,
        'routes/[[lang]]/help.ts': PAGE,
        'routes/[[lang]]/[[v=Int]]/_middleware.ts': PUBLIC,
        'routes/[[lang]]/[[v=Int]]/vault/gold.ts': PAGE,
        'routes/[org]/bills.ts': PAGE,
        'routes/index.ts': routes(`const page = (c) => c.text('page')
          export default [get('/{lang?}/teams/{key}/a', page), get('/{lang?}/teams/{n}.json/b', page), get('/teams/{id?}', page)]`),
      },
      { open: 'make()', closed: `make({ access: 'private' })` },
    )
  })

  test.each([
    ['open', '/staff/keys', '401 no'],
    ['open', '/fr/staff/keys', '401 no'],
    ['open', '/vault/gold', '403'],
    ['open', '/fr/2/vault/gold', '403'],
    ['closed', '/help', '200'],
    ['closed', '/fr/help', '200'],
    ['closed', '/acme/bills', '403'],
  ])('in the %s app, %s gives %s', async (app, path, start) => {
    expect((await ask(app, `GET ${path}`)).answer).toMatch(new RegExp(`^${start}`))
  })

  test.each([
    ['/fr/teams/red/a', 'team red'],
    ['/teams/red/a', 'team red'],
    ['/fr/teams/red.json/b', 'team red.json'],
    ['/teams', 'team -'],
    ['/fr/teams/red/c', 'team red'],
    ['/files/a/b', 'path a/b'],
    ['/fr/files/a/b', 'path a/b'],
  ])("%s gives the folder's guard its own value", async (path, log) => {
    expect(await ask('open', `GET ${path}`)).toMatchObject({ answer: '200 page', log })
  })
})

describe('a wide handler that is added by hand', () => {
  const WIDE = {
    all: `make().all('/*', old)`,
    get: `make().get('/staff/*', old).get('/vault/*', old)`,
    subApp: `make().route('/', new Hono().all('*', old))`,
    lazy: `make().route('/', trieway.lazy(() => new Hono().all('*', old)))`,
  }
  let ask
  beforeAll(async () => {
    ask = await serveApps(
      {
        'routes/staff/_middleware.ts': GUARD,
        'routes/staff/keys.ts': PAGE,
        'routes/vault/_middleware.ts': PRIVATE,
        'routes/vault/shared/[name].ts': `${PAGE}\n${PUBLIC}`,
        'routes/shop/[[city]]/_middleware.ts': logging('city', 'city'),
        'routes/shop/[[city]]/map.ts': PAGE,
        'routes/index.ts': routes(`export default any('/*', (c) => c.text('shell'))`),
      },
      { ...WIDE, passing: `make().get('*', pass)`, used: 'make().use(old)' },
    )
  })

  test.each(Object.keys(WIDE))('by %s runs only behind the guards', async (app) => {
    for (const path of ['/staff/keys', '/staff/other', '/vault/a.pdf', '/vault/shared/a.pdf']) {
      const refused = { answer: expect.stringMatching(/^40[13]/), log: '' }
      expect(await ask(app, `GET ${path}`), path).toMatchObject(refused)
      expect((await ask(app, `GET ${path}`, SIGNED_IN.headers)).answer).toBe('200 old')
    }
  })

  test('gets no path that tidies into a private folder', async () => {
    expect((await ask('all', 'GET /vault%2Fa.pdf')).answer).toMatch(/^403/)
  })

  test('makes a folder run again only if the route has other values for it', async () => {
    expect((await ask('passing', 'GET /shop/oslo/map')).log).toBe('city oslo')
    expect((await ask('passing', 'GET /shop/map')).log).toBe('city map,city -')
  })

  test('by app.use runs for everyone', async () => {
    expect((await ask('used', 'GET /vault/a.pdf')).answer).toBe('200 old')
  })
})

describe("a folder's misses", () => {
  const FOREIGN = { Origin: 'https://elsewhere.test' }
  const asking = (method) => ({ ...FOREIGN, 'Access-Control-Request-Method': method })
  let ask
  beforeAll(async () => {
    ask = await serveApps(
      {
        'routes/(open)/_middleware.ts': hook('group'),
        'routes/(open)/about.ts': PAGE,
        'routes/(open)/shops/[shop]/_middleware.ts': hook('shop') + CORS,
        'routes/(open)/shops/[shop]/hours.ts': PAGE,
        'routes/api/_middleware.ts': PRIVATE + CORS,
        'routes/api/notes.ts': PAGE,
        'routes/pay/_middleware.ts': logging('pay'),
        'routes/pay/index.ts': routes(`export default [
          post('/card', (c) => c.text('paid')), post('/own', (c) => c.text('paid'), { access: 'private' }),
          any('/*', (c) => c.text('shell'))]`),
        'routes/till/_middleware.ts': logging('till'),
        'routes/till/index.ts': PAGE,
      },
      {
        plain: `make().get('/shops/tea/crash', () => { throw new Error() })`,
        passing: `make().all('*', pass)`,
        hosted: `new Hono().use(dispatcher(routes, { ${AUTHENTICATE} }))`,
      },
    )
  })

  test.each([
    ['GET /shops/tea/nowhere', '404 shop tea'],
    ['PUT /shops/tea/hours', '405 shop tea'],
    ['PUT /about', '405 group'],
    ['GET /nowhere', '404 404 Not Found'],
    ['GET /shops/tea/crash', '500 500 Internal Server Error'],
  ])('%s gives %s', async (request, answer) => {
    expect((await ask('plain', request)).answer).toBe(answer)
  })

  test.each([
    ['GET /api/nowhere', FOREIGN, '404', '*'],
    ['DELETE /api/notes', FOREIGN, '405', '*'],
    ['GET /api/notes/', FOREIGN, '308', '*'],
    ['OPTIONS /api/notes', asking('DELETE'), '204', '*'],
    ['OPTIONS /api/nowhere', asking('DELETE'), '204', '*'],
    ['GET /shops/tea/nowhere', FOREIGN, '404', '*'],
    ['GET /api/nowhere', {}, '404', null],
    ['GET /nowhere', FOREIGN, '404', null],
  ])('%s with %j gives %s, readable by %s', async (request, sent, status, origin) => {
    const { answer, headers } = await ask('plain', request, sent)
    expect([answer.slice(0, 3), headers.get('Access-Control-Allow-Origin')]).toEqual([
      status,
      origin,
    ])
  })

  test("are the host's under dispatcher", async () => {
    const { answer, headers } = await ask('hosted', 'GET /api/nowhere', FOREIGN)
    expect([answer, headers.has('Access-Control-Allow-Origin')]).toEqual([
      '404 404 Not Found',
      false,
    ])
  })

  test.each(['plain', 'passing', 'hosted'])('in %s, a preflight passes once', async (app) => {
    for (const path of ['/pay/card', '/pay/own', '/pay/other']) {
      const { answer, log, headers } = await ask(app, `OPTIONS ${path}`, asking('POST'))
      expect([answer, log, headers.get('X-After')], path).toEqual(['200 shell', 'pay -', 'pay'])
    }
    expect((await ask(app, 'OPTIONS /till', asking('GET'))).log).toBe('till -')
    const missed = await ask(app, 'OPTIONS /till/nowhere', asking('GET'))
    expect(missed.log).toBe(app === 'hosted' ? '' : 'till -')
  })
})
