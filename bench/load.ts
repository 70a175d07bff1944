// Sends good and bad requests to a built Worker in local workerd, and checks every answer.
import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { join } from 'node:path'
import { bundle, REPO, startWorkerd } from './project.ts'
import { createRandom } from './random.ts'
import { type Row, readTable, toRouteFile } from './tables.ts'

const REQUESTS = 200_000
const CONNECTIONS = 64
const STAGES = 10
const TIME_LIMIT_MS = 600_000
/** Between the third stage, when every route has been unpacked, and the last. */
const MAX_HEAP_GROWTH = 2 ** 20

interface Case {
  method: string
  path: string
  status: number
  /** The exact body, where it has to carry this request's own values. */
  echo?: string
  headers?: Record<string, string>
  body?: string
}

const { rows } = readTable(join(REPO, 'bench/tables/github.tsv'))
const random = createRandom(1)

const FILES = {
  'routes/github/table.routes': toRouteFile(rows, () => '../_echo'),
  'routes/_echo.js': `export default (c, args) => c.text(Object.values(args).join())`,
  'routes/slow/_middleware.js':
    'export default async (c, next) => { await scheduler.wait(1); await next() }',
  'routes/_plugins/tag.js': `export default { onResponse: (c, { headers }) => headers.set('X-Tag', c.req.header('X-Tag')) }`,
  'routes/index.js': `import { get, matched, post } from 'trieway'
    import * as v from 'valibot'
    export default [
      get('/slow/{id=Int}/{name}.{ext}', (c, args) => c.text([args.id, c.req.param('name'), matched(c).args.ext].join())),
      get('/me', (c) => c.text(c.get('user')), { access: 'private' }),
      get('/files/vault/*', '_echo', { access: 'private' }),
      get('/files/*', '_echo'),
      get(/old\\/(\\d+)/, '_echo'),
      get('/throws/{what}', (c, { what }) => { throw what }),
      post('/items', (c) => c.text(c.req.valid('json').name), { json: v.object({ name: v.string() }) }),
    ]`,
}
const ENTRY = `import { createApp } from 'trieway'
  import routes from './routes/_compiled.js'
  export default createApp(routes, { authenticate: async (c) => { await scheduler.wait(1); return c.req.header('X-User') } })`

function caseFor(n: number): Case {
  const get = (path: string, status: number, echo?: string): Case => ({
    method: 'GET',
    path,
    status,
    echo,
  })
  const post = (body: string, status: number, echo?: string): Case => ({
    ...get('/items', status, echo),
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body,
  })
  if (random() < 0.5) {
    const { method, pattern } = rows[Math.floor(random() * rows.length)] as Row
    const values: string[] = []
    const path = pattern.replace(
      /\{\w+\}/g,
      () => `v${n}-${values.push(`v${n}-${values.length + 1}`)}`,
    )
    return { ...get(`/github${path.replace(/\/$/, '')}`, 200, values.join()), method }
  }
  const cases = [
    get(`/slow/${n}/n${n}.e${n}`, 200, `${n},n${n},e${n}`),
    { ...get('/me', 200, `u${n}`), headers: { 'X-User': `u${n}` } },
    get(`/files/%C3%A9/${n}`, 200, `é/${n}`),
    get(`/old/${n}`, 200, `${n}`),
    post(`{"name":"n${n}"}`, 200, `n${n}`),
    get(`/old/${n}/`, 308),
    post('{"name":', 400),
    post(`{"name":${n}}`, 400),
    get(`/files/%zz${n}`, 400),
    get('/me', 403),
    get(`/files/vault%2F${n}`, 403),
    get(`/nowhere/${n}`, 404),
    get('/items', 405),
    get(`/files/${'a'.repeat(16_400)}`, 414),
    get(`/throws/${n}`, 500, '500 Internal Server Error'),
  ]
  return cases[Math.floor(random() * cases.length)] as Case
}

const miniflare = startWorkerd(await bundle(FILES, ENTRY), {
  inspectorPort: 0,
  unsafeDirectSockets: [{ host: '127.0.0.1' }],
})
const origin = await miniflare.unsafeGetDirectURL()
const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS })
const signal = AbortSignal.timeout(TIME_LIMIT_MS)
const wrong: string[] = []

async function send(n: number): Promise<void> {
  signal.throwIfAborted()
  const { method, path, status, echo, headers, body } = caseFor(n)
  const [response] = await once(
    request(origin, { agent, method, path, headers: { ...headers, 'X-Tag': n } }).end(body),
    'response',
    { signal: AbortSignal.timeout(30_000) },
  )
  const text = Buffer.concat(await response.toArray()).toString()
  if (
    response.statusCode !== status ||
    response.headers['x-tag'] !== `${n}` ||
    text !== (echo ?? text)
  ) {
    wrong.push(`${method} ${path.slice(0, 80)}: ${response.statusCode} ${text.slice(0, 80)}`)
  }
}

/** The Worker's heap after a collection, which taking a snapshot forces. */
async function heapBytes(): Promise<number> {
  const inspector = new WebSocket(`${await miniflare.getInspectorURL()}core:user:`)
  await once(inspector, 'open')
  const call = (id: number, method: string): Promise<{ usedSize: number }> =>
    new Promise((resolve) => {
      inspector.addEventListener(
        'message',
        ({ data }) => data.startsWith(`{"id":${id},`) && resolve(JSON.parse(data).result),
      )
      inspector.send(JSON.stringify({ id, method }))
    })
  await call(1, 'HeapProfiler.takeHeapSnapshot')
  const { usedSize } = await call(2, 'Runtime.getHeapUsage')
  inspector.close()
  return usedSize
}

try {
  const heaps: number[] = []
  let sent = 0
  for (let stage = 1; stage <= STAGES; stage++) {
    const until = (REQUESTS * stage) / STAGES
    const connection = async (): Promise<void> => {
      while (sent < until) await send(sent++)
    }
    await Promise.all(Array.from({ length: CONNECTIONS }, connection))
    heaps.push(await heapBytes())
    console.log(
      `${sent} requests, ${wrong.length} wrong, heap ${((heaps.at(-1) as number) / 2 ** 20).toFixed(2)} MiB`,
    )
  }
  const growth = (heaps.at(-1) as number) - (heaps[2] as number)
  if (!(growth <= MAX_HEAP_GROWTH)) wrong.push(`The heap grew by ${growth} bytes.`)
  for (const line of wrong.slice(0, 20)) console.error(line)
  process.exitCode = wrong.length ? 1 : 0
} finally {
  agent.destroy()
  await miniflare.dispose()
}
