import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { CHANGES } from '../../support/other-honos.js'
import { createProject, REPO, routes } from '../../support/project.js'
import { bundle, entry, start } from '../../support/worker.js'

/** Lets a test change the list that `compose` is given, as Datadog's tracer does. */
const openCompose = {
  name: 'open-compose',
  setup(bundler) {
    bundler.onLoad({ filter: /hono\d*[\\/]dist[\\/]compose\.js$/ }, ({ path }) => {
      const [before, head, after] = readFileSync(path, 'utf8').split(/(compose = \(.*=> \{)/)
      const change =
        'if (middleware.length) middleware = globalThis.changeList?.(middleware) ?? middleware'
      return { contents: `${before}${head}\n${change};${after}` }
    })
  },
}

const APPS = {
  createApp: `createApp(routes).basePath('/shop').get('/:org/later', later)`,
  'a mount': `host().route('/shop', createApp(routes).use('/:org/later', guard))`,
  dispatcher: `host().use(dispatcher(routes, { basePath: '/shop' })).use('/shop/:org/later', guard)`,
  lazy: `host().route('/shop', lazy(shop))`,
  'lazy with paths': `host().route('/shop', lazy(shop, { paths: ['/:org/*', '/:org/keys'] }))`,
  'lazy in lazy': `host().route('/', lazy(() => new Hono().route('/shop', lazy(shop))))`,
  'lazy in an app with onError': `host().route('/', new Hono().onError((error) => error.getResponse()).route('/shop', lazy(shop)))`,
  'lazy in createApp': `createApp(routes, { basePath: '/shop' }).route('/store', lazy(shop))`,
  'lazy in createApp, wrapped': `createApp(routes, { basePath: '/shop' }).route('/store', CHANGES['the routes are copied in a function'](lazy(shop)))`,
}

let worker
beforeAll(async () => {
  const root = createProject({
    'routes/_guard.ts': `import { HTTPException } from 'hono/http-exception'
      export const outer = async (c, next) => { c.env.ran.push('outer'); await next(); c.header('X-After', 'yes') }
      export const guard = async (c, next) => {
        if (c.req.param('org') === 'closed') throw new HTTPException(401)
        await next()
      }
      export const later = (c) => (c.env.ran.push('handler'), c.text('served ' + c.req.param('org')))`,
    'routes/[org]/_middleware.ts': `import { guard, outer } from '../_guard.ts'\nexport default [outer, guard]`,
    'routes/[org]/keys.ts': routes(
      `import { later } from '../_guard.ts'\nexport default get('/', later)`,
    ),
    'src/worker.ts':
      entry(`import { CHANGES, withoutSymbol } from ${JSON.stringify(join(REPO, 'test/support/other-honos.js'))}
      import { guard, later, outer } from '../routes/_guard.ts'
      const { lazy } = trieway
      const host = () => new Hono()
      const shop = () => new Hono().use('/:org/*', outer, guard).get('/:org/keys', later)
      const apps = { ${Object.entries(APPS).map(([name, app]) => `'${name}': () => ${app}`)} }
      console.error = () => {}
      async function ask(app, path) {
        const ran = []
        try {
          const response = await app.fetch(new Request('http://localhost' + path), { ran })
          return { status: response.status, body: await response.text(), ran, after: response.headers.has('X-After') }
        } catch {
          return { status: 500, ran }
        }
      }
      export default { async fetch(request) {
        const [name, change] = await request.json()
        const base = name.startsWith('lazy in createApp') ? '/store' : '/shop'
        const made = name === 'createApp' ? apps[name]() : apps[name]().get(base + '/:org/later', later)
        const app = (CHANGES[change] ?? CHANGES.none)(made)
        const askAll = async () => {
          const answers = []
          for (const org of ['closed', 'open', 'closed'])
            for (const page of ['keys', 'later'])
              answers.push({ org, page, ...(await ask(app, base + '/' + org + '/' + page)) })
          return Response.json(answers)
        }
        return CHANGES[change] ? askAll() : withoutSymbol(askAll)
      } }`),
  })
  await build(join(root, 'routes'))
  worker = await start((await bundle(root, { plugins: [openCompose] })).script)
})

async function answersOf(app, change) {
  return (await worker.fetch('/', { method: 'POST', body: JSON.stringify([app, change]) })).json()
}

/** With these, Hono's own `c.req.param()` is wrong too, or Trieway has no way to its entry. */
const MAY_FAIL = /compose is given|the router's list is frozen/

describe.each(Object.keys(APPS))('%s', (app) => {
  test.each(Object.keys(CHANGES))('refuses and serves the same where %s', async (change) => {
    for (const { org, page, status, body, ran } of await answersOf(app, change)) {
      // The host's own guard and route read their params from Hono, and not from Trieway.
      if (/compose is given/.test(change) && page === 'later' && !app.startsWith('lazy')) continue
      const failed = MAY_FAIL.test(change) && status === 500
      if (failed || org === 'closed') {
        expect([failed ? 401 : status, ran.includes('handler')], page).toEqual([401, false])
      } else {
        expect([status, body], page).toEqual([200, 'served open'])
        if (page === 'keys') expect(ran).toEqual(['outer', 'handler'])
      }
    }
  })

  test.each(['none', 'the list of compose is wrapped in a function with its own next'])(
    'lets middleware finish after a refusal where the change is %s',
    async (change) => {
      const [refused] = await answersOf(app, change)
      // Without an escort that it can recognise, lazy() throws upward on Hono 4.
      const isUpward = app.endsWith('wrapped') && !!process.env.HONO_PACKAGE
      expect(refused.after).toBe(!isUpward)
      expect(refused.status).toBe(401)
    },
  )

  test('fails where Hono keeps its match result elsewhere', async () => {
    for (const answer of await answersOf(app, 'no symbol')) {
      expect(answer).toMatchObject({ status: 500, ran: [] })
    }
  })
})
