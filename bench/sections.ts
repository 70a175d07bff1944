import { CONTENDERS } from './contenders.ts'
import { formatGrid, formatNumber, formatTable, type Grid } from './markdown.ts'
import { measureBuilds, measureTypeCheck } from './measure/build.ts'
import { clientTypesSection } from './measure/client-types.ts'
import { measureColdStart } from './measure/cold-start.ts'
import { lazySection } from './measure/lazy.ts'
import { measureLongPaths } from './measure/long-paths.ts'
import { measureMemory } from './measure/memory.ts'
import { packagesSection } from './measure/packages.ts'
import { pipelineSection } from './measure/pipeline.ts'
import { measureBundles, runtimeSize, tableSize } from './measure/size.ts'
import { measureSpeed, type Runtime } from './measure/speed.ts'
import { modulesSection } from './modules-section.ts'
import type { Job } from './probe.ts'
import { type Column, median } from './results.ts'
import { mixedTable, type Table, typedTable } from './tables.ts'

export interface Run {
  tables: Table[]
  github: Table
  /** 1 for a quick look, 3 for figures to quote. */
  effort: number
  /** What the chart is drawn from. */
  grids: Map<string, Grid>
}

async function gridOf(tables: Table[], measure: (table: Table) => Promise<Column>): Promise<Grid> {
  const grid: Grid = new Map()
  for (const table of tables) grid.set(table.name, await measure(table))
  return grid
}

function speedOf(run: Run, tables: Table[], job: Job, runtime: Runtime): Promise<Grid> {
  return gridOf(tables, (table) => measureSpeed(CONTENDERS, table, job, runtime, run.effort))
}

async function lookups(run: Run, runtime: Runtime): Promise<string> {
  const tables = [...run.tables, typedTable(run.github), mixedTable(run.github)]
  const grid = await speedOf(run, tables, 'lookup', runtime)
  run.grids.set(runtime, grid)
  return `### Lookup in ${runtime === 'node' ? 'Node' : runtime} (ns)\n\n${formatGrid(grid, 1, 0)}`
}

/** Each section measures one thing, and returns it as Markdown. */
export const SECTIONS: Record<string, (run: Run) => Promise<string>> = {
  packages: packagesSection,

  modules: modulesSection,

  lazy: lazySection,

  pipeline: ({ tables, effort }) => pipelineSection(tables[0] as Table, 2 * effort + 1),

  async cold(run) {
    const rounds = 20 * run.effort
    const grid = await gridOf(run.tables, (table) => measureColdStart(CONTENDERS, table, rounds))
    run.grids.set('cold', grid)
    return `### Cold start in workerd, above an empty Worker (ms)\n\n${formatGrid(grid, 1, 1)}`
  },

  lookup: (run) => lookups(run, 'workerd'),

  node: (run) => lookups(run, 'node'),

  async request(run) {
    const grid = await speedOf(run, run.tables, 'request', 'workerd')
    grid.set(
      'github, 404',
      await measureSpeed(CONTENDERS, run.github, 'miss', 'workerd', run.effort),
    )
    return `### Whole warm request in workerd (µs)\n\n${formatGrid(grid, 1000, 1)}`
  },

  async size({ tables, github }) {
    const bundles = await gridOf(tables, (table) => measureBundles(CONTENDERS, table))
    const parts: [string, number][] = [
      ['`createApp` and `get`', await runtimeSize('{ createApp, get }')],
      [
        'The same, with schemas, folder middleware and constraints',
        await runtimeSize('{ createApp, get }', 'trieway', `export * from 'trieway/runtime'`),
      ],
      ['`dispatcher` and `get`', await runtimeSize('{ dispatcher, get }')],
      ['`lazy` alone', await runtimeSize('{ lazy }')],
      ['Every export of `trieway`', await runtimeSize('*')],
      ['`Router` alone', await runtimeSize('*', 'trieway/router')],
    ]
    return [
      '### Size, minified and gzipped (KiB)',
      formatGrid(bundles, 1024, 1),
      formatTable(
        ['Imported', 'Above `hono/hono-base`'],
        parts.map(([name, bytes]) => [name, formatNumber(bytes / 1024, 1)]),
      ),
      `The github table takes ${formatNumber(await tableSize(github), 1)} bytes a route, with a handler name for each.`,
    ].join('\n\n')
  },

  async memory({ tables }) {
    const grid: Grid = new Map()
    for (const table of tables.slice(1)) {
      const [loaded, used] = await measureMemory(CONTENDERS, table)
      grid.set(`${table.name}, loaded`, loaded).set(`${table.name}, all routes used`, used)
    }
    return `### Memory held in Node (MiB)\n\n${formatGrid(grid, 2 ** 20, 2)}`
  },

  async build({ github, effort }) {
    const builds = await measureBuilds(github.rows, effort)
    const checks = await measureTypeCheck(github.rows, effort)
    return [
      '### Build and type check',
      formatTable(
        ['`trieway build`', 'Time (ms)', 'Peak memory (MiB)'],
        builds.map(({ name, milliseconds, megabytes }) => [
          name,
          formatNumber(milliseconds),
          formatNumber(megabytes),
        ]),
      ),
      formatTable(
        ['Inline handlers, each with a `url()`', '`tsc` (ms)'],
        [...checks].map(([count, times]) => [count, formatNumber(median(times))]),
      ),
    ].join('\n\n')
  },

  client: ({ effort }) => clientTypesSection(effort),

  async long({ effort }) {
    const rows = (await measureLongPaths(2 * effort + 1)).map(
      ({ pattern, shape, status, first, warm }) => [
        `\`${pattern}\``,
        shape,
        `${status}`,
        formatNumber(first, 1),
        formatNumber(warm, 2),
      ],
    )
    return `### Hostile paths in workerd (ms)\n\n${formatTable(['Pattern', 'Path', 'Status', 'First request', 'Warm'], rows)}`
  },
}
