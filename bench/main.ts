import { readFileSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { drawChart, type Panel } from './chart.ts'
import { formatNumber } from './markdown.ts'
import { PACKAGES, REPO } from './project.ts'
import { type Run, SECTIONS } from './sections.ts'
import { readTable, type Table } from './tables.ts'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    quick: { type: 'boolean' },
    write: { type: 'boolean' },
  },
})
const names = values.only?.split(',') ?? Object.keys(SECTIONS)
if (names.some((name) => !Object.hasOwn(SECTIONS, name)) || (values.write && values.quick)) {
  console.error(
    `Usage: npm run bench -- [TABLE.tsv ...] [--only ${Object.keys(SECTIONS)}] [--quick | --write]`,
  )
  process.exit(1)
}

const tables = [
  join(REPO, 'bench/tables/small.tsv'),
  join(REPO, 'bench/tables/github.tsv'),
  ...positionals,
].map(readTable)
const run: Run = {
  tables,
  github: tables[1] as Table,
  effort: values.quick ? 1 : 3,
  grids: new Map(),
}

function describeSetting(): string {
  const versions = ['workerd', 'hono', ...PACKAGES].map((name) => {
    const { version } = JSON.parse(
      readFileSync(join(REPO, 'node_modules', name, 'package.json'), 'utf8'),
    )
    return `${name} ${version}`
  })
  const sizes = tables.map(
    ({ name, rows, leftOut }) =>
      `${name} ${formatNumber(rows.length)}${leftOut ? ` (${leftOut} left out)` : ''}`,
  )
  return [
    `- Machine: ${cpus().length} cores of ${cpus()[0]?.model}, ${process.platform}.`,
    `- Versions: Node ${process.versions.node}, ${versions.join(', ')}.`,
    `- Routes: ${sizes.join(', ')}.`,
  ].join('\n')
}

const report = [describeSetting()]
console.log(`${report[0]}\n`)
for (const name of names) {
  const text = (await SECTIONS[name]?.(run)) ?? ''
  console.log(`${text}\n`)
  report.push(text)
}

function writeChart(): void {
  const panels = tables.slice(1).flatMap(({ name, rows }): Panel[] => {
    const columnOf = (grid: string): Panel['column'] => run.grids.get(grid)?.get(name) ?? new Map()
    const size = `${formatNumber(rows.length)} routes`
    return [
      { title: `Cold start, ${size} (ms)`, column: columnOf('cold'), digits: 1 },
      { title: `Lookup, ${size} (ns)`, column: columnOf('workerd'), digits: 0 },
    ]
  })
  writeFileSync(join(REPO, 'docs/performance.svg'), drawChart(panels))
}

/** Replaces each of the page's sections that was measured. A section is known by its heading. */
function writeFigures(): void {
  const page = join(REPO, 'docs/performance.md')
  const figures = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s
  const sectionsIn = (text: string): string[] => text.trim().split(/\n\n(?=### )/)
  const headingOf = (section: string): string | undefined => /^### .*/.exec(section)?.[0]
  const measured = new Map(report.flatMap(sectionsIn).map((each) => [headingOf(each), each]))
  const merge = (old: string): string =>
    `${sectionsIn(old)
      .map((each) => measured.get(headingOf(each)) ?? each)
      .join('\n\n')}\n`
  writeFileSync(page, readFileSync(page, 'utf8').replace(figures, merge))
}

if (values.write) {
  writeFigures()
  if (run.grids.has('cold') && run.grids.has('workerd')) writeChart()
}
