import { expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { CLIENT, check, IS } from '../../support/type-check.js'
import { bundle, start } from '../../support/worker.js'

const ENV = `export {}
  declare module 'trieway' {
    interface Register { Bindings: { KV: KVNamespace }; Variables: { id: number }; User: { name: string } }
  }`

test.each(['hono', 'hono4'])('use types the handler and the client, with %s', async (hono) => {
  const files = {
    'routes/_env.ts': ENV,
    'routes/_use.ts': `import type { Context, MiddlewareHandler } from 'hono'
      import { createMiddleware } from 'hono/factory'
      import type { AppEnv, OptionalUserEnv } from 'trieway'
      export type ShopEnv = { Variables: { shop: string } }
      export const shop = createMiddleware<ShopEnv>((_, next) => next())
      export const till: MiddlewareHandler<{ Variables: { till: number } }> = (_, next) => next()
      export const plain: MiddlewareHandler = (_, next) => next()
      export const busy = createMiddleware(async (c, next) => (c.req.query('b') ? c.json({ retry: 1 + 1 }, 503) : next()))
      export const both = [shop, till]
      export const helper = (c: Context<AppEnv>) => c.var.id
      export const shopOf = (c: Context<ShopEnv>) => c.var.shop
      export const named = (c: Context<AppEnv>) => c.json({ named: 1 + 1 }, 200)`,
    'routes/_pages/a.html': '',
    'routes/index.ts': routes(`import { zValidator } from '@hono/zod-validator'
      import type { Context } from 'hono'
      import { cors } from 'hono/cors'
      import { validator } from 'hono/validator'
      import type { AppEnv, Handler, OptionalUserEnv, RouteOptions } from 'trieway'
      import { z } from 'zod'
      import { both, busy, helper, plain, shop, shopOf, till } from './_use.js'
      ${IS}
      declare const isOn: boolean
      const Item = z.object({ count: z.number() })
      const ok = (..._: unknown[]) => new Response()
      const loose: RouteOptions = {}
      const logged = <P extends string>(inner: Handler<P>): Handler<P> => inner
      const counted = (c: Context<AppEnv, string, { out: { json: { count: number } } }>) => c.json(c.req.valid('json'))
      export default [
        get('/one', (c) => ok(is<string>()(c.var.shop), is<string>()(c.get('shop')), c.set('shop', ''), helper(c), shopOf(c)), { use: shop }),
        get('/list/:n', (c) => ok(is<number>()(c.var.till), c.var.shop, is<number>()(c.var.id), is<KVNamespace>()(c.env.KV), is<string>()(c.req.param('n'))), { use: [shop, cors(), plain, till] }),
        get('/shared', (c) => ok(is<string>()(c.var.shop), is<number>()(c.var.till)), { use: both }),
        get('/spread', (c) => ok(is<string>()(c.var.shop), is<number>()(c.var.till)), { use: [...both, busy] }),
        get('/mixed', (c) => c.json({ shop: c.var.shop }, 200), { use: [async (c, next) => (c.env.ANY ? c.json({ late: 1 + 1 }, 418) : next()), shop] }),
        get('/inline', (c) => ok(c.var.id), { use: (c, next) => (c.set('any', 1), next()) }),
        get('/maybe', (c) => ok(is<string | undefined>()(c.var.shop)), { use: isOn ? shop : undefined }),
        get('/some', (c) => ok(is<string>()(c.var.shop), is<number | undefined>()(c.get('till'))), { use: isOn ? [shop, till] : [shop] }),
        get('/loose', (c) => ok(c.var.user.name), loose),
        get('/wrapped/{n=Int}', logged((_, { n }) => ok(n.toFixed())), { use: shop }),
        post('/zod', (c) => c.json({ ...c.req.valid('json'), shop: c.var.shop }, 201), { use: [shop, zValidator('json', Item)] }),
        post('/hook', (c) => c.json(c.req.valid('json'), 201), { use: zValidator('json', Item, (read, c) => (read.success ? undefined : c.json({ bad: String(c.env.ANY) }, 422))) }),
        post('/counted', counted, { use: zValidator('json', Item) }),
        on(['PUT'], '/own', (c) => c.json([c.req.valid('query').q, c.req.valid('json').count], 200), { use: validator('query', (sent, c) => (sent.q ? { q: String(sent.q) } : c.text('', 422))), json: Item }),
        any('/any', (c) => ok(is<number>()(c.req.valid('json').count)), { use: [zValidator('json', Item)] }),
        files('./_pages', (c) => c.json([c.var.shop, c.req.valid('query').v], 200), { use: [shop, busy, zValidator('query', z.object({ v: z.string() }))] }),
        post('/named', '_use#named', { use: [busy, zValidator('json', Item)] }),
        get('/stated', (c) => c.json({ count: c.var.till }), { use: [till, busy], responses: { 200: Item } }),
        get<'/explicit', { use: [typeof shop, typeof busy] }>('/explicit', (c) => ok(is<string>()(c.var.shop)), { use: [shop, busy] }),
        get<'/unstated'>('/unstated', (c) => ok(c.var.id), { use: [shop], access: 'private' }),
        // @ts-expect-error another route's variable
        get('/a', (c) => ok(c.var.till), { use: [shop, plain] }),
        // @ts-expect-error nothing validates the query
        post('/b', (c) => ok(c.req.valid('query')), { use: zValidator('json', Item) }),
        // @ts-expect-error no middleware
        get('/c', () => ok(), { use: [shop, 1] }),
      ]`),
    'routes/_unscanned.ts': routes(`import type { MiddlewareHandler } from 'hono'
      import { shop } from './_use.js'
      const guarded = <M extends MiddlewareHandler>(use: M) => get('/', (c) => c.text(c.var.user.name + c.env.KV), { use })
      // @ts-expect-error no such option
      get('/', (c) => c.text(''), { use: shop, acess: 'private' })`),
    'src/client.ts': `${CLIENT}
      const made = await api.zod.$post({ json: { count: 1 } })
      is<201 | 400>()(made.status)
      if (made.status === 201) is<{ count: number; shop: string }>()(await made.json())
      if (made.status === 400) is<false>()((await made.json()).success)
      is<201 | 422>()((await api.hook.$post({ json: { count: 1 } })).status)
      is<200 | 418>()((await api.mixed.$get()).status)
      is<200 | 400 | 503>()((await api.named.$post({ json: { count: 1 } })).status)
      is<200 | 400 | 503>()((await api['a.html'].$get({ query: { v: '' } })).status)
      const stated = await api.stated.$get()
      is<200 | 503>()(stated.status)
      if (stated.status === 503) is<{ retry: number }>()(await stated.json())
      const explicit = await api.explicit.$get()
      if (explicit.status === 503) is<{ retry: number }>()(await explicit.json())
      is<200 | 400 | 422>()((await api.own.$put({ query: { q: '' }, json: { count: 1 } })).status)
      api.maybe.$get()
      // @ts-expect-error what the validator asks for
      api.own.$put({ json: { count: 1 } })
      // @ts-expect-error a body of the wrong type
      api.named.$post({ json: { count: '' } })`,
  }
  await check(files, hono)
})

test('the user may be missing wherever access is optional, and only there', async () => {
  const module = (body) =>
    routes(`${IS}
      const maybe = is<{ name: string } | undefined>()
      const sure = is<{ name: string }>()
      const ok = (..._: unknown[]) => new Response()
      ${body}`)
  await check({
    'routes/_env.ts': ENV,
    'routes/own.ts': module(`import type { Context } from 'hono'
      import { createMiddleware } from 'hono/factory'
      import type { AppEnv, Handler, OptionalUserEnv, RouteOptions } from 'trieway'
      const annotated: RouteOptions = { access: 'optional' }
      const nameOf = (c: Context<OptionalUserEnv>) => c.var.user?.name
      const careful: Handler<string, {}, undefined, OptionalUserEnv> = (c) => ok(maybe(c.var.user))
      const shop = createMiddleware<AppEnv & { Variables: { shop: string } }>((_, next) => next())
      const careless: Handler = (c) => ok(c.var.user.name)
      export default [
        get('/', (c) => ok(maybe(c.get('user')), maybe(c.var.user), nameOf(c), url(c, '/own'), matched(c)), { access: 'optional' }),
        on('PUT', '/', (c) => ok(maybe(c.var.user)), { access: 'optional' }),
        get('/annotated', (c) => ok(maybe(c.var.user)), annotated),
        get<'/own/explicit'>('/explicit', (c) => ok(maybe(c.var.user)), { access: 'optional' }),
        get('/used', (c) => ok(maybe(c.get('user')), maybe(c.var.user), is<string>()(c.var.shop)), { access: 'optional', use: shop }),
        get('/sure', (c) => ok(sure(c.get('user')), sure(c.var.user)), { access: 'private', use: shop }),
        get('/careful', careful, { access: 'optional' }),
        // @ts-expect-error it counts on a user
        get('/careless', careless, { access: 'optional' }),
      ]`),
    'routes/desk.ts': module(`import type { Context } from 'hono'
      import type { AppEnv, OptionalUserEnv } from 'trieway'
      const nameOf = (c: Context<OptionalUserEnv>) => c.var.user?.name
      export const access = 'private'
      export const other = get('/used', (c) => ok(sure(c.var.user)), { summary: '' })
      export default get('/', (c) => ok(sure(c.var.user), nameOf(c)))`),
    'routes/news.ts': module(`export const access = 'optional'
      export default [
        get('/latest', (c) => ok(maybe(c.var.user))),
        any(['/a', '/b'], (c) => ok(maybe(c.var.user)), { summary: '' }),
        get(/c(\\d+)/, (c) => ok(maybe(c.var.user))),
      ]`),
    'routes/club/_middleware.ts': `export const access = 'optional'`,
    'routes/club/_pages/a.html': '',
    'routes/club/index.ts': module(`export default [
      get('/door', (c) => ok(maybe(c.var.user))),
      files('./_pages', (c) => ok(maybe(c.var.user))),
      get('/latest', (c) => ok(sure(c.var.user)), { access: 'private' }),
    ]`),
    'routes/club/open.ts': routes(`export default post('/', (c) => c.text('', 201))`),
    'src/client.ts': `${CLIENT}\nis<201>()((await api.club.open.$post()).status)`,
    'src/worker.ts': `import { HTTPException } from 'hono/http-exception'
      import { createApp } from 'trieway'
      import routes from '../routes/_compiled.js'
      export default createApp(routes, { authenticate: async (c) => (c.req.query('a') ? { name: '' } : new HTTPException(401)) })`,
  })
})

test("the app's optional access reaches the handlers that state none", async () => {
  await check({
    'wrangler.toml':
      'name = "shop"\nmain = "src/worker.ts"\ncompatibility_date = "2026-11-01"\ncompatibility_flags = ["new_module_registry"]',
    'routes/_env.ts': ENV,
    'routes/index.ts': routes(`${IS}
      export default get('/', (c) => (is<{ name: string } | undefined>()(c.var.user), c.text('')))`),
    'src/worker.ts': `import { createApp } from 'trieway'
      import routes from '../routes/_compiled.js'
      export default createApp(routes, { access: 'optional', authenticate: () => undefined })`,
  })
})

test.each(['hono', 'hono48'])("a folder's responses reach the client, with %s", async (hono) => {
  const files = {
    'routes/shop/_middleware.ts': `import { z } from 'zod'
      export const responses = { 400: false, 401: z.object({ login: z.string() }), 404: z.object({ missing: z.string() }), 500: null }`,
    'routes/shop/till/_middleware.ts': `import { z } from 'zod'
      export const responses = { '401': z.object({ pin: z.number() }), 403: false, 500: false } as const`,
    'routes/shop/app.routes': 'GET /row => _row',
    'routes/shop/_row.ts': `import type { Context } from 'hono'\nexport default (c: Context) => c.text('', 200)`,
    'routes/shop/till/index.ts': routes(`import { z } from 'zod'
      const Sum = z.object({ sum: z.number() })
      const widened = { 200: Sum, 400: Sum, 401: false }
      export default [
        post('/', (c) => (c.req.query('a') ? c.json({ id: 1 + 1 }, 201) : c.notFound()), { access: 'private', json: Sum }),
        put('/', (c) => c.json({ sum: 1 }), { json: Sum, responses: widened }),
        get('/', (c) => c.json({ any: 1 + 1 }), { query: z.object({}) }),
        // @ts-expect-error a status that is taken away
        patch('/', (c) => c.text('', 401), { responses: widened }),
      ]`),
    'routes/out.ts': routes(`import { z } from 'zod'
      export default post('/', (c) => c.json({ id: 1 + 1 }, 201), { access: 'private', json: z.string(), responses: { 400: false } })`),
    'src/client.ts': `${CLIENT}
      const made = await api.shop.till.$post({ json: { sum: 1 } })
      is<201 | 401 | 404>()(made.status)
      if (made.status === 201) is<{ id: number }>()(await made.json())
      if (made.status === 401) is<{ pin: number }>()(await made.json())
      if (made.status === 404) is<{ missing: string }>()(await made.json())
      is<200 | 400 | 404>()((await api.shop.till.$put({ json: { sum: 1 } })).status)
      is<200 | 401 | 404 | 500>()((await api.shop.row.$get()).status)
      is<201 | 403>()((await api.out.$post({ json: '' })).status)
      const shown = await api.shop.till.$get()
      if (shown.ok) is<{ any: number }>()(await shown.json())
      // @ts-expect-error not even an answer without a status has it
      shown.status === 400`,
  }
  await check(files, hono)
})

test('a folder states an error for one kind of route, and a handler may return it', async () => {
  await check({
    'routes/shop/_middleware.ts': `import { z } from 'zod'
      const Why = z.object({ why: z.string() })
      export const responses = {
        409: Why,
        input: { 400: false, 422: Why },
        body: { 413: Why, 422: z.object({ field: z.string() }) },
        optional: { 401: Why },
        private: { 401: Why, 403: false },
      }`,
    'routes/shop/index.ts': routes(`import { z } from 'zod'
      const Sum = z.object({ sum: z.number() })
      const responses = { 200: Sum }
      export default [
        get('/open', (c) => c.text('', 200)),
        get('/find', (c) => c.text('', 200), { query: z.object({}), access: 'optional' }),
        post('/pay', (c) => c.text('', 200), { json: Sum, access: 'private' }),
        get('/taken', async (c) => (c.req.query('a') ? c.json({ sum: 1 }) : c.json({ why: 'taken' }, 409)), { responses }),
        get('/login', (c) => (c.req.query('a') ? c.json({ sum: 1 }) : c.json({ why: 'who' }, 401)), { responses }),
        // @ts-expect-error not the folder's shape
        get('/a', (c) => c.json({ sum: 1 }, 409), { responses }),
        // @ts-expect-error nothing states it
        get('/b', (c) => c.json({ why: '' }, 410), { responses }),
        // @ts-expect-error the route's own statement wins
        get('/c', (c) => c.json({ why: '' }, 409), { responses: { 200: Sum, 409: Sum } }),
      ]`),
    'src/client.ts': `${CLIENT}
      is<200 | 409>()((await api.shop.open.$get()).status)
      const found = await api.shop.find.$get({ query: {} })
      is<200 | 401 | 409 | 422>()(found.status)
      if (found.status === 422) is<{ why: string }>()(await found.json())
      const paid = await api.shop.pay.$post({ json: { sum: 1 } })
      is<200 | 401 | 409 | 413 | 422>()(paid.status)
      if (paid.status === 422) is<{ field: string }>()(await paid.json())
      const taken = await api.shop.taken.$get()
      is<200 | 409>()(taken.status)
      if (taken.status === 409) is<{ why: string }>()(await taken.json())
      is<200 | 401 | 409>()((await api.shop.login.$get()).status)`,
  })
})

test.each([
  [true, '{ price: 250 }', "{ price: '2.50', unit: 'kg' }"],
  [false, "{ price: '2.50', unit: 'kg' }", '{ price: 250 }'],
])('with checkResponses %s, a handler answers %s', async (isOn, right, wrong) => {
  const root = await check({
    'wrangler.toml':
      'name = "shop"\nmain = "src/worker.ts"\ncompatibility_date = "2026-11-01"\ncompatibility_flags = ["new_module_registry"]',
    'routes/index.ts': routes(`import { z } from 'zod'
      const price = z.number().transform((cents) => (cents / 100).toFixed(2))
      const responses = { 200: z.object({ price, unit: z.string().default('kg') }) }
      export const tea = get('/tea', (c) => c.json(${right}), { responses })
      // @ts-expect-error the other side of the schema
      export const rum = get('/rum', (c) => c.json(${wrong}), { responses })`),
    'src/client.ts': `${CLIENT}
      is<{ price: string; unit: string }>()(await (await api.tea.$get()).json())`,
    'src/worker.ts': `import { createApp } from 'trieway'
      import routes from '../routes/_compiled.js'
      export default createApp(routes, { checkResponses: ${isOn} })`,
  })
  const worker = await start((await bundle(root)).script)
  expect(await (await worker.fetch('/tea')).json()).toEqual({ price: '2.50', unit: 'kg' })
})

const INPUTS = {
  'routes/index.ts': routes(`import { z } from 'zod'
    ${IS}
    const Code = z.object({ code: z.string() })
    const Filter = z.object({ name: z.string().optional(), get not() { return Filter.optional() } })
    export default [
      post('/either', (c) => (is<{ code: string } | undefined>()(c.req.valid('json')), is<{ code: string } | undefined>()(c.req.valid('form')), c.json(c.req.valid('json') ?? c.req.valid('form') ?? null)), { json: Code, form: Code }),
      get('/find', (c) => c.json(c.req.valid('query')), { query: z.object({ page: z.number(), where: z.object({ size: z.number(), tags: z.array(z.string()).optional() }), sort: z.object({ by: z.enum(['age']) }).optional(), more: z.record(z.string(), z.string()).optional() }) }),
      get('/deep', (c) => c.json(c.req.valid('query')), { query: Filter }),
      post('/ship', (c) => c.json(c.req.valid('form')), { form: z.object({ to: z.object({ town: z.string() }), lines: z.array(z.object({ n: z.number() })) }) }),
      get('/key', (c) => c.json(c.req.valid('header')), { header: z.object({ 'X-Key': z.string() }) }),
    ]`),
  'src/worker.ts': `import { testClient } from 'hono/testing'
    import { createApp } from 'trieway'
    import routes, { type Api } from '../routes/_compiled.js'
    const api = testClient<Api>(createApp(routes))
    const ask = () => [
      api.either.$post({ json: { code: 'j' } }),
      api.either.$post({ form: { code: 'f' } }),
      api.find.$get({ query: { page: '2', 'where[size]': '3', 'where[tags]': ['a'], 'more[x]': 'y' } }),
      api.deep.$get({ query: { 'not[not][name]': 'a' } }),
      api.ship.$post({ form: { 'to[town]': 'Ely', 'lines[0][n]': '1' } }),
      api.key.$get({ header: { 'X-Key': 'k' } }),
    ]
    const refused = () => [
      // @ts-expect-error a body of the wrong type
      api.either.$post({ form: { cod: '' } }),
      // @ts-expect-error the client cannot send an object
      api.find.$get({ query: { page: '2', where: { size: '3' } } }),
      // @ts-expect-error a missing field
      api.find.$get({ query: { page: '2' } }),
      // @ts-expect-error a value that the schema refuses
      api.find.$get({ query: { page: '2', 'where[size]': '3', 'sort[by]': 'name' } }),
    ]
    export default { fetch: async () => Response.json(await Promise.all(ask().map(async (each) => (await each).json()))) }`,
}

test('the client sends either body, nested fields and headers as the route reads them', async () => {
  const worker = await start((await bundle(await check(INPUTS))).script)
  expect(await (await worker.fetch('/')).json()).toEqual([
    { code: 'j' },
    { code: 'f' },
    { page: 2, where: { size: 3, tags: ['a'] }, more: { x: 'y' } },
    { not: { not: { name: 'a' } } },
    { to: { town: 'Ely' }, lines: [{ n: 1 }] },
    { 'X-Key': 'k' },
  ])
})
