import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Contender, type Files, FLOORS, honoSyntax } from '../contenders.ts'
import type { Sample } from '../probe.ts'
import { buildProject, bundle, COMPATIBILITY_DATE, REPO, startWorkerd } from '../project.ts'
import { type Column, interleave, reasonOf } from '../results.ts'
import { type Row, samplesOf, type Table, toRouteFile } from '../tables.ts'

const MODULES = 100

export const WORKER_ENTRY = `import { fetch } from './subject.js'\nexport default { fetch: (request) => fetch(request) }`

/** Holds the scripts, and loads one into a fresh isolate for each request. */
const LOADER = `const scripts = new Map()
  export default {
    async fetch(request, env) {
      const { name, script, method, path } = await request.json()
      if (script) return new Response(String(scripts.set(name, script).size))
      const worker = env.LOADER.get(null, () => ({
        compatibilityDate: '${COMPATIBILITY_DATE}',
        mainModule: 'worker.js',
        modules: { 'worker.js': scripts.get(name) },
      }))
      try {
        const response = await worker.getEntrypoint().fetch('https://example.com' + path, { method })
        return new Response(await response.text(), response)
      } catch (error) {
        return new Response(String(error), { status: 500 })
      }
    },
  }`

/** Milliseconds from nothing to the first response, above the empty Worker of the same round. */
async function measureScripts(
  scripts: Map<string, string>,
  table: Table,
  rounds: number,
): Promise<Column> {
  for (const { name, app } of FLOORS) scripts.set(name, await bundle(app?.([]) ?? {}, WORKER_ENTRY))
  const samples = samplesOf(table).filter(({ index }) => index >= 0)
  const miniflare = startWorkerd(LOADER, { workerLoaders: { LOADER: {} } })
  const column: Column = new Map()
  const runs = new Map<string, () => Promise<number>>()
  const send = async (message: object): Promise<string> => {
    const response = await miniflare.dispatchFetch('http://localhost/', {
      method: 'POST',
      body: JSON.stringify(message),
    })
    const body = await response.text()
    if (!response.ok) throw new Error(body)
    return body
  }
  try {
    for (const [name, script] of scripts) {
      const isFloor = FLOORS.some((floor) => floor.name === name)
      let turn = 0
      const run = async (): Promise<number> => {
        const { method, path, args } = samples[turn++ % samples.length] as Sample
        const start = performance.now()
        const body = await send({ name, method, path })
        const elapsed = performance.now() - start
        if (!isFloor && !Object.values(args).every((value) => body.includes(value)))
          throw new Error('wrong answer')
        // The isolate is torn down after its response, which must not count against the next one.
        await new Promise((resolve) => setTimeout(resolve, 5 + elapsed / 2))
        await send({ name: '', script: '-' })
        return elapsed
      }
      try {
        await send({ name, script })
        await run()
        runs.set(name, run)
      } catch (error) {
        column.set(name, reasonOf(error))
      }
    }
    const times = await interleave(runs, rounds)
    const empty = times.get('Empty Worker') ?? []
    for (const [name, values] of times) {
      column.set(
        name,
        values === empty ? values : values.map((value, i) => value - (empty[i] as number)),
      )
    }
    return column
  } finally {
    await miniflare.dispose()
  }
}

export async function measureColdStart(
  contenders: Contender[],
  table: Table,
  rounds: number,
): Promise<Column> {
  const scripts = new Map<string, string>()
  const failed: Column = new Map()
  for (const { name, app } of contenders) {
    try {
      if (app) scripts.set(name, await bundle(app(table.rows), WORKER_ENTRY))
    } catch (error) {
      failed.set(name, reasonOf(error))
    }
  }
  return new Map([...failed, ...(await measureScripts(scripts, table, rounds))])
}

/** Handler modules as apps have them: schemas at the top, and a function for each route. */
function handlerModules(rows: Row[]): Files {
  const moduleOf = (module: number): string => `import * as v from 'valibot'
    const Filter = v.object({ page: v.optional(v.pipe(v.string(), v.digits())), sort: v.optional(v.picklist(['new', 'top${module}'])) })
    const Item = v.object({ title: v.pipe(v.string(), v.minLength(1), v.maxLength(${100 + module})), tags: v.array(v.string()), owner: v.object({ id: v.number(), email: v.pipe(v.string(), v.email()) }) })
    ${rows
      .map((_, i) => i)
      .filter((i) => i % MODULES === module)
      .map(
        (i) => `export async function h${i}(c) {
          const filter = v.safeParse(Filter, c.req.query())
          if (!filter.success) return c.json({ error: 'bad filter for ${i}', issues: filter.issues }, 400)
          const item = c.req.header('content-type') ? v.parse(Item, await c.req.json()) : undefined
          return c.json({ route: ${i}, params: c.req.param(), filter: filter.output, item })
        }`,
      )
      .join('\n')}`
  return Object.fromEntries(
    Array.from({ length: MODULES }, (_, i) => [`handlers/m${i}.js`, moduleOf(i)]),
  )
}

/** The same handler modules under Trieway and under Hono, bundled by Wrangler with its defaults. */
export async function measureColdStartWithModules(table: Table, rounds: number): Promise<Column> {
  const { rows } = table
  const honoApp = (from: string): Files => ({
    'worker.js': `import { Hono } from '${from}'
      ${Array.from({ length: MODULES }, (_, i) => `import * as m${i} from './handlers/m${i}.js'`).join('\n')}
      const app = new Hono()
      ${rows.map(({ method, pattern }, i) => `app.on('${method}', ${JSON.stringify(honoSyntax(pattern))}, m${i % MODULES}.h${i})`).join('\n')}
      export default app`,
  })
  const apps: Record<string, Files> = {
    Trieway: {
      'routes/app.routes': toRouteFile(rows, (i) => `../handlers/m${i % MODULES}#h${i}`),
      'worker.js': `import { createApp } from 'trieway'\nimport routes from './routes/_compiled.js'\nexport default createApp(routes)`,
    },
    Hono: honoApp('hono'),
    'hono/quick': honoApp('hono/quick'),
  }
  const scripts = new Map<string, string>()
  for (const [name, files] of Object.entries(apps)) {
    const config = `name = "bench"\nmain = "worker.js"\ncompatibility_date = "${COMPATIBILITY_DATE}"`
    const root = await buildProject({ ...handlerModules(rows), ...files, 'wrangler.toml': config })
    execFileSync(
      join(REPO, 'node_modules/.bin/wrangler'),
      ['deploy', '--dry-run', '--outdir', 'dist'],
      {
        cwd: root,
        env: { ...process.env, WRANGLER_SEND_METRICS: 'false', WRANGLER_HIDE_BANNER: 'true' },
      },
    )
    scripts.set(name, readFileSync(join(root, 'dist/worker.js'), 'utf8'))
  }
  return measureScripts(scripts, table, rounds)
}
