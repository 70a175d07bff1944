// What `defer` saves an app with heavy packages at a cold start, and what it costs once warm.
import { formatAgainst, formatNumber, formatTable, type Grid } from '../markdown.ts'
import { appWith, FEATURES, type Feature, WITHOUT_PACKAGE } from '../packages-app.ts'
import { type Upload, uploadFromInit, uploadFromWrangler } from '../project.ts'
import { median } from '../results.ts'
import { type Code, ladenWith, timeColdStarts } from './isolates.ts'
import { timeWarmRequests } from './warm.ts'

const DEFERRED = 'With `defer`'
const EAGER = 'Without `defer`'
const WRANGLER = 'Bundled by Wrangler alone'
const FLOOR = 'The floor: the app without the packages that the request does not use'
const LADEN_FLOOR = 'The floor, with the same files unused in its upload'

function build(features: Feature[], defer: boolean): Upload {
  return uploadFromInit({
    ...appWith(features),
    'vite.config.ts': `import { cloudflare } from '@cloudflare/vite-plugin'
      import { trieway } from 'trieway/vite'
      export default {
        plugins: [trieway({ defer: ${defer} }), cloudflare({ viteEnvironment: { name: 'worker' } })],
        build: { minify: true },
        environments: { worker: { resolve: { mainFields: ['browser', 'module', 'main'] } } },
      }`,
  })
}

async function coldStarts(deferred: Upload, eager: Upload, rounds: number): Promise<string> {
  const bundled = uploadFromWrangler(appWith(FEATURES), { minify: true })
  const grid: Grid = new Map()
  for (const feature of FEATURES) {
    const floor = build([...new Set([WITHOUT_PACKAGE, feature])], false)
    const uploads: [string, Code][] = [
      [DEFERRED, deferred],
      [EAGER, eager],
      [WRANGLER, bundled],
      [FLOOR, floor],
      [LADEN_FLOOR, ladenWith(floor, deferred)],
    ]
    const exchanges = [feature.exchange]
    const subjects = new Map(uploads.map(([name, code]) => [name, { code, exchanges }]))
    grid.set(feature.title, await timeColdStarts(subjects, rounds))
  }
  const heading = 'Cold start of a Hono app with real packages, above an empty Worker (ms)'
  return `### ${heading}\n\n${formatAgainst(grid, 1, FLOOR)}`
}

async function warmRequests(deferred: Upload, eager: Upload, sittings: number): Promise<string> {
  const uploads = new Map([
    [DEFERRED, deferred],
    [EAGER, eager],
  ])
  const rows: string[][] = []
  for (const { title, exchange } of FEATURES) {
    const column = await timeWarmRequests(uploads, exchange, sittings)
    const [after, before] = [median(column.get(DEFERRED)), median(column.get(EAGER))]
    const times = [after, before].map((time) => formatNumber(time, 2))
    rows.push([title, ...times, `${formatNumber(before / after, 2)}x`])
  }
  const table = formatTable(['The request', DEFERRED, EAGER, 'Times as fast'], rows)
  return `### Warm request to the app with real packages, in workerd (µs)\n\n${table}`
}

export async function packagesSection({ effort }: { effort: number }): Promise<string> {
  const [deferred, eager] = [build(FEATURES, true), build(FEATURES, false)]
  const cold = await coldStarts(deferred, eager, 10 * effort)
  return `${cold}\n\n${await warmRequests(deferred, eager, effort)}`
}
