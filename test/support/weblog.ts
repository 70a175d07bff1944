import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { emptyFolder, REPO, tool } from './project.js'
import { start } from './worker.js'

/** The very bundle that `wrangler deploy` would upload. */
export function bundleWeblog() {
  const outdir = emptyFolder()
  const { status, output } = tool(REPO, 'wrangler', 'deploy', '--dry-run', '--outdir', outdir)
  expect(status, output).toBe(0)
  return readFileSync(join(outdir, 'worker.js'), 'utf8')
}

/** Serves the weblog on a new database, with its migrations and samples applied. */
export async function startWeblog(script, bindings) {
  const weblog = await start(script, { d1Databases: ['DB'], bindings })
  const db = await weblog.miniflare.getD1Database('DB')
  const runFile = async (name) => {
    const statements = readFileSync(join(REPO, 'routes/_model', name), 'utf8').split(/;\n/)
    for (const sql of statements.filter((each) => each.trim())) await db.prepare(sql).run()
  }
  for (const name of readdirSync(join(REPO, 'routes/_model/migrations')).sort())
    await runFile(`migrations/${name}`)
  await runFile('samples.sql')
  return { ...weblog, db, runFile }
}
