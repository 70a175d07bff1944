import { generateKeyPairSync, sign } from 'node:crypto'
import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { createProject } from '../../../support/project.js'
import { bundle, start } from '../../../support/worker.js'
import { SHIPPED } from './shipped.ts'

const TABLES = ['bare', 'folder', 'route']
const RUNNER = JSON.stringify(join(import.meta.dirname, 'runner.ts'))

/** The files of one set-up in one routes folder. */
function filesOf({ name, folder, routes }, table) {
  const head = `import { parts } from '../../src/parts.ts'
    const { use, handler } = parts(${JSON.stringify(name)})`
  const options = table === 'route' ? ', { use }' : ''
  const declared = routes.map(
    ([methods, path]) => `on(${JSON.stringify(methods)}, '${path}', handler${options})`,
  )
  return [
    [
      `${table}/${folder}/index.ts`,
      `import { on } from 'trieway'\n${head}\nexport default [${declared}]`,
    ],
    ...(table === 'folder'
      ? [[`${table}/${folder}/_middleware.ts`, `${head}\nexport default use`]]
      : []),
  ]
}

const PARTS = `
  import { HTTPException } from 'hono/http-exception'
  import { jsx } from 'hono/jsx'
  import { z } from 'zod'
  import { partsOf } from ${RUNNER}
  ${SHIPPED.map(({ specifier, names }) => `import { ${names} } from '${specifier}'`).join('\n')}
  export const hono = { ${SHIPPED.flatMap(({ names }) => names)} }
  export const extra = { HTTPException, jsx, z }
  export const parts = (name) => partsOf(hono, name, extra)`

const WORKER = `
  import { Hono } from 'hono'
  import { createApp, dispatcher, inspectable } from 'trieway'
  import { createRunner } from ${RUNNER}
  import { extra, hono } from './parts.ts'
  ${TABLES.map((table) => `import ${table} from '../${table}/_compiled.js'`).join('\n')}
  const tables = { ${TABLES} }
  export default createRunner(hono, extra, { Hono, createApp, dispatcher, inspectable, tables })`

/** Stands for every server that the Worker fetches from, so that nothing leaves the process. */
function createMock() {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })
  const key = { ...publicKey.export({ format: 'jwk' }), kid: 'one', alg: 'RS256' }
  const signed = [{ alg: 'RS256', typ: 'JWT', kid: 'one' }, { sub: 'ada' }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.')
  const token = `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`
  return async (request) => {
    const { pathname } = new URL(request.url)
    if (pathname === '/keys') return Response.json({ keys: [key] })
    if (pathname === '/token') return new Response(token)
    return new Response(`mock ${request.method} ${pathname} ${await request.text()}`, {
      headers: { Date: 'Thu, 01 Jan 2026 00:00:00 GMT' },
    })
  }
}

/** Builds the set-ups into one Worker. Returns a function that gives the answers of one. */
export async function serveSetUps(setUps, bundleOptions = {}) {
  const files = setUps.flatMap((setUp) => TABLES.flatMap((table) => filesOf(setUp, table)))
  const root = createProject(
    { 'src/parts.ts': PARTS, 'src/worker.ts': WORKER, ...Object.fromEntries(files) },
    ['zod', '@hono/zod-validator'],
  )
  for (const table of TABLES) await build(join(root, table))
  const { script } = await bundle(root, { external: ['cloudflare:*', 'node:*'], ...bundleOptions })
  const worker = await start(script, {
    compatibilityFlags: ['nodejs_als'],
    bindings: { REGION: 'north' },
    outboundService: createMock(),
  })
  return async ({ name }) => {
    const response = await worker.fetch(`/?name=${encodeURIComponent(name)}`)
    if (!response.ok) throw new Error(await response.text())
    return response.json()
  }
}
