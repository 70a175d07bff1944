// Times one request to a whole upload from inside its isolate, finely enough to show a few percent.
import { join } from 'node:path'
import { workerdOptionsOf } from '../../test/support/upload.ts'
import { startWorkerd, type Upload } from '../project.ts'
import { type Column, interleave } from '../results.ts'
import type { Exchange } from './isolates.ts'

const ROUNDS = 30
const ROUND_MILLISECONDS = 40

/** The clock counts whole milliseconds, so a round starts and ends just as it ticks. */
const probeOf = (main: string, exchange: Exchange): string => `import app from './${main}'
  const { path, expected, ...init } = ${JSON.stringify(exchange)}
  export default {
    async fetch() {
      const send = () => app.fetch(new Request('https://example.com' + path, init))
      const answer = await (await send()).text()
      if (!expected.every((text) => answer.includes(text))) throw new Error('wrong answer')
      const start = performance.now() + 1
      while (performance.now() < start) await send()
      let count = 0
      for (; performance.now() < start + ${ROUND_MILLISECONDS}; count++) await send()
      return Response.json(((performance.now() - start) * 1000) / Math.max(count, 1))
    },
  }`

/** Microseconds for the request to each upload: the best round of each sitting's isolate. */
export async function timeWarmRequests(
  uploads: Map<string, Upload>,
  exchange: Exchange,
  sittings: number,
): Promise<Column> {
  const best = new Map<string, number[]>()
  for (let i = 0; i < sittings; i++) {
    await using workers = new AsyncDisposableStack()
    const runs = new Map<string, () => Promise<number>>()
    for (const [name, upload] of uploads) {
      const options = workerdOptionsOf(upload)
      const contents = probeOf(upload.main, exchange)
      const probe = { type: 'ESModule', path: join(upload.folder, 'probe.js'), contents }
      const worker = startWorkerd('', {
        ...options,
        modules: [probe, ...(options.modules as object[])],
      })
      workers.defer(() => worker.dispose())
      runs.set(name, async () => {
        const response = await worker.dispatchFetch('http://localhost/')
        if (!response.ok) throw new Error(`${name}: ${await response.text()}`)
        return Number(await response.text())
      })
    }
    for (const [name, times] of await interleave(runs, ROUNDS))
      best.set(name, [...(best.get(name) ?? []), Math.min(...times)])
  }
  return best
}
