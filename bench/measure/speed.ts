import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Contender, Files } from '../contenders.ts'
import type { Command, Job } from '../probe.ts'
import { bundle, REPO, startWorkerd, writeProject } from '../project.ts'
import { type Column, interleave, reasonOf } from '../results.ts'
import { samplesOf, type Table } from '../tables.ts'

export type Runtime = 'workerd' | 'node'

interface Isolate {
  send(command: Command): Promise<number>
  stop(): Promise<unknown>
}

const ROUND_MS = 60
const ROUNDS = 15

const PROBE = `import * as subject from './subject.js'
  import { createProbe } from ${JSON.stringify(join(REPO, 'bench/probe.ts'))}
  const probe = createProbe(subject)
  const reply = (command) => probe(command).catch((error) => 'failed: ' + error.constructor.name + ' ' + error)`

function expectNumber(reply: unknown): number {
  if (typeof reply !== 'number') throw new Error(`${reply}`)
  return reply
}

const STARTERS: Record<Runtime, (files: Files) => Promise<Isolate>> = {
  async workerd(files) {
    const entry = `${PROBE}\nexport default { fetch: async (request) => Response.json(await reply(await request.json())) }`
    const miniflare = startWorkerd(await bundle(files, entry))
    return {
      async send(command) {
        const response = await miniflare.dispatchFetch('http://localhost/', {
          method: 'POST',
          body: JSON.stringify(command),
        })
        return expectNumber(await response.json())
      },
      stop: () => miniflare.dispose().catch(() => {}),
    }
  },

  async node(files) {
    const entry = `${PROBE}\nconst { parentPort } = require('node:worker_threads')
      parentPort.on('message', async (json) => parentPort.postMessage(await reply(JSON.parse(json))))`
    const root = writeProject({
      'probe.cjs': await bundle(files, entry, { platform: 'node', format: 'cjs' }),
    })
    const worker = new Worker(join(root, 'probe.cjs'))
    return {
      async send(command) {
        worker.postMessage(JSON.stringify(command))
        return expectNumber((await once(worker, 'message'))[0])
      },
      stop: () => worker.terminate(),
    }
  },
}

/**
 * Nanoseconds for one lookup or one whole request, for each contender that answers rightly. One
 * isolate can be compiled more luckily than the next, so several sittings are pooled.
 */
export async function measureSpeed(
  contenders: Contender[],
  table: Table,
  job: Job,
  runtime: Runtime,
  sittings: number,
  rounds = ROUNDS,
): Promise<Column> {
  const pooled: Column = new Map()
  for (let i = 0; i < sittings; i++) {
    const left = contenders.filter(({ name }) => typeof pooled.get(name) !== 'string')
    for (const [name, outcome] of await sit(left, table, job, runtime, rounds)) {
      pooled.set(
        name,
        typeof outcome === 'string'
          ? outcome
          : [...((pooled.get(name) ?? []) as number[]), ...outcome],
      )
    }
  }
  return pooled
}

async function sit(
  contenders: Contender[],
  table: Table,
  job: Job,
  runtime: Runtime,
  rounds: number,
): Promise<Column> {
  const samples = samplesOf(table).filter(
    ({ index }) => job === 'lookup' || index < 0 === (job === 'miss'),
  )
  const column: Column = new Map()
  const isolates: Isolate[] = []
  const runs = new Map<string, () => Promise<number>>()
  try {
    for (const { name, lookup, app, isNodeOnly } of contenders) {
      const filesFor = job === 'lookup' ? lookup : app
      if (!filesFor || (isNodeOnly && runtime !== 'node')) continue
      try {
        const isolate = await STARTERS[runtime](filesFor(table.rows))
        isolates.push(isolate)
        await isolate.send({ job, samples })
        runs.set(name, () => isolate.send({ job, milliseconds: ROUND_MS }))
      } catch (error) {
        column.set(name, reasonOf(error))
      }
    }
    // Warming up and a busy neighbour only ever add time, and a neighbour can nearly double it for
    // seconds on end. The best round is the one that says most about the code.
    for (const [name, times] of await interleave(runs, rounds))
      column.set(name, [Math.min(...times)])
    return column
  } finally {
    for (const isolate of isolates) await isolate.stop()
  }
}
