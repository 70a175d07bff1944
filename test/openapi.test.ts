import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { validate } from '@readme/openapi-parser'
import { openapi } from 'trieway/openapi'
import { Router } from 'trieway/router'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { REPO, routes } from './support/project.js'
import { serve } from './support/worker.js'

async function expectValid(document) {
  expect(await validate(structuredClone(document))).toEqual(
    expect.objectContaining({ valid: true }),
  )
}

async function describeAll(definitions, options = {}) {
  const router = new Router()
  for (const each of definitions) router.add({ method: 'GET', target: () => {}, ...each })
  const warnings = []
  const document = await openapi(router, {
    ...options,
    onWarning: ({ message }) => warnings.push(message),
  })
  await expectValid(document)
  return { ...document, warnings }
}

/** The document and its warnings, as a Worker with these routes makes them. */
async function describeInWorker(files) {
  const worker = await serve({
    ...files,
    'src/worker.ts': `import { openapi } from 'trieway/openapi'
      import routes from '../routes/_compiled.js'
      export default { async fetch() {
        const warnings = []
        const document = await openapi(routes, { onWarning: ({ message }) => warnings.push(message) })
        return Response.json({ document, warnings })
      } }`,
  })
  const { document, warnings } = await (await worker.fetch('/')).json()
  await expectValid(document)
  return { ...document, warnings }
}

const operationsOf = (paths) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
  )
const bodyOf = (operation) => operation.requestBody.content['application/json'].schema

test('every way to declare a route reaches the document', async () => {
  const { paths, warnings } = await describeInWorker({
    'routes/_handler.ts': 'export default () => {}',
    'routes/_pages/about.html': '',
    'routes/_types.ts': `import * as v from 'valibot'\nexport const Colour = v.picklist(['red'])`,
    'routes/(staff)/_middleware.ts': `export const access = 'private'`,
    'routes/(staff)/desk.ts': routes(
      `export default get(['/', '/old'], '../_handler', { summary: 'Desk' })`,
    ),
    'routes/docs/[[lang]].ts': routes(
      `export const access = 'private'\nexport default get('/', () => {})`,
    ),
    'routes/app.routes': 'GET /rows/:n => _handler private\n  n isa Int',
    'routes/users/[id=Uuid].ts': routes(
      `export default get('/', () => {}, { summary: 'One user', tags: ['users'] })`,
    ),
    'routes/index.ts': routes(`export default [
      get('/', '_handler'),
      files('./_pages', '_handler'),
      get('/help/{lang?:[a-z]{2}}/faq', '_handler'),
      on(['PUT', 'PATCH'], '/paint/{colour=Colour}', '_handler'),
      get('/files/{name}.{ext}', '_handler'),
      get('/menú/\\\\{x\\\\}/*', '_handler'),
      any('/echo', '_handler'),
      get('/echo', '_handler', { summary: 'Exact' }),
    ]`),
  })
  expect(warnings).toEqual([])
  expect(operationsOf(paths)).toEqual([
    'GET /',
    'GET /about.html',
    'GET /desk',
    'GET /desk/old',
    'GET /docs',
    'GET /docs/{lang}',
    ...['DELETE', 'GET', 'PATCH', 'POST', 'PUT'].map((method) => `${method} /echo`),
    'GET /files/{name}.{ext}',
    'GET /help/faq',
    'GET /help/{lang}/faq',
    'GET /men%C3%BA/%7Bx%7D/{wildcard}',
    'PATCH /paint/{colour}',
    'PUT /paint/{colour}',
    'GET /rows/{n}',
    'GET /users/{id}',
  ])
  const schemaAt = (path) => Object.values(paths[path])[0].parameters[0].schema
  expect(schemaAt('/rows/{n}')).toEqual({ type: 'integer' })
  expect(schemaAt('/users/{id}')).toEqual({ type: 'string', format: 'uuid' })
  expect(schemaAt('/help/{lang}/faq')).toEqual({ type: 'string', pattern: '^(?:[a-z]{2})$' })
  expect(schemaAt('/paint/{colour}')).toMatchObject({ enum: ['red'] })
  expect(paths['/desk/old'].get).toMatchObject({ summary: 'Desk', 'x-access': 'private' })
  expect(paths['/docs'].get['x-access']).toBe('private')
  expect(paths['/'].get).not.toHaveProperty('x-access')
  expect(paths['/echo'].get.summary).toBe('Exact')
  expect(paths['/users/{id}'].get).toMatchObject({ summary: 'One user', tags: ['users'] })
  expect(paths['/rows/{n}'].get).toMatchObject({ 'x-access': 'private', responses: { 403: {} } })
})

test('each route of the GitHub table is in a valid document, or has a warning', async () => {
  const rows = readFileSync(join(REPO, 'bench/tables/github.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t').slice(0, 2).join(' '))
  const { paths, warnings } = await describeInWorker({
    'routes/_handler.ts': 'export default () => {}',
    'routes/app.routes': rows.map((row) => `${row} => _handler`).join('\n'),
  })
  const shapesOf = (list) => list.map((each) => each.replace(/\{.*?\}/g, '{}')).sort()
  expect(warnings).toEqual([])
  expect(shapesOf(operationsOf(paths))).toEqual(shapesOf(rows))
})

test.each([
  [
    'valibot',
    v.object({
      n: v.pipe(v.string(), v.trim(), v.transform(Number)),
      tag: v.optional(v.array(v.string())),
    }),
    v.object({ photo: v.file() }),
    v.object({ at: v.date() }),
  ],
  [
    'zod',
    z.object({ n: z.string().trim().transform(Number), tag: z.array(z.string()).optional() }),
    z.object({ photo: z.file() }),
    z.object({ at: z.date() }),
  ],
])(
  '%s describes requests by their input, and responses by their output',
  async (_, fields, form, answer) => {
    const { paths, warnings } = await describeAll([
      {
        pattern: '/a',
        query: fields,
        header: fields,
        cookie: fields,
        responses: { 200: answer, 204: null },
      },
      { pattern: '/a', method: 'POST', json: fields },
      { pattern: '/a', method: 'PUT', form },
    ])
    expect(warnings).toEqual([])
    const { get, post, put } = paths['/a']
    expect(get.parameters).toEqual(
      ['query', 'header', 'cookie'].flatMap((where) => [
        { name: 'n', in: where, required: true, schema: { type: 'string' } },
        {
          name: 'tag',
          in: where,
          required: false,
          schema: { type: 'array', items: { type: 'string' } },
        },
      ]),
    )
    expect(Object.keys(get.responses)).toEqual(['200', '204', '400'])
    expect(get.responses[200].content['application/json'].schema.properties.at.format).toBe(
      'date-time',
    )
    expect(post.requestBody.required).toBe(true)
    expect(bodyOf(post).required).toEqual(['n'])
    expect(Object.keys(put.requestBody.content)).toEqual(['multipart/form-data'])
  },
)

test('named and recursive schemas become components, and keep apart where their names meet', async () => {
  const Tree = z.object({
    get children() {
      return z.array(Tree)
    },
  })
  const Chain = v.object({ next: v.optional(v.lazy(() => Chain)) })
  const named = (schema) => z.object({ item: schema.meta({ id: 'Item' }) })
  const bodies = [Tree, Chain, named(z.string()), named(z.number()), v.optional(v.string())]
  const { paths, components, warnings } = await describeAll(
    bodies.map((json, i) => ({ pattern: `/${i}`, method: 'POST', json })),
  )
  const follow = ({ $ref }) => components.schemas[$ref.replace('#/components/schemas/', '')]
  expect(warnings).toEqual([])
  expect(follow(bodyOf(paths['/0'].post).properties.children.items).required).toEqual(['children'])
  expect(follow(bodyOf(paths['/1'].post).properties.next).properties).toHaveProperty('next')
  expect(follow(bodyOf(paths['/2'].post).properties.item).type).toBe('string')
  expect(follow(bodyOf(paths['/3'].post).properties.item).type).toBe('number')
  expect(paths['/4'].post.requestBody.required).toBe(false)
})

test('a query that is a union or a record has its parameters', async () => {
  const union = z.union([z.object({ a: z.string(), b: z.string() }), z.object({ a: z.string() })])
  const { paths } = await describeAll([
    { pattern: '/union', query: union },
    { pattern: '/record', query: v.record(v.string(), v.string()) },
  ])
  expect(paths['/union'].get.parameters).toMatchObject([
    { name: 'a', required: true },
    { name: 'b', required: false },
  ])
  expect(paths['/record'].get.parameters).toMatchObject([{ style: 'form', explode: true }])
})

test('what cannot be expressed gets a warning, and the rest stays', async () => {
  const opaque = {
    '~standard': { version: 1, vendor: 'homemade', validate: (value) => ({ value }) },
  }
  const { paths, warnings } = await describeAll([
    { pattern: /old(\d+)/ },
    { pattern: '/dav', method: ['GET', 'PROPFIND'] },
    { pattern: '/x/{id=Int}' },
    { pattern: '/x/{name}' },
    { pattern: '/x/{key}', method: 'PUT' },
    { pattern: '/zod', method: 'POST', json: z.object({ big: z.bigint(), fine: z.string() }) },
    {
      pattern: '/valibot',
      method: 'POST',
      json: v.object({ a: v.pipe(v.string(), v.regex(/a/i)), fine: v.string() }),
    },
    { pattern: '/opaque', method: 'POST', json: opaque, responses: { ok: null }, tags: 'one' },
  ])
  expect(warnings.toSorted()).toEqual(
    [
      /^GET \/x\/\{name\} is left out of GET \/x\/\{id\}/,
      /^GET ~old.* RegExp/,
      /^POST \/opaque has a json schema .* homemade/,
      /^POST \/opaque has a value for tags/,
      /^POST \/opaque has the key ok/,
      /^POST \/valibot has a json schema .* flags/,
      /^POST \/zod has a json schema .* BigInt/,
      /^PROPFIND \/dav is left out/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
  expect(paths['/x/{id}'].put.parameters).toMatchObject([
    { name: 'id', schema: { type: 'string' } },
  ])
  expect(paths['/dav']).toHaveProperty('get')
  expect(bodyOf(paths['/zod'].post).properties).toEqual({ big: {}, fine: { type: 'string' } })
  expect(bodyOf(paths['/valibot'].post).properties).toEqual({
    a: { type: 'string' },
    fine: { type: 'string' },
  })
})

test('the options set the title, the servers and the security of private routes', async () => {
  const document = await describeAll(
    [{ pattern: '/closed' }, { pattern: '/open', access: 'public' }, { pattern: '/hidden' }],
    {
      title: 'Shop',
      version: '2.0',
      access: 'private',
      basePath: '/:tenant/api/',
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      filter: ({ pattern }) => pattern !== '/hidden',
    },
  )
  expect(document.info).toEqual({ title: 'Shop', version: '2.0' })
  expect(document.servers).toMatchObject([{ url: '/{tenant}/api', variables: { tenant: {} } }])
  expect(Object.keys(document.paths)).toEqual(['/closed', '/open'])
  expect(document.paths['/closed'].get.security).toEqual([{ token: [] }])
  expect(Object.keys(document.paths['/open'].get)).toEqual(['operationId', 'responses'])
})

test.each([
  [{ titel: 'Shop' }, 'There is no OpenAPI option titel'],
  [{ version: 2 }, 'version must be a string'],
  [{ servers: 'https://example.com' }, 'servers must be an array'],
  [{ security: [{ token: [] }] }, 'names token, which securitySchemes lacks'],
])('the options %j are refused', async (options, message) => {
  await expect(openapi(new Router(), options)).rejects.toThrow(message)
})
