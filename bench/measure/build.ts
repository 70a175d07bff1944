import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import type { Files } from '../contenders.ts'
import { buildProject, REPO, writeProject } from '../project.ts'
import { interleave, median } from '../results.ts'
import { type Row, toRouteFile } from '../tables.ts'

export interface BuildCost {
  name: string
  /** The whole command, with Node's start. */
  milliseconds: number
  megabytes: number
}

// On Linux, maxRSS includes the parent's size at the fork, and VmHWM does not.
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`import { existsSync, readFileSync } from 'node:fs'
  const status = '/proc/self/status'
  process.on('exit', () => console.log(existsSync(status)
    ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, 'utf8'))[1]
    : process.resourceUsage().maxRSS))`)}`

function tenTimes(rows: Row[]): Row[] {
  return Array.from({ length: 10 }, (_, i) =>
    rows.map((row) => ({ ...row, pattern: `/v${i}${row.pattern}` })),
  ).flat()
}

function routeFile(rows: Row[]): Files {
  return {
    'routes/app.routes': toRouteFile(rows, () => '_handler'),
    'routes/_handler.js': 'export default () => {}',
  }
}

/** Modules of inline, typed handlers that read their args and make a link. */
function modules(rows: Row[], count: number): Files {
  const declare = (i: number, { method, pattern }: Row): string =>
    `on('${method}', '${pattern}', (c, args) => c.json([Object.keys(args), url(c, '/m${i}${pattern.replace(/^\/$/, '')}', args)]))`
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `routes/m${i}.ts`,
      `import { on, url } from 'trieway'
      export default [${rows
        .filter((_, row) => row % count === i)
        .map((row) => declare(i, row))
        .join(',\n')}]`,
    ]),
  )
}

/** Pairs of builds, the second ten times the first. */
export async function measureBuilds(rows: Row[], rounds: number): Promise<BuildCost[]> {
  const count = (total: number): string => total.toLocaleString('en')
  const projects: [string, Files][] = [
    [`${count(rows.length)} routes in one file`, routeFile(rows)],
    [`${count(rows.length * 10)} routes in one file`, routeFile(tenTimes(rows))],
    [`${count(rows.length)} routes in 100 modules`, modules(rows, 100)],
    [`${count(rows.length * 10)} routes in 1,000 modules`, modules(tenTimes(rows), 1000)],
  ]
  const peaks = new Map<string, number>()
  const runs = projects.map(([name, files]): [string, () => Promise<number>] => [
    name,
    async () => {
      const cwd = writeProject(files)
      const start = performance.now()
      const args = ['--import', REPORT_PEAK, join(REPO, 'dist/cli/main.js'), 'build']
      const output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })
      peaks.set(name, Number(output.trim().split('\n').at(-1)) / 1024)
      return performance.now() - start
    },
  ])
  const times = await interleave(new Map(runs), rounds)
  return [...times].map(([name, values]) => ({
    name,
    milliseconds: median(values),
    megabytes: peaks.get(name) as number,
  }))
}

/** Milliseconds that `tsc` takes on growing shares of a table, by the number of routes. */
export async function measureTypeCheck(
  rows: Row[],
  rounds: number,
): Promise<Map<string, number[]>> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    types: [],
  }
  const runs = new Map<string, () => Promise<number>>()
  for (const times of [0.25, 1, 4]) {
    const share = tenTimes(rows).slice(0, Math.round(rows.length * times))
    const files = modules(share, Math.round(100 * times))
    const cwd = await buildProject({
      ...files,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    })
    runs.set(share.length.toLocaleString('en'), async () => {
      const start = performance.now()
      execFileSync(join(REPO, 'node_modules/.bin/tsc'), { cwd })
      return performance.now() - start
    })
  }
  return interleave(runs, rounds)
}
