import { beforeAll, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { AUTHENTICATE, entry, SIGNED_IN, serve } from '../../support/worker.js'

const note = (text) => `(c) => { c.set('trace', [...(c.get('trace') ?? []), ${text}]) }`

let worker
beforeAll(async () => {
  worker = await serve({
    'routes/index.ts': routes(`export default [
      get('/', (c) => c.text('home')),
      get('/away', () => Response.redirect('http://localhost/')),
      get('/private/{id=Int}', (c) => c.text('private'), { access: 'private' }),
      get('/throws', () => { throw 'oops' }),
    ]`),
    'routes/_plugins/b.ts': `export default { onRequest: ${note("'b'")} }`,
    'routes/_plugins/a.ts': `export const onRequest = ${note("'a'")}`,
    'routes/_plugins/_helper.ts': 'export const unused = 1',
    'routes/_plugins/z.ts': `export default {
      order: 1,
      onRequest: ${note("'z'")},
      onError(c, error) { c.set('trace', [...c.get('trace'), 'error:' + (error.name ?? error)]); return c.text('ignored') },
    }`,
    'routes/_plugins/gate.ts': `export default {
      order: 99,
      onRequest: (c) => c.req.query('stop') === 'request' ? c.text('stopped', 503) : undefined,
      onMatch(c, route) { if (c.req.query('stop') === 'match') return c.json(route) },
      onResponse(c, response) {
        response.headers.set('X-Trace', c.get('trace').join(' '))
        if (c.req.query('stop') === 'response') return new Response('replaced')
      },
    }`,
    'src/worker.ts': entry(`
      const app = createApp(routes, { ${AUTHENTICATE}, plugins: [{ name: 'ab', onRequest: ${note("'option'")} }] })
      export default app.get('/by-hand', (c, next) => next(), (c) => c.text('by hand'))`),
  })
})

const traceOf = async (path) => (await worker.fetch(path)).headers.get('X-Trace')

test.each(['/', '/away', '/by-hand'])(
  'run once, by order and then by name, for %s',
  async (path) => {
    expect(await traceOf(path)).toBe('z a option b')
  },
)

test('onError observes, and onResponse sees status pages', async () => {
  expect(await traceOf('/throws')).toBe('z a option b error:oops')
  expect(await traceOf('/nowhere')).toBe('z a option b error:NotFound')
  expect(await worker.ask('GET /throws')).toBe('500 500 Internal Server Error')
})

test('onRequest answers before the match', async () => {
  expect(await worker.ask('GET /nowhere?stop=request')).toBe('503 stopped')
})

test('onMatch gets the route, after the access check', async () => {
  expect(await worker.ask('GET /private/7?stop=match')).toBe('403 403 Forbidden')
  expect(await (await worker.fetch('/private/7?stop=match', SIGNED_IN)).json()).toEqual({
    pattern: '/private/{id=Int}',
    controller: 'index',
    handler: 'default',
    access: 'private',
    args: { id: 7 },
  })
})

test('onResponse replaces the response whole', async () => {
  const response = await worker.fetch('/?stop=response')
  expect([await response.text(), response.headers.get('X-Trace')]).toEqual(['replaced', null])
})

test('onResponse can set a header on an upgrade that another Worker made', async () => {
  const front = await serve(
    {
      'routes/index.ts': routes(
        `export default get('/', (c) => c.env.ROOM.getByName('a').fetch(c.req.raw))`,
      ),
      'routes/_plugins/tag.ts': `export const onResponse = (c, { headers }) => headers.set('X-Tag', 'set')`,
      'src/worker.ts': entry(`export default createApp(routes)
        export class Room {
          fetch() {
            const [client, server] = Object.values(new WebSocketPair())
            server.accept()
            return new Response(null, { status: 101, webSocket: client })
          }
        }`),
    },
    '',
    { durableObjects: { ROOM: 'Room' } },
  )
  const { status, headers, webSocket } = await front.fetch('/', {
    headers: { Upgrade: 'websocket' },
  })
  expect([status, headers.get('X-Tag')]).toEqual([101, 'set'])
  webSocket.accept()
  webSocket.close()
})
