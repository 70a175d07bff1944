import { join } from 'node:path'
import { build as esbuild } from 'esbuild'
import { build } from 'trieway/compiler'
import { atEnd, createProject, REPO } from './project.js'
import { startWorkerd } from './scratch.ts'

/** The source of a Worker's entry module, with its imports. */
export const entry = (body) => `
  import { Hono } from 'hono'
  import * as trieway from 'trieway'
  import { createApp, dispatcher, matched, statusPage, url } from 'trieway'
  import routes from '../routes/_compiled.js'
  ${body}`

export const SIGNED_IN = { headers: { 'X-User': 'ada' } }
export const AUTHENTICATE = `authenticate: (c) => c.req.header('X-User')`

/** Bundles as Wrangler does: one file, with `import()` inlined but still lazy. */
export async function bundle(root, options = {}) {
  const { outputFiles, metafile } = await esbuild({
    entryPoints: [join(root, 'src/worker.ts')],
    absWorkingDir: REPO,
    alias: { hono: process.env.HONO_PACKAGE ?? 'hono' },
    bundle: true,
    format: 'esm',
    external: ['cloudflare:*'],
    jsx: 'automatic',
    jsxImportSource: 'hono/jsx',
    metafile: true,
    write: false,
    logLevel: 'silent',
    ...options,
  })
  return {
    script: outputFiles[0].text,
    inputs: Object.keys(Object.values(metafile.outputs)[0].inputs),
  }
}

/** Runs a script in workerd. */
export async function start(script, options = {}) {
  const logs = []
  const miniflare = startWorkerd(script, {
    handleStructuredLogs: ({ message }) => logs.push(message),
    ...options,
  })
  atEnd(() => miniflare.dispose().catch(() => {}))
  await miniflare.ready
  const fetch = (path, init) =>
    miniflare.dispatchFetch(`http://localhost${path}`, { redirect: 'manual', ...init })
  /** Takes `METHOD /path`, and gives `status body`. */
  const ask = async (request, init) => {
    const [method, path] = request.split(' ')
    const response = await fetch(path, { method, ...init })
    return `${response.status} ${await response.text()}`.trim()
  }
  return { miniflare, fetch, ask, logs }
}

/** Builds the files' routes for real, and serves them in workerd. */
export async function serve(files, appOptions = '', miniflareOptions = {}) {
  const root = createProject({
    'src/worker.ts': entry(`export default createApp(routes, { ${appOptions} })`),
    ...files,
  })
  await build(join(root, 'routes'))
  const { script, inputs } = await bundle(root)
  return { root, inputs, ...(await start(script, miniflareOptions)) }
}

export const sendJson = (value, headers = {}) => ({
  body: JSON.stringify(value),
  headers: { 'Content-Type': 'application/json', ...headers },
})
