// What `lazy()` costs a request once its sub-app has loaded.
import { join } from 'node:path'
import { workerdOptionsOf } from '../../test/support/upload.ts'
import { type Contender, type Files, honoSyntax } from '../contenders.ts'
import { formatNumber, formatTable, type Grid } from '../markdown.ts'
import { exchangeWith, indexesOf } from '../modular-app.ts'
import { startWorkerd, type Upload } from '../project.ts'
import { type Column, interleave, median } from '../results.ts'
import type { Row, Table } from '../tables.ts'
import { APP, EAGER, LAZY, LAZY_TRIE } from './lazy-app.ts'
import { measureSpeed } from './speed.ts'

/** Sends each sub-app four kinds of request, checks the answers once, and then gives the time. */
const probeOf = (main: string): string => `import app from './${main}'
  const writes = ${JSON.stringify(indexesOf(APP).map(exchangeWith))}
  const all = ['/items?page=2', '/notes/7', '/items/7/history/2', undefined].flatMap((path) =>
    writes.map((write, i) => (path ? { path: '/m' + i + path, expected: ['{"module":' + i + ','] } : write)))
  const send = ({ method, path, body }) =>
    app.fetch(new Request('https://example.com' + path, body && { method, body, headers: { 'Content-Type': 'application/json' } }))
  let isChecked = false
  export default {
    async fetch() {
      for (const each of isChecked ? [] : all) {
        if (!(await (await send(each)).text()).includes(each.expected[0])) throw new Error('wrong answer')
      }
      isChecked = true
      const start = performance.now()
      for (let i = 0; i < 5; i++) for (const each of all) await send(each)
      return Response.json(((performance.now() - start) * 1e6) / (5 * all.length))
    },
  }`

/** Nanoseconds for a request to each upload. As elsewhere, a sitting counts with its best round. */
async function timeWarm(uploads: Map<string, Upload>, sittings: number): Promise<Column> {
  const column = new Map([...uploads.keys()].map((name): [string, number[]] => [name, []]))
  for (let i = 0; i < sittings; i++) {
    const workers = [...uploads].map(([name, upload]) => {
      const options = workerdOptionsOf(upload)
      const path = join(upload.folder, 'probe.js')
      const probe = { type: 'ESModule', path, contents: probeOf(upload.main) }
      const modules = [probe, ...(options.modules as object[])]
      return [name, startWorkerd('', { ...options, modules })] as const
    })
    try {
      const runs = workers.map(([name, worker]): [string, () => Promise<number>] => [
        name,
        async () => (await worker.dispatchFetch('http://localhost/')).json() as Promise<number>,
      ])
      for (const [name, times] of await interleave(new Map(runs), 40))
        column.get(name)?.push(Math.min(...times))
    } finally {
      for (const [, worker] of workers) await worker.dispose()
    }
  }
  return column
}

interface WarmApp {
  size: number
  hasMiddleware: boolean
}

/** Its handlers do next to nothing, so that they hide nothing of what `lazy()` costs. */
function bareApp({ size, hasMiddleware }: WarmApp, rows: Row[], isLazy: boolean): Files {
  const routes = rows.map(
    ({ method, pattern }) => `.on('${method}', '${honoSyntax(pattern)}', handler)`,
  )
  const subApp = `new Hono()${routes.join('')}`
  const mounted = isLazy ? `lazy(async () => ${subApp})` : subApp
  return {
    'subject.js': `import { Hono } from 'hono'
      import { lazy } from 'trieway'
      const handler = (c) => c.text(Object.values(c.req.param()).join())
      const app = new Hono()
      ${hasMiddleware ? `app.use(async (c, next) => { c.set('seen', true); await next() })` : ''}
      for (let i = 0; i < ${size}; i++) app.route('/m' + i, ${mounted})
      export const { fetch } = app`,
  }
}

const BARE_APPS: Record<string, WarmApp> = {
  '100 sub-apps of 20 bare handlers': { size: 100, hasMiddleware: false },
  '5 such sub-apps': { size: 5, hasMiddleware: false },
  '5 such sub-apps, behind one `app.use`': { size: 5, hasMiddleware: true },
}

function timeBare(app: WarmApp, small: Table, sittings: number): Promise<Column> {
  const rows = Array.from({ length: app.size }, (_, i) =>
    small.rows.map((row) => ({ ...row, pattern: `/m${i}${row.pattern.replace(/\/$/, '')}` })),
  ).flat()
  const contenders: Contender[] = [
    { name: LAZY, app: () => bareApp(app, small.rows, true) },
    { name: EAGER, app: () => bareApp(app, small.rows, false) },
  ]
  return measureSpeed(contenders, { ...small, rows }, 'request', 'workerd', sittings)
}

export async function warmRequests(
  layouts: Map<string, Map<string, Upload>>,
  small: Table,
  sittings: number,
): Promise<string> {
  const grid: Grid = new Map()
  for (const [layout, uploads] of layouts) {
    const name = `The app above: ${layout.toLowerCase()}`
    const column = await timeWarm(uploads, sittings)
    grid.set(name, column)
    grid.set(`${name}, with \`TrieRouter\``, new Map(column).set(LAZY, column.get(LAZY_TRIE) ?? []))
  }
  for (const [name, app] of Object.entries(BARE_APPS))
    grid.set(name, await timeBare(app, small, sittings))
  const cells = [...grid].map(([name, column]) => {
    const [lazy, eager] = [median(column.get(LAZY)), median(column.get(EAGER))]
    if (!(lazy && eager)) throw new Error(`${name}: ${[...column.values()]}`)
    const times = [lazy, eager].map((time) => formatNumber(time / 1000, 2))
    return [name, ...times, `${formatNumber(eager / lazy, 2)}x`]
  })
  const table = formatTable(['', LAZY, EAGER, 'Times as fast'], cells)
  return `### Warm request to a Hono app of sub-apps, in workerd (µs)\n\n${table}`
}
