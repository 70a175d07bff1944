import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createProject, diagnose, REPO, routes, TSCONFIG, tool } from '../../support/project.js'

async function typeErrors(files) {
  const root = createProject({ 'tsconfig.json': TSCONFIG, ...files }, ['@cloudflare/workers-types'])
  expect(await diagnose(root)).toEqual([])
  const { status, output } = tool(root, 'tsc')
  return status === 0 ? '' : output
}

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
  export const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => new Response()`

const ARGS = [
  ['/about', '{}'],
  ['/:id', '{ id: string }'],
  ['/{group-id}/:y-:m', `{ 'group-id': string; y: string; m: string }`],
  ['/{id:\\d{4}}/:b{[a-z}]{2}}/{c}', '{ id: string; b: string; c: string }'],
  ['/{t:a=b|(?:c)*}/x', '{ t: string }'],
  ['/files/*', `{ '*': string }`],
  [
    '/{a=Int}/{b=Num}/{c=Slug}/{d=Uuid}/{e=Str}',
    '{ a: number; b: number; c: string; d: string; e: string }',
  ],
  [
    '/{a?}/:b?/{c?:[a-z]{2}}/{d?=Int}/:e{x}?',
    '{ a?: string; b?: string; c?: string; d?: number; e?: string }',
  ],
  ['/{id}:cancel/books\\:batchGet/12:30/\\*', '{ id: string }'],
  ['/{base}...{head}', '{ base: string; head: string }'],
  ['/{when=Day}', '{ when: Date }'],
]

test('args, bindings, the user, schemas and links are typed', async () => {
  const files = {
    'routes/_is.ts': SAME,
    'routes/_types.ts': `import * as v from 'valibot'
      export const Day = v.pipe(v.string(), v.transform((text) => new Date(text)))`,
    'routes/_env.ts': `export {}
      declare module 'trieway' {
        interface Register { Bindings: { KV: KVNamespace }; Variables: { id: number }; User: { name: string } }
      }`,
    'routes/_args.ts': `import type { Args } from 'trieway'\nimport { is } from './_is.js'
      ${ARGS.map(([pattern, type]) => `is<${type}>()(0 as unknown as Args<${JSON.stringify(pattern)}>)`).join('\n')}`,
    'routes/users/[id=Int].ts': routes(`import * as v from 'valibot'\nimport { is } from '../_is.js'
      const Name = v.object({ name: v.string() })
      export const show = get<'/users/{id=Int}'>('/', (_, { id }) => is<number>()(id))
      export const save = put<'/users/{id=Int}', { json: typeof Name }>('/', (c) => is<{ name: string }>()(c.req.valid('json')), { json: Name })`),
    'routes/index.ts': routes(`import * as v from 'valibot'
      import { cors } from 'hono/cors'
      import type { Handler } from 'trieway'
      import { is } from './_is.js'
      const Count = v.object({ n: v.pipe(v.string(), v.transform(Number)) })
      const shared: Handler<'/shared/{id=Int}', { form: typeof Count }> = (c, { id }) => is<number>()(id + c.req.valid('form').n)
      const general: Handler = (c) => c.text(c.req.param('id') ?? '')
      const helper = (c: import('hono').Context<import('trieway').AppEnv>) => c.text('')
      export default [
        get('/a/{id=Int}', (_, args) => is<{ id: number }>()(args)),
        on(['PURGE'], '/b/:key', async (_, { key }) => is<string>()(key)),
        get(/c(\\d+)/, (_, [digits]) => is<string>()(digits)),
        get('/param/{id=Int}/:page?', (c) => is<string>()(c.req.param('id')) && is<string | undefined>()(c.req.param('page')) && is<string>()(c.req.param().id)),
        get('/general/:id', general),
        post('/more/{id=Int}/:extra', shared, { form: Count }),
        get('/helped/:id', (c) => helper(c)),
        get('/env', (c) => is<KVNamespace>()(c.env.KV)),
        get('/user', (c) => is<{ name: string }>()(c.get('user'))),
        get('/variable', (c) => is<number>()(c.var.id)),
        get('/query', (c) => is<{ n: number }>()(c.req.valid('query')), { query: Count, use: [cors(), (_, next) => next()] }),
        post('/shared/{id=Int}', shared, { form: Count }),
        get('/links/{page?=Int}', (c) => c.text(url(c, '/a/{id=Int}', { id: 1 }) + url(c, '/env') + url(c, '/links/{page?=Int}'))),
        // @ts-expect-error a misspelt argument
        get('/d/{id}', (c, { di }) => c.text(di)),
        // @ts-expect-error a handler for another pattern
        post('/e/{id}', shared, { form: Count }),
        // @ts-expect-error no Response
        get('/f', () => 'text'),
        // @ts-expect-error an unknown binding
        get('/g', (c) => c.text(c.env.DB)),
        // @ts-expect-error no json schema
        get('/h', (c) => c.json(c.req.valid('json')), { query: Count }),
        // @ts-expect-error an unknown pattern
        get('/i', (c) => c.text(url(c, '/nowhere'))),
        // @ts-expect-error a missing argument
        get('/j', (c) => c.text(url(c, '/a/{id=Int}'))),
        // @ts-expect-error a misspelt argument
        get('/k', (c) => c.text(url(c, '/a/{id=Int}', { id: 1, di: 1 }))),
        // @ts-expect-error an argument of the wrong type
        get('/l', (c) => c.text(url(c, '/a/{id=Int}', { id: 'one' }))),
      ]`),
    'src/worker.ts': `import { Hono } from 'hono'
      import { createApp, dispatcher, type Handler } from 'trieway'
      import { Router } from 'trieway/router'
      import routes from '../routes/_compiled.js'
      const app = createApp(routes, { authenticate: async (c) => ((await c.env.KV.get('k')) ? { name: 'ada' } : null) })
      // @ts-expect-error a user of another type
      createApp(routes, { authenticate: () => ({ id: 1 }) })
      createApp(new Router<Handler>().add({ pattern: '/', target: (c) => c.text('hi') }))
      new Hono<{ Bindings: { OTHER: string } }>().use(dispatcher(routes)).route('/app', app)
      export default app satisfies ExportedHandler<{ KV: KVNamespace }>`,
  }
  expect(await typeErrors(files)).toBe('')
})

test('a table of 1,234 inline handlers type-checks', async () => {
  const rows = readFileSync(join(REPO, 'bench/tables/github.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => {
      const [method, pattern] = line.split('\t')
      const names = [...pattern.matchAll(/\{(.+?)\}/g)].map(([, name]) => `args['${name}'].length`)
      return `on('${method}', '${pattern}', (c, args) => c.json([url(c, '${pattern}', args), ${names}]))`
    })
  expect(
    await typeErrors({ 'routes/index.ts': routes(`export default [\n${rows.join(',\n')}]`) }),
  ).toBe('')
})

test('wrapped, annotated and chosen handlers keep their types', async () => {
  const module = `import type { Context } from 'hono'
    import { type AppEnv, type Args, type Declaration, get, type Handler, on, post, type RouteOptions } from 'trieway'
    import * as v from 'valibot'
    type Schemas = Pick<RouteOptions, 'query' | 'json' | 'form'>
    const Name = v.object({ name: v.string() })
    const logged = <P extends string, S extends Schemas>(inner: Handler<P, S>): Handler<P, S> =>
      async (c, args) => (c.req.header('X') ? c.text('no', 403) : inner(c, args))
    const simple = <P extends string>(inner: Handler<P>): Handler<P> => inner
    const same = <H>(inner: H): H => inner
    const typed: Handler<'/t/{id=Int}', { json: typeof Name }> = (c, { id }) => c.text(c.req.valid('json').name + id)
    const options: RouteOptions = {}
    export const listed: Declaration[] = [get('/listed', (c) => c.text(''))]
    export default [
      post('/t/{id=Int}', logged(typed), { json: Name }),
      get('/a/{id=Int}', simple((c, { id }) => c.text(id.toFixed()))),
      get('/b/{id=Int}', logged((c, { id }) => c.text(id.toFixed()))),
      get('/c/{id=Int}', same((c, { id }) => c.text(id.toFixed()))),
      get('/d/:id', (c: Context<AppEnv>, args: Args<'/d/:id'>) => c.text(args.id)),
      get('/e/:id', (c: Context, { id }) => c.text(id)),
      get('/f/:id', (c, args: Record<string, unknown>) => c.json(args), options),
      get('/g', (c: any, args: any) => c.text(args.x)),
      get('/h', async (c) => { if (c.req.query('a')) return c.html('a'); if (c.req.query('b')) return c.redirect('/'); return fetch('x') }),
      get('/i', (c) => (c.req.query('a') ? c.notFound() : Promise.resolve(c.text('')))),
      get('/j', async (c) => (await c.notFound()).clone() as Response),
      on<'/k/{id}'>(['GET', 'PUT'], '/k/{id}', (c, { id }) => c.text(id)),
      get('/l', Math.random() ? (c) => c.text('') : (c) => c.json({})),
      get('/m', ({ text }) => text('')),
      get('/n', (c, _args: unknown) => c.text('')),
      get('/o', (...[c]) => c.text('')),
    ]`
  expect(
    await typeErrors({
      'routes/_handlers.ts': module,
      'routes/app.routes': '/ => _home',
      'routes/_home.ts': 'export default () => {}',
    }),
  ).toBe('')
})
