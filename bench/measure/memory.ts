import { execFileSync } from 'node:child_process'
import type { Contender } from '../contenders.ts'
import { bundle, writeProject } from '../project.ts'
import { type Column, reasonOf } from '../results.ts'
import { samplesOf, type Table } from '../tables.ts'
import { WITHOUT_HANDLERS } from './size.ts'

const RUNS = 3

const SCRIPT = `import { readFileSync } from 'node:fs'
  const samples = await (async () => JSON.parse(readFileSync('samples.json', 'utf8')))()
  const held = async () => { for (let i = 0; i < 3; i++) { await new Promise(setImmediate); gc() } const { heapUsed, external } = process.memoryUsage(); return heapUsed + external }
  await import('./empty.js')
  const before = (await held())
  const { find } = await import('./subject.js')
  find(samples[0].method, samples[0].path)
  const loaded = (await held()) - before
  for (const { method, path } of samples) find(method, ('-' + path).slice(1))
  console.log(JSON.stringify([loaded, (await held()) - before, samples.length, typeof find]))`

/** Bytes held in Node, the router's source included: after one lookup, and after every route's. */
export async function measureMemory(
  contenders: Contender[],
  table: Table,
): Promise<[loaded: Column, used: Column]> {
  const columns: [Column, Column] = [new Map(), new Map()]
  const samples = JSON.stringify(samplesOf(table))
  for (const { name, lookup, isNodeOnly } of contenders) {
    if (!lookup || isNodeOnly) continue
    try {
      const subject = await bundle(
        lookup(table.rows),
        `export { find } from './subject.js'`,
        WITHOUT_HANDLERS,
      )
      const cwd = writeProject({
        'subject.js': subject,
        'empty.js': '',
        'samples.json': samples,
        'main.js': SCRIPT,
      })
      const runs: number[][] = Array.from({ length: RUNS }, () =>
        JSON.parse(
          execFileSync(process.execPath, ['--expose-gc', '--single-threaded', 'main.js'], {
            cwd,
            encoding: 'utf8',
            stdio: 'pipe',
          }),
        ),
      )
      for (const [i, column] of columns.entries())
        column.set(
          name,
          runs.map((bytes) => bytes[i] as number),
        )
    } catch (error) {
      for (const column of columns) column.set(name, reasonOf(error))
    }
  }
  return columns
}
