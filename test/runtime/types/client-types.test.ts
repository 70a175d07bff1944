import { renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { routes, tool, write } from '../../support/project.js'
import { CLIENT, check } from '../../support/type-check.js'
import { bundle, start } from '../../support/worker.js'

const SHOP = {
  'routes/orders.ts': routes(`import * as v from 'valibot'
    import { z } from 'zod'
    const Order = v.object({ id: v.number(), note: v.string(), state: v.picklist(['open', 'paid']) })
    const Page = z.object({ page: z.coerce.number().optional(), sort: z.enum(['new', 'old']).optional() })
    export default [
      get('/', (c) => c.json([c.req.valid('query').page ?? 1]), { query: Page }),
      get('/{id=Int}', (c, { id }) => (id ? c.json({ id, note: String(id) }) : c.notFound())),
      [del('/{id=Int}', async (c, { id }) => (id ? c.body(null, 204) : c.json({ error: id }, 409)), { access: 'private' })],
      post('/', (c) => c.json({ id: 1, note: c.req.valid('json').note, state: 'open' }, 201), {
        json: v.object({ note: v.string() }),
        header: v.object({ 'x-key': v.string() }),
        cookie: v.object({ theme: v.string() }),
        responses: { 201: Order, 409: v.object({ error: v.string() }) },
      }),
      on(['put', 'PURGE'], '/{id=Int}/photo', (c) => c.text(c.req.valid('form').photo.name), { form: v.object({ photo: v.file() }) }),
      get('/count', '_shop#count', { query: v.object({ state: v.string() }) }),
    ]`),
  'routes/_shop.ts': `import type { Handler } from 'trieway'
    export const count = ((c) => c.json({ count: 1 + 1 })) satisfies Handler
    export const item = ((c, { n }) => c.json({ n })) satisfies Handler<'/items/{n=Int}'>
    export const opaque: Handler = (c) => c.json({})`,
  'routes/app.routes': 'GET /items/:n => _shop#item\n  n isa Int\n/opaque => _shop#opaque',
  'routes/users/[id].ts': routes(`export default [
    get('/', (c, { id }: { id: string }) => c.json({ user: id })),
    put<'/users/{id}'>('/', (c, { id }) => c.json({ id })),
    // @ts-expect-error no file's name supplies this
    post('/', (c, { di }: { di: string }) => c.json({ di })),
    // @ts-expect-error it is text
    patch('/', (c, { id }: { id: number }) => c.json({ id })),
  ]`),
  'routes/(staff)/_middleware.ts': `export const access = 'private'`,
  'routes/(staff)/desk.ts': routes(
    `export default get('/', (c) => (c.req.query('a') ? c.json({}, 200) : statusPage(c, 410)))`,
  ),
  'routes/docs/[[lang]].ts': routes(
    `export default get('/', (c, { lang }: { lang?: string }) => c.json({ lang: lang ?? 'en' }))`,
  ),
  'routes/plain.js': routes(`export default get('/:id', (c) => c.text('js'))`),
  'routes/index.ts': routes(`export default [
    get('/', (c) => c.text(url(c, '/orders/{id=Int}', { id: 1 }))),
    get('/help/{lang?}/faq', (c, args) => c.json(args)),
    get('/files/{name}.{ext}', (c, args) => c.json(args)),
    get('/raw/*', (c, args) => c.json(args)),
    get(String.raw\`/years/{year:\\d{4}}\`, (c, args) => c.json(args)),
    get("/it's/100%/\`{x}\`", (c, args) => c.json(args)),
    get('/a/index', (c) => c.text('')),
    get(/old(\\d+)/, (c) => c.text('')),
    any('/echo', (c) => c.json({ any: 1 + 1 })),
    get('/echo', (c) => c.json({ get: 1 + 1 })),
    get('/fails', () => { throw new Error() }),
    files('./_pages', (c) => c.json({ page: 1 + 1 })),
  ]`),
  'routes/_pages/about.html': '',
}

test.each(['hono', 'hono4', 'hono48'])('Api types the calls of the client of %s', async (hono) => {
  const client = `${CLIENT}
    const shown = await api.orders[':id'].$get({ param: { id: '7' } })
    if (shown.status === 200) is<{ id: number; note: string }>()(await shown.json())
    if (shown.status === 404) is<string>()(await shown.text())
    if (shown.ok) is<string>()((await shown.json()).note)
    const removed = await api.orders[':id'].$delete({ param: { id: '7' } })
    is<204 | 403 | 409>()(removed.status)
    if (removed.status === 409) is<{ error: number }>()(await removed.json())
    const made = await api.orders.$post({ json: { note: '' }, header: { 'x-key': '' } })
    is<201 | 400 | 409>()(made.status)
    if (made.status === 201) is<'open' | 'paid'>()((await made.json()).state)
    is<number[]>()(await (await api.orders.$get()).json())
    api.orders.$get({ query: { page: '2', sort: 'new' } })
    api.orders[':id'].photo.$purge({ param: { id: '7' }, form: { photo: new File([], '') } })
    is<{ count: number }>()(await (await api.orders.count.$get({ query: { state: '' } })).json())
    is<{ n: number }>()(await (await api.items[':n'].$get({ param: { n: '1' } })).json())
    is<unknown>()(await (await api.opaque.$patch()).json())
    is<{ user: string }>()(await (await api.users[':id'].$get({ param: { id: '' } })).json())
    is<unknown>()(await (await api.users[':id'].$put({ param: { id: '' } })).json())
    is<unknown>()(await (await api.plain[':id'].$get({ param: { id: '' } })).json())
    is<string>()(await (await api.index.$get()).text())
    is<{ get: number }>()(await (await api.echo.$get()).json())
    is<{ any: number }>()(await (await api.echo.$post()).json())
    is<{ page: number }>()(await (await api['about.html'].$get()).json())
    is<{ year: string }>()({} as InferRequestType<(typeof api.years)[':year']['$get']>['param'])
    is<{ error: number }>()({} as InferResponseType<(typeof api.orders)[':id']['$delete'], 409>)
    is<200 | 403 | 410>()((await api.desk.$get()).status)
    is<{ lang: string }>()(await (await api.docs.$get()).json())
    is<{ lang: string }>()(await (await api.docs[':lang'].$get({ param: { lang: 'it' } })).json())
    api.fails.$get()
    const orders = hc<Api<'/orders' | '/user'>>('/')
    is<number[]>()(await (await orders.orders.$get()).json())
    orders.orders.count.$get({ query: { state: '' } })
    // @ts-expect-error below neither prefix
    orders.users
    // @ts-expect-error no such path
    api.order.$get()
    // @ts-expect-error no such method
    api.orders.$put()
    // @ts-expect-error a missing param
    api.orders[':id'].$get()
    // @ts-expect-error a misspelt param
    api.orders[':id'].$get({ param: { di: '7' } })
    // @ts-expect-error a value that the schema refuses
    api.orders.$get({ query: { sort: 'best' } })
    // @ts-expect-error a missing query
    api.orders.count.$get()
    // @ts-expect-error a body of the wrong type
    api.orders.$post({ json: { note: 1 }, header: { 'x-key': '' } })
    // @ts-expect-error a missing header
    api.orders.$post({ json: { note: '' } })
    // @ts-expect-error text for a file
    api.orders[':id'].photo.$put({ param: { id: '7' }, form: { photo: '' } })
    // @ts-expect-error a segment without its dot
    api.files[':name.ext'].$get({ param: { 'name.ext': 'readme' } })
    // @ts-expect-error the client would ask for /a
    api.a.index.$get()`
  await check({ ...SHOP, 'src/client.ts': client }, hono)
})

test('each kind of path in Api leads testClient to its route', async () => {
  const root = await check({
    ...SHOP,
    'src/worker.ts': `import { testClient } from 'hono/testing'
      import { createApp } from 'trieway'
      import routes, { type Api } from '../routes/_compiled.js'
      const api = testClient<Api>(createApp(routes, { authenticate: () => undefined }))
      const ask = () => [
        api.help.faq.$get(),
        api.help[':lang'].faq.$get({ param: { lang: 'it' } }),
        api.help[':lang?'].faq.$get({ param: { lang: undefined } }),
        api.files[':name.ext'].$get({ param: { 'name.ext': 'a.txt' } }),
        api.raw[':wildcard'].$get({ param: { wildcard: 'a/b' } }),
        api["it's"]['100%25'][':\`x\`'].$get({ param: { '\`x\`': '\`y\`' } }),
        api.items[':n'].$get({ param: { n: '3' } }),
      ]
      export default { fetch: async () => Response.json(await Promise.all(ask().map(async (each) => (await each).json()))) }`,
  })
  const worker = await start((await bundle(root)).script)
  expect(await (await worker.fetch('/')).json()).toEqual([
    {},
    { lang: 'it' },
    {},
    { name: 'a', ext: 'txt' },
    { '*': 'a/b' },
    { x: 'y' },
    { n: 3 },
  ])
})

test.each(['hono', 'hono48'])(
  'a handler cannot contradict its responses, with %s',
  async (hono) => {
    const module = routes(`import * as v from 'valibot'
    import type { Handler } from 'trieway'
    const Note = v.object({ kind: v.picklist(['a', 'b']), tags: v.array(v.string()), at: v.optional(v.date()) })
    const responses = { 200: Note, 204: null, 404: v.object({ error: v.string() }) }
    const typed: Handler<'/typed', {}, typeof responses> = (c) => c.json({ kind: 'a', tags: [] })
    // @ts-expect-error a wrong body
    const mistyped: Handler<'/typed', {}, typeof responses> = (c) => c.json({ kind: 'c', tags: [] })
    export const kept = ((c) => c.json({ kind: 'a', tags: [] })) satisfies Handler<'/', { query: typeof Note }, typeof responses>
    export const named = get('/named', 'index#kept', { responses })
    export default [
      get('/a', (c) => c.json({ kind: 'a', tags: ['x'], at: new Date() }), { responses, summary: '', description: '', tags: ['x'] }),
      get('/b', async (c) => (c.req.query('x') ? c.json({ kind: 'b', tags: [] }, 200) : c.json({ error: '' }, 404)), { responses }),
      get('/c', (c) => (c.req.query('x') ? c.body(null, 204) : c.notFound()), { responses }),
      get('/d', () => new Response(), { responses }),
      get('/e', (c) => c.text('hi'), { responses: { 200: v.string() } }),
      get('/typed', typed, { responses }),
      // @ts-expect-error a missing field
      get('/f', (c) => c.json({ kind: 'a' }), { responses }),
      // @ts-expect-error the body of another status
      get('/g', (c) => c.json({ error: '' }), { responses }),
      // @ts-expect-error the body of another status
      get('/h', async (c) => c.json({ kind: 'a', tags: [] }, 404), { responses }),
      // @ts-expect-error a status that is not listed
      get('/i', (c) => c.json({ kind: 'a', tags: [] }, 201), { responses }),
      // @ts-expect-error text for JSON
      get('/j', (c) => c.text('a'), { responses }),
      // @ts-expect-error one wrong answer beside a miss
      get('/k', (c) => (c.req.query('x') ? c.json({ kind: 1 }) : c.notFound()), { responses }),
      // @ts-expect-error no schema
      get('/l', (c) => c.text(''), { responses: { 200: 'text' } }),
    ]`)
    await check({ 'routes/index.ts': module }, hono)
  },
)

test.each([
  ['nothing', '', 'whoIs'],
  ['its bindings', `interface Register { Bindings: MyEnv['Bindings'] }`, 'bound'],
  ['its Env', 'interface Register extends MyEnv {}', 'plain'],
  ['its Env and a user', 'interface Register extends MyEnv { User: { name: string } }', 'plain'],
])('handlers written for Hono fit where the app registers %s', async (_, registration, helper) => {
  await check({
    'routes/_hono.ts': `import type { Context, Handler } from 'hono'
      import { createFactory } from 'hono/factory'
      import { defineHandler } from 'hono/handler'
      import * as v from 'valibot'
      export type MyEnv = { Bindings: { KV: KVNamespace }; Variables: { count: number } }
      declare module 'trieway' { ${registration} }
      export const plain = (c: Context<MyEnv>) => c.json({ count: c.get('count') })
      export const bound = (c: Context<{ Bindings: MyEnv['Bindings'] }>) => c.json({})
      export const pathed = async (c: Context<MyEnv, '/posts/:id'>) => c.text(c.req.param('id'))
      export const typed: Handler<MyEnv> = (c) => c.json(c.var.count)
      const factory = createFactory<MyEnv>()
      export const [made] = factory.createHandlers((c) => c.json(c.var.count))
      export const middleware = factory.createMiddleware((_, next) => next())
      export const defined = factory.defineHandler((c) => ({ count: c.var.count }))
      export const validating = defineHandler({ json: v.object({ n: v.number() }) })((_, { json }) => json)`,
    'routes/index.ts': routes(`import type { Context } from 'hono'
      import { mount } from 'hono/mount'
      import type { AppEnv } from 'trieway'
      import { bound, defined, made, middleware, type MyEnv, pathed, plain, typed, validating } from './_hono.js'
      const whoIs = (c: Context<AppEnv>) => c.json({ user: String(c.get('user')), again: String(c.var.user) })
      export default [
        get('/plain', plain, { use: middleware }),
        get('/posts/:id', pathed),
        get('/typed', typed),
        get('/made', made),
        get('/defined', defined),
        post('/validating', validating),
        any('/mounted/*', mount(() => new Response())),
        get('/inline/:id', (c: Context<MyEnv>, { id }) => c.text(id + c.var.count)),
        get('/who', (c) => whoIs(c)),
        get('/helped', (c) => ${helper}(c)),
        // @ts-expect-error no context
        get('/odd', (c: number) => new Response()),
      ]`),
    'src/client.ts': `${CLIENT}
      is<{ count: number }>()(await (await api.plain.$get()).json())
      is<{ count: number }>()(await (await api.defined.$get()).json())
      is<{ n: number }>()(await (await api.validating.$post({ json: { n: 1 } })).json())
      api.mounted[':wildcard'].$get({ param: { wildcard: '' } })
      // @ts-expect-error what defineHandler validates
      api.validating.$post({ json: { n: '' } })`,
  })
})

test('a declaration with several patterns, and options that are imported, keep their types', async () => {
  await check({
    'routes/_shared.ts': `import * as v from 'valibot'
      export const PATHS = { one: '/one' } as const
      export const JOINED = '/jo' + 'ined'
      export const GUARDED = { access: 'private', query: v.object({ q: v.string() }) } as const`,
    'routes/index.ts': routes(`import { GUARDED, JOINED, PATHS } from './_shared.js'
      export default [
        get(['/a/:id', '/b/:id'], (c, { id }) => c.json({ id })),
        on(['PUT', 'POST'], ['/c', '/d/{n=Int}'], (c, args) => c.json({ n: 'n' in args ? args.n : 0 })),
        get(PATHS.one, (c) => c.json({ q: c.req.valid('query').q }), GUARDED),
        get(JOINED, (c) => c.json({ joined: 1 + 1 })),
      ]`),
    'src/client.ts': `${CLIENT}
      is<{ id: string }>()(await (await api.a[':id'].$get({ param: { id: '' } })).json())
      is<{ id: string }>()(await (await api.b[':id'].$get({ param: { id: '' } })).json())
      is<{ n: number }>()(await (await api.c.$post()).json())
      is<{ q: string }>()(await (await api.one.$get({ query: { q: '' } })).json())
      is<{ joined: number }>()(await (await api.joined.$get()).json())`,
  })
})

test('a handler can call the API that it is part of, once it states its result', async () => {
  await check({
    'routes/index.ts': routes(`${CLIENT}
      export default [
        get('/n', (c) => c.json({ n: 1 + 1 })),
        get('/page', async (c): Promise<Response> => c.text((await (await api.n.$get()).json()).n.toFixed())),
      ]`),
  })
})

test('Api keeps its types in emitted declarations, once _compiled.d.ts is copied to them', async () => {
  const root = await check({
    ...SHOP,
    'src/api.ts': `export type { Api } from '../routes/_compiled.js'`,
  })
  const emit = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', '.']
  expect(tool(root, 'tsc', ...emit, '--outDir', 'dist').output).toBe('')
  renameSync(join(root, 'routes/_compiled.d.ts'), join(root, 'dist/routes/_compiled.d.ts'))
  rmSync(join(root, 'routes'), { recursive: true })
  write(root, {
    'web/tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'preserve',
        types: [],
      },
    }),
    'web/client.ts': `${CLIENT.replace('../routes/_compiled.js', '../dist/src/api.js')}
      const shown = await api.orders[':id'].$get({ param: { id: '7' } })
      if (shown.status === 200) is<{ id: number; note: string }>()(await shown.json())
      is<201 | 400 | 409>()((await api.orders.$post({ json: { note: '' }, header: { 'x-key': '' } })).status)`,
  })
  expect(tool(root, 'tsc', '-p', 'web').output).toBe('')
})
