// Times uploads in fresh isolates of one workerd, which a Worker Loader binding makes.
import { setTimeout as sleep } from 'node:timers/promises'
import { COMPATIBILITY_DATE, startWorkerd, type Upload } from '../project.ts'
import { type Column, interleave, reasonOf } from '../results.ts'

export const EMPTY_WORKER = 'Empty Worker'

export type Code = Pick<Upload, 'main' | 'modules' | 'compatibilityDate' | 'compatibilityFlags'>

export interface Exchange {
  method: string
  path: string
  headers?: Record<string, string>
  /** JSON. */
  body?: string
  /** Texts that the answer must hold. */
  expected: string[]
}

export interface Subject {
  code: Code
  exchanges: Exchange[]
}

/** Holds the uploads. It loads one into the isolate of the given id, or else into a fresh one. */
const LOADER = `const uploads = new Map()
  export default {
    async fetch(request, env) {
      const { name, upload, id = null, method, path, body, headers = {} } = await request.json()
      if (upload) return new Response(String(uploads.set(name, upload).size))
      const worker = env.LOADER.get(id, () => uploads.get(name))
      try {
        if (body) headers['Content-Type'] = 'application/json'
        const response = await worker.getEntrypoint().fetch('https://example.com' + path, { method, body, headers })
        return new Response(await response.text(), response)
      } catch (error) {
        return new Response(String(error), { status: 500 })
      }
    },
  }`

export function codeOf(script: string): Code {
  return {
    main: 'worker.js',
    modules: new Map([['worker.js', Buffer.from(script)]]),
    compatibilityDate: COMPATIBILITY_DATE,
    compatibilityFlags: [],
  }
}

/** Adds another upload's files, unused, to show what workerd itself takes to receive them. */
export function ladenWith(code: Code, other: Code): Code {
  const unused = [...other.modules].map(([name, bytes]) => [`unused/${name}`, bytes] as const)
  return { ...code, modules: new Map([...code.modules, ...unused]) }
}

/**
 * Milliseconds from nothing to the first response, above the empty Worker of the same round.
 * Each round takes a subject's next exchange.
 */
export async function timeColdStarts(
  subjects: Map<string, Subject>,
  rounds: number,
): Promise<Column> {
  const empty: Subject = {
    code: codeOf(`export default { fetch: () => new Response('') }`),
    exchanges: [{ method: 'GET', path: '/', expected: [] }],
  }
  const column = await timeSubjects(
    new Map([...subjects, [EMPTY_WORKER, subjects.get(EMPTY_WORKER) ?? empty]]),
    rounds,
    (time, exchanges, turn) => time(exchanges[turn % exchanges.length] as Exchange),
  )
  const floor = column.get(EMPTY_WORKER) as number[]
  for (const [name, values] of column) {
    if (name === EMPTY_WORKER || !Array.isArray(values)) continue
    column.set(
      name,
      values.map((value, i) => value - (floor[i] as number)),
    )
  }
  return column
}

/**
 * In an isolate that has answered a subject's first exchange, the milliseconds by which each of
 * the others takes longer the first time than the second, on average.
 */
export function timeFirstUses(subjects: Map<string, Subject>, rounds: number): Promise<Column> {
  return timeSubjects(subjects, rounds, async (time, [first, ...others]) => {
    const id = crypto.randomUUID()
    for (let i = 0; i < 3; i++) await time(first as Exchange, id)
    let extra = 0
    for (const each of others) extra += (await time(each, id)) - (await time(each, id))
    return extra / others.length
  })
}

type Timer = (exchange: Exchange, isolate?: string) => Promise<number>

async function timeSubjects(
  subjects: Map<string, Subject>,
  rounds: number,
  measure: (time: Timer, exchanges: Exchange[], turn: number) => Promise<number>,
): Promise<Column> {
  const miniflare = startWorkerd(LOADER, { workerLoaders: { LOADER: {} } })
  const send = async (message: object): Promise<string> => {
    const response = await miniflare.dispatchFetch('http://localhost/', {
      method: 'POST',
      body: JSON.stringify(message),
    })
    const body = await response.text()
    if (!response.ok) throw new Error(body)
    return body
  }
  const failed: Column = new Map()
  const runs = new Map<string, () => Promise<number>>()
  try {
    for (const [name, { code, exchanges }] of subjects) {
      const time: Timer = async ({ expected, ...request }, id) => {
        const start = performance.now()
        const body = await send({ name, id, ...request })
        const elapsed = performance.now() - start
        if (!expected.every((text) => body.includes(text))) throw new Error('wrong answer')
        return elapsed
      }
      let turn = 0
      const run = async (): Promise<number> => {
        const result = await measure(time, exchanges, turn++)
        // The isolate is torn down after its response, which must not count against the next one.
        await sleep(5 + Math.max(0, result) / 2)
        await send({ name: '', upload: {} })
        return result
      }
      try {
        await send({ name, upload: workerCodeOf(code) })
        await run()
        runs.set(name, run)
      } catch (error) {
        failed.set(name, reasonOf(error))
      }
    }
    return new Map([...(await interleave(runs, rounds)), ...failed])
  } finally {
    await miniflare.dispose()
  }
}

function workerCodeOf({ main, modules, compatibilityDate, compatibilityFlags }: Code): object {
  const texts = Object.fromEntries([...modules].map(([name, bytes]) => [name, `${bytes}`]))
  return { mainModule: main, modules: texts, compatibilityDate, compatibilityFlags }
}
