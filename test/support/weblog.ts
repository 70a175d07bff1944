import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createProject, REPO } from './project.js'
import { buildUpload, INSTALLED, workerdOptionsOf } from './upload.ts'
import { start } from './worker.js'

/** A copy, so that tests which run side by side leave each other and the checkout alone. */
export function copyWeblog() {
  const root = createProject({}, INSTALLED)
  for (const name of [
    'routes',
    'src/worker.ts',
    'tsconfig.json',
    'vite.config.ts',
    'wrangler.toml',
  ])
    cpSync(join(REPO, name), join(root, name), { recursive: true })
  return root
}

/** The very modules that `wrangler deploy` would upload. */
export function bundleWeblog() {
  return buildUpload(copyWeblog())
}

/** Serves the weblog on a new database, with its migrations and samples applied. */
export async function startWeblog(upload, bindings) {
  const weblog = await start('', { ...workerdOptionsOf(upload), d1Databases: ['DB'], bindings })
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
