import { gzipSync } from 'node:zlib'
import { CONTENDERS, type Contender, type Files } from '../contenders.ts'
import { bundle } from '../project.ts'
import { type Column, reasonOf } from '../results.ts'
import type { Table } from '../tables.ts'
import { WORKER_ENTRY } from './cold-start.ts'

/** Leaves the handlers' own code out, as the peers' tables hold none. */
export const WITHOUT_HANDLERS = { external: ['*/_handlers.js'] }

async function sizeOf(files: Files, entry: string): Promise<number> {
  return gzipSync(await bundle(files, entry), { level: 9 }).length
}

/** Bytes of the whole Worker, minified and gzipped. */
export async function measureBundles(contenders: Contender[], { rows }: Table): Promise<Column> {
  const column: Column = new Map()
  for (const { name, app } of contenders) {
    try {
      if (app) column.set(name, [await sizeOf(app(rows), WORKER_ENTRY)])
    } catch (error) {
      column.set(name, reasonOf(error))
    }
  }
  return column
}

/** Bytes that some of Trieway's exports add to `hono/hono-base`. */
export async function runtimeSize(names: string, from = 'trieway', more = ''): Promise<number> {
  const base = `export { HonoBase } from 'hono/hono-base'`
  const entry = `${base}\nexport ${names} from '${from}'\n${more}`
  return (await sizeOf({}, entry)) - (await sizeOf({}, base))
}

/** Bytes of `_compiled.js` for each route, where each has a handler of its own. */
export async function tableSize({ rows }: Table): Promise<number> {
  const files = CONTENDERS[0]?.lookup?.(rows) ?? {}
  const table = await bundle(
    files,
    `export { default } from './routes/_compiled.js'`,
    WITHOUT_HANDLERS,
  )
  return gzipSync(table, { level: 9 }).length / rows.length
}
