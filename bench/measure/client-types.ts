import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import type { Files } from '../contenders.ts'
import { formatNumber, formatTable } from '../markdown.ts'
import { buildProject, REPO } from '../project.ts'
import { interleave, median } from '../results.ts'

const SIZES = [100, 1000, 5000]
const ROUTES_A_MODULE = 10

const TSCONFIG = JSON.stringify({
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    types: [],
  },
})

interface Sample {
  method: string
  path: string
  /** An answer whose type no other route has. */
  body: string
}

function samplesOf(module: number): Sample[] {
  return Array.from({ length: ROUTES_A_MODULE }, (_, i) => ({
    method: i % 2 ? 'post' : 'get',
    path: `/items${i >> 1}/:id`,
    body: `{ id: c.req.param('id'), field${module}_${i}: 1 }`,
  }))
}

function modulesOf(size: number): number[] {
  return Array.from({ length: size / ROUTES_A_MODULE }, (_, i) => i)
}

/** The expected error shows that the body is typed, and has not become `any`. */
function client(from: string, type = 'Api'): string {
  return `import { hc } from 'hono/client'
    import type { Api } from '${from}'
    const response = await hc<${type}>('/').m7.items2[':id'].$get({ param: { id: '7' } })
    export const value: number = (await response.json()).field7_4
    // @ts-expect-error
    export const other = (await response.json()).field7_5`
}

function triewayApp(size: number): Files {
  const files = modulesOf(size).map((module) => [
    `routes/m${module}.ts`,
    `import { get, post } from 'trieway'
    export default [${samplesOf(module)
      .map(({ method, path, body }) => `${method}('${path}', (c) => c.json(${body}))`)
      .join(',\n')}]`,
  ])
  return Object.fromEntries(files)
}

/** Chained sub-apps under one chain of `route()` calls, as Hono's manual has it for large apps. */
function honoApp(size: number): Files {
  const modules = modulesOf(size)
  const files = modules.map((module) => [
    `m${module}.ts`,
    `import { Hono } from 'hono'
    export default new Hono()${samplesOf(module)
      .map(({ method, path, body }) => `.${method}('${path}', (c) => c.json(${body}))`)
      .join('\n')}`,
  ])
  return {
    ...Object.fromEntries(files),
    'app.ts': `import { Hono } from 'hono'
      ${modules.map((module) => `import m${module} from './m${module}.js'`).join('\n')}
      const app = new Hono()${modules.map((module) => `.route('/m${module}', m${module})`).join('\n')}
      export type Api = typeof app`,
  }
}

const APPS: Record<string, (size: number) => Files> = {
  'Trieway, no client': triewayApp,
  'Trieway, one call': (size) => ({
    ...triewayApp(size),
    'client.ts': client('./routes/_compiled.js'),
  }),
  'Trieway, one call through `Api<prefix>`': (size) => ({
    ...triewayApp(size),
    'client.ts': client('./routes/_compiled.js', `Api<'/m7'>`),
  }),
  'Chained Hono, one call': (size) => ({ ...honoApp(size), 'client.ts': client('./app.js') }),
}

/** Times `tsc` on an app with one call through `hc`, and gives the section of the report. */
export async function clientTypesSection(rounds: number): Promise<string> {
  const failures = new Map<string, string>()
  const runs = new Map<string, () => Promise<number>>()
  for (const [name, filesOf] of Object.entries(APPS)) {
    for (const size of SIZES) {
      const cwd = await buildProject({ ...filesOf(size), 'tsconfig.json': TSCONFIG })
      const key = `${name} ${size}`
      runs.set(key, async () => {
        if (failures.has(key)) return 0
        const start = performance.now()
        try {
          execFileSync(join(REPO, 'node_modules/.bin/tsc'), {
            cwd,
            encoding: 'utf8',
            timeout: 300_000,
          })
        } catch (error) {
          failures.set(key, /TS\d+/.exec((error as { stdout: string }).stdout)?.[0] ?? 'no result')
        }
        return performance.now() - start
      })
    }
  }
  const times = await interleave(runs, rounds)
  const cell = (key: string): string =>
    failures.has(key) ? `fails (${failures.get(key)})` : formatNumber(median(times.get(key)))
  return [
    '### The typed client',
    `Milliseconds that \`tsc\` takes on the whole app, in modules of ${ROUTES_A_MODULE} routes. Each route has a param and a body of its own type. Hono gets the same modules as chained sub-apps.`,
    formatTable(
      ['', ...SIZES.map((size) => `${formatNumber(size)} routes`)],
      Object.keys(APPS).map((name) => [name, ...SIZES.map((size) => cell(`${name} ${size}`))]),
    ),
  ].join('\n\n')
}
