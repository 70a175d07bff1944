import { bundle, startWorkerd } from '../project.ts'
import { interleave, median } from '../results.ts'

export interface LongPathCost {
  pattern: string
  shape: string
  status: number
  /** Milliseconds for a whole request: the first in a new Worker, and a warm one. */
  first: number
  warm: number
}

const CASES: [pattern: string, shape: string, path: string][] = [
  ['/l/{a}-{b}-{c}/map', '15,000 hyphens', `/l/${'-'.repeat(15_000)}/map`],
  ['/l/{a}-{b}-{c}x{d}', '15,000 hyphens', `/l/${'-'.repeat(15_000)}`],
  ['/s/{a:\\d+}{b:\\d+}{c:[a-z]+}', '15,000 digits', `/s/${'1'.repeat(15_000)}`],
  ['/s/{a:\\d+}{b:\\d+}{c:[a-z]+}', '150 digits', `/s/${'1'.repeat(150)}`],
  ['/s/{a=Word}-{b=Word}-{c=Even}', '100 hyphens, valibot types', `/s/${'a-'.repeat(100)}a`],
  ['/p/{a:.+}/x/{b:.+}/y/{c:.+}', '7,000 segments', `/p/${'x/'.repeat(7000)}`],
  ['/p/{a:.+}/x/{b}/y/{c:.+}', '7,000 segments', `/p/${'x/'.repeat(7000)}a/b/y/c`],
  ['/f/*', '5,000 encoded slashes', `/f/${'%2F'.repeat(5000)}`],
  ['/f/*', '4,000 encoded segments', `/f${'/%61'.repeat(4000)}`],
  ['/q/{a:\\w+_\\w+}', '900 characters, polynomial', `/q/${'_'.repeat(899)}!`],
  ['/t/{token:[\\w-]+}', 'a 4,000-character token', `/t/${'a'.repeat(4000)}`],
]

const ENTRY = `import { createApp } from 'trieway'
  import routes from './routes/_compiled.js'
  const app = createApp(routes)
  export default {
    async fetch(request) {
      const { path, times } = await request.json()
      let status
      for (let i = 0; i < times; i++) status = (await app.request(path)).status
      return Response.json(status ?? 0)
    },
  }`

const WARM_TIMES = 50

export async function measureLongPaths(rounds: number): Promise<LongPathCost[]> {
  const costs: LongPathCost[] = []
  for (const [pattern, shape, path] of CASES) {
    const script = await bundle(
      {
        'routes/app.routes': `${pattern} => _handler`,
        'routes/_handler.js': `export default (c) => c.text('ok')`,
        'routes/_types.js': `import * as v from 'valibot'
          export const Word = v.pipe(v.string(), v.minLength(1))
          export const Even = v.pipe(v.string(), v.transform(Number), v.multipleOf(2))`,
      },
      ENTRY,
    )
    let status = 0
    const warm: number[] = []
    const inNewWorker = async (): Promise<number> => {
      const miniflare = startWorkerd(script)
      const time = async (times: number): Promise<number> => {
        const start = performance.now()
        const response = await miniflare.dispatchFetch('http://localhost/', {
          method: 'POST',
          body: JSON.stringify({ path, times }),
        })
        status = (await response.json()) as number
        return performance.now() - start
      }
      // The round trip from Node, with no request inside, is subtracted.
      const trips: number[] = []
      for (let i = 0; i < 9; i++) trips.push(await time(0))
      const first = (await time(1)) - median(trips)
      await time(WARM_TIMES)
      warm.push(((await time(WARM_TIMES)) - median(trips)) / WARM_TIMES)
      await miniflare.dispose()
      return first
    }
    const first = median((await interleave(new Map([[shape, inNewWorker]]), rounds)).get(shape))
    costs.push({ pattern, shape, status, first, warm: median(warm) })
  }
  return costs
}
