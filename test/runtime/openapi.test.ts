import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { validate } from '@readme/openapi-parser'
import { type } from 'arktype'
import { openapi } from 'trieway/openapi'
import { Router } from 'trieway/router'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { REPO, routes } from '../support/project.js'
import { serve } from '../support/worker.js'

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

test.each([
  [
    'zod',
    (id, fields) => z.object(fields).meta({ id }),
    z,
    z.string().transform(Number).pipe(z.number()),
  ],
  [
    'valibot',
    (id, fields) => v.pipe(v.object(fields), v.metadata({ id })),
    v,
    v.pipe(v.string(), v.transform(Number), v.number()),
  ],
])(
  '%s components have the same names in any order of the routes',
  async (_, named, lib, parsed) => {
    const Shade = named('Shade', { colour: lib.string() })
    const Lamp = named('Lamp', { watts: parsed, shade: Shade })
    const Room = named('Room', { lamps: lib.array(Lamp) })
    const Chain = lib.object({ next: lib.optional(lib.lazy(() => Chain)) })
    const all = [
      { json: Room, responses: { 200: Lamp } },
      { json: Shade, responses: { 200: Room, 409: named('Problem', { why: lib.string() }) } },
      { json: named('Twin', { a: lib.string() }) },
      { json: named('Twin', { b: lib.string() }) },
      { json: Chain },
    ]
    const [forwards, backwards] = await Promise.all(
      [all, all.toReversed()].map((list) =>
        describeAll(list.map((each, i) => ({ pattern: `/${i}`, method: 'POST', ...each }))),
      ),
    )
    const { schemas } = forwards.components
    expect(forwards.warnings).toEqual([])
    expect(JSON.stringify(backwards.components.schemas)).toBe(JSON.stringify(schemas))
    expect(Object.keys(schemas).join(' ')).toMatch(
      /^Lamp LampInput Problem Room RoomInput Schema_[a-z]+ Shade TriewayProblem( Twin_[a-z]+){2}$/,
    )
    expect(schemas.Lamp.properties.watts.type).toBe('number')
    expect(schemas.LampInput.properties.watts.type).toBe('string')
    expect(schemas.RoomInput.properties.lamps.items.$ref).toBe('#/components/schemas/LampInput')
    expect(schemas.Shade).not.toHaveProperty('id')
  },
)

test('no operationId is there twice, and a stated one goes ahead of a made one', async () => {
  const { paths, warnings } = await describeAll([
    { pattern: '/a' },
    { pattern: '/b', operationId: 'getA', deprecated: true },
    { pattern: '/c', method: ['PUT', 'PATCH'], operationId: 'save' },
    { pattern: '/d/{lang?}', operationId: 'read' },
    { pattern: '/e', operationId: 'read' },
    { pattern: '/f', operationId: 7, deprecated: 'yes' },
  ])
  const ids = Object.values(paths).flatMap((item) => Object.values(item).map((o) => o.operationId))
  expect(ids).toEqual(['getA_2', 'getA', 'save', 'savePut', 'read', 'readByLang', 'readE', 'getF'])
  expect(paths['/b'].get.deprecated).toBe(true)
  expect(warnings).toEqual([
    'GET /e is called readE, since GET /d/{lang?} has the operationId read too.',
    'GET /f has a value for operationId that is left out.',
    'GET /f has a value for deprecated that is left out.',
  ])
})

test('the nearest statement of a status wins, and false takes it away', async () => {
  const schemas = `import * as v from 'valibot'
    const says = (text) => v.pipe(v.object({}), v.description(text))`
  const { paths, warnings } = await describeInWorker({
    'routes/_middleware.ts': `${schemas}
      export const responses = { 400: says('root'), 401: says('root'), 403: false, 429: null }`,
    'routes/in/_middleware.ts': `${schemas}
      export const responses = { 401: says('inner'), 403: null, 429: false }`,
    'routes/in/index.ts': routes(`${schemas}
      export default post('/', () => {}, { access: 'private', json: says(''), responses: { 413: false } })`),
    'routes/index.ts': routes(`${schemas}
      export const read = get('/', () => {}, { access: 'private', query: v.object({}) })
      export const add = post('/', () => {}, { responses: { 201: null, 400: false, 401: says('own') } })`),
  })
  const listed = ({ responses }) =>
    Object.entries(responses).map(
      ([status, { description, content = {} }]) =>
        `${status} ${description} [${Object.keys(content)}]`,
    )
  expect(warnings).toEqual([])
  expect(listed(paths['/'].get)).toEqual([
    '400 root [application/json]',
    '401 root [application/json]',
    '429 Too Many Requests []',
    'default The answer of the route. []',
  ])
  expect(Object.keys(paths['/'].post.responses)).toEqual(['201', '401', '429'])
  expect(paths['/'].post.responses[401].description).toBe('own')
  expect(listed(paths['/in'].post)).toEqual([
    '400 root [application/json]',
    '401 inner [application/json]',
    expect.stringMatching(/^403 .* \[application\/problem\+json,text\/plain\]$/),
    'default The answer of the route. []',
  ])
})

test('where access is optional, so are credentials, and there is no 403', async () => {
  const { paths } = await describeAll([{ pattern: '/feed' }], {
    access: 'optional',
    securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
  })
  const { security, responses, 'x-access': access } = paths['/feed'].get
  expect([security, access]).toEqual([[{ token: [] }, {}], 'optional'])
  expect(Object.keys(responses)).toEqual(['default'])
})

test.each([
  [
    'zod',
    z.instanceof(File),
    z.file().mime('application/pdf'),
    z.instanceof(Blob),
    z.date(),
    z.object,
  ],
  [
    'valibot',
    v.instance(File),
    v.pipe(v.file(), v.mimeType(['application/pdf']), v.maxSize(9)),
    v.blob(),
    v.date(),
    v.object,
  ],
  [
    'ArkType',
    type('File'),
    type('File').configure({ contentMediaType: 'application/pdf' }),
    type('Blob'),
    type('Date'),
    type,
  ],
])(
  '%s files and dates are described as they are sent',
  async (_, file, pdf, blob, date, object) => {
    const { paths, warnings } = await describeAll([
      {
        pattern: '/right',
        method: 'POST',
        form: object({ file }),
        responses: { 200: pdf, 201: blob, 202: object({ date }) },
      },
      {
        pattern: '/wrong',
        method: 'POST',
        json: object({ file, date }),
        responses: { 200: object({ file }) },
      },
    ])
    const { requestBody, responses } = paths['/right'].post
    expect(Object.keys(requestBody.content)).toEqual(['multipart/form-data'])
    expect(requestBody.content['multipart/form-data'].schema.properties.file.format).toBe('binary')
    expect(Object.keys(responses[200].content)).toEqual(['application/pdf'])
    expect(Object.keys(responses[201].content)).toEqual(['application/octet-stream'])
    expect(responses[202].content['application/json'].schema.properties.date.format).toBe(
      'date-time',
    )
    expect(warnings).toEqual(
      [
        /^POST \/wrong .*date/i,
        /^POST \/wrong has a file in/,
        /^POST \/wrong has a file within/,
      ].map((pattern) => expect.stringMatching(pattern)),
    )
  },
)

test.each([
  ['zod', z.file().mime(['image/png', 'image/gif'])],
  ['valibot', v.pipe(v.file(), v.mimeType(['image/png', 'image/gif']))],
])('a %s file is listed under each of its MIME types', async (_, picture) => {
  const { paths } = await describeAll([{ pattern: '/', responses: { 200: picture } }])
  const { content } = paths['/'].get.responses[200]
  expect(Object.keys(content)).toEqual(['image/png', 'image/gif'])
  expect(content['image/png'].schema.anyOf).toMatchObject([{ type: 'string' }, { type: 'string' }])
})

test('inputs are listed as a client has to spell them', async () => {
  const Place = z.object({ town: z.string() }).meta({ id: 'Place' })
  const Order = z.object({ ship: Place })
  const { paths, warnings } = await describeAll([
    {
      pattern: '/',
      query: z.object({ near: Place.nullish(), since: z.coerce.date() }),
      header: z.object({ 'X-Api-Key': z.string() }),
    },
    { pattern: '/', method: 'POST', json: Order, form: Order.optional(), maxBodyBytes: 5000 },
    { pattern: '/', method: 'PUT', form: Order.optional() },
  ])
  const { get, post, put } = paths['/']
  expect(warnings).toEqual([])
  expect(get.parameters).toMatchObject([
    { name: 'near', style: 'deepObject', explode: true },
    { name: 'since', schema: { type: 'string', format: 'date-time' } },
    { name: 'X-Api-Key', in: 'header' },
  ])
  expect(get.parameters[1]).not.toHaveProperty('style')
  expect(post.requestBody).toMatchObject({
    required: true,
    content: {
      'application/json': { schema: { required: ['ship'] } },
      'application/x-www-form-urlencoded': { encoding: { ship: { style: 'deepObject' } } },
      'multipart/form-data': { schema: { required: ['ship'] } },
    },
  })
  expect(post.responses[413].description).toBe('The body is over 5000 bytes.')
  expect(put.requestBody.required).toBe(false)
})

test('an intersection asks for both halves, and some value fits it', async () => {
  const Dated = z.object({ year: z.string() }).meta({ id: 'Dated' })
  const Closed = z.strictObject({ year: z.string() }).meta({ id: 'Closed' })
  const { paths, components, warnings } = await describeAll([
    {
      pattern: '/a',
      query: v.intersect([
        v.object({ code: v.optional(v.pipe(v.string(), v.minLength(3))) }),
        v.object({ code: v.pipe(v.string(), v.maxLength(5)) }),
      ]),
      responses: { 200: Dated.and(z.object({ name: z.string() })) },
    },
    { pattern: '/b', responses: { 200: Closed.and(z.object({ name: z.string() })) } },
  ])
  expect(paths['/a'].get.parameters).toMatchObject([
    { required: true, schema: { allOf: [{ minLength: 3 }, { maxLength: 5 }] } },
  ])
  expect(components.schemas.Dated).not.toHaveProperty('additionalProperties')
  expect(warnings).toEqual([expect.stringMatching(/^GET \/b .* intersection/)])
})

test('a library without a converter gets one warning', async () => {
  const opaque = () => ({ '~standard': { version: 1, vendor: 'homemade', validate: () => ({}) } })
  const { warnings } = await describeAll(
    ['/a', '/b'].map((pattern) => ({ pattern, query: opaque(), responses: { 200: opaque() } })),
  )
  expect(warnings).toEqual([expect.stringContaining('homemade')])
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

test("a folder's statuses for one kind of route are listed only there", async () => {
  const { paths, warnings } = await describeInWorker({
    'routes/_middleware.ts': `import * as v from 'valibot'
      const Why = v.object({ why: v.string() })
      export const responses = {
        input: { 400: false, 422: Why },
        body: { 413: Why },
        optional: { 401: Why },
        private: { 401: Why, 403: false },
      }`,
    'routes/in/_middleware.ts': 'export const responses = { 422: false, privat: { 401: false } }',
    'routes/index.ts': routes(`import * as v from 'valibot'
      const query = v.object({ q: v.string() })
      export default [
        get('/open', () => {}),
        get('/find', () => {}, { query, access: 'optional' }),
        post('/pay', () => {}, { form: query, access: 'private' }),
        get('/in/find', () => {}, { query }),
      ]`),
  })
  const listed = Object.entries(paths).map(([path, { get, post }]) =>
    [path, ...Object.keys((get ?? post).responses)].join(' '),
  )
  expect(listed.sort()).toEqual([
    '/find 401 422 default',
    '/in/find default',
    '/open default',
    '/pay 401 413 422 default',
  ])
  expect(warnings).toEqual(['GET /in/find has the key privat in responses, which is left out.'])
})
