import { beforeAll, describe, expect, test } from 'vitest'
import { TSCONFIG, tool, write } from './support/project.js'
import { buildUpload, initProject, workerdOptionsOf } from './support/upload.ts'
import { start } from './support/worker.js'

const WRANGLER = `name = "app"
main = "src/worker.ts"
compatibility_date = "2026-11-01"
compatibility_flags = ["new_module_registry", "nodejs_compat"]`

/** A sub-app with the one route `/<name>`, which notes when it loads. */
const subApp = (name, before = '', after = '') => `import { Hono } from 'hono'
  ${before}
  console.log('loaded ${name}')
  const app = new Hono().get('/${name}', (c) => c.text('${name} ' + process.env.NODE_ENV + Date.now()))
  ${after}
  export default app`

const entry = (body, before = '') => `import { Hono } from 'hono'
  import { lazy } from 'trieway'
  ${before}
  const app = new Hono()
  ${body}
  export default app`

const mounts = (names) =>
  names.map((name) => `app.route('/', lazy(() => import('./${name}.js')))`).join('\n')

async function deploy(root, bindings = {}) {
  const upload = buildUpload(root)
  const worker = await start('', { ...workerdOptionsOf(upload), bindings })
  /** The status, and the sub-apps that loaded for the request. */
  const visit = async (path) => {
    const { status } = await worker.fetch(path)
    await worker.fetch('/flush')
    await expect.poll(() => worker.logs.at(-1)).toBe('flushed')
    const loaded = worker.logs.splice(0).filter((line) => line.startsWith('loaded '))
    return [status, ...loaded.map((line) => line.slice('loaded '.length))].join(' ')
  }
  return { visit, warnings: upload.output.match(/^.*warning: .*\n.*/gm) ?? [] }
}

const FLUSH = `app.get('/flush', (c) => (console.log('flushed'), c.text('')))`
const project = (files) => initProject({ 'wrangler.toml': WRANGLER, ...files }, { samples: false })

describe('sub-apps whose routes are certain', () => {
  let root, worker
  beforeAll(async () => {
    root = project({
      'src/plain.ts': subApp('plain'),
      'src/looped.ts': subApp(
        'looped',
        '',
        `for (const n of [1, 2]) app.get("/it's/" + n, (c) => c.text(''))`,
      ),
      'src/guard.ts': subApp(
        'guard',
        '',
        `app.use('/late/secret', async (c) => c.text('stop', 401))`,
      ),
      'src/factory.ts': `${subApp('factory')}\nexport const make = (base: string) => new Hono().basePath(base).route('/', app)`,
      'src/deep/outer.ts': subApp(
        'outer',
        `import * as trieway from 'trieway'`,
        `app.route('/in', trieway.lazy(() => import('./inner.js')))`,
      ),
      'src/deep/inner.ts': subApp('inner'),
      'src/worker.ts': entry(`${FLUSH}
        ${mounts(['plain', 'looped', 'guard', 'deep/outer'])}
        app.route('/', lazy(async (): Promise<Hono> => (await import('./factory.js')).make('/made'),))
        app.get('/late/:word', (c) => c.text('sibling'))`),
    })
    worker = await deploy(root)
  })

  test('load only when a route or middleware fits', async () => {
    expect(worker.warnings).toEqual([])
    expect(await worker.visit('/nothing')).toBe('404')
    expect(await worker.visit('/late/open')).toBe('200')
    expect(await worker.visit('/late/secret')).toBe('401 guard')
    expect(await worker.visit("/it's/3")).toBe('404')
    expect(await worker.visit("/it's/2")).toBe('200 looped')
    expect(await worker.visit('/made/factory')).toBe('200 factory')
    expect(await worker.visit('/in/nothing')).toBe('404 outer')
    expect(await worker.visit('/in/inner')).toBe('200 inner')
  })

  test('get a new list with each build', async () => {
    write(root, {
      'src/plain.ts': subApp(
        'plain',
        '',
        `app.use('/late/open', async (c) => c.text('stop', 401))`,
      ),
    })
    expect(await (await deploy(root)).visit('/late/open')).toBe('401 plain')
  })
})

describe('sub-apps whose routes are in doubt', () => {
  const DOUBTS = {
    binding: [
      `import { env } from 'cloudflare:workers'`,
      `if (env.LOCKED) app.use('/late', async (c) => c.text('stop', 401))`,
      'reads env.LOCKED',
    ],
    first: [`import { stage } from './config.js'`, 'console.debug(stage)', 'reads env.STAGE'],
    second: [`import { stage } from './config.js'`, 'console.debug(stage)', 'reads env.STAGE'],
    node: ['console.debug(process.env.NODE_ENV)', '', 'reads process.env.NODE_ENV'],
    aliased: ['const p = process; console.debug(p.env.STAGE)', '', 'reads process.env.STAGE'],
    imported: [
      `import { env } from 'node:process'`,
      'console.debug(env.STAGE)',
      'reads the env of node:process',
    ],
    meta: ['console.debug(import.meta.env.MODE)', '', 'reads import.meta.env.MODE'],
    clock: ['console.debug(new Date())', '', 'calls new Date()'],
    dice: ['console.debug(Math.random())', '', 'calls Math.random()'],
    later: [
      '',
      `void (async () => { for (let i = 0; i < 50; i++) await 0; app.get('/more', (c) => c.text('')) })()`,
      'gets routes after it has loaded',
    ],
  }
  let worker
  beforeAll(async () => {
    const files = Object.entries(DOUBTS).map(([name, [before, after]]) => [
      `src/${name}.ts`,
      subApp(name, before, after),
    ])
    const root = project({
      ...Object.fromEntries(files),
      'src/config.ts': `import { env } from 'cloudflare:workers'\nexport const stage = env.STAGE`,
      'src/broken.ts': `throw new Error('no database')`,
      'src/none.ts': `export default 7`,
      'src/sure.ts': subApp('sure'),
      'src/worker.ts': entry(`${FLUSH}
        ${mounts([...Object.keys(DOUBTS), 'sure'])}
        app.route('/broken', lazy(() => import('./broken.js')))
        app.route('/none', lazy(() => import('./none.js')))
        const loader = () => import('./sure.js')
        app.route('/far', lazy(loader))
        app.get('/late', (c) => c.text('sibling'))`),
    })
    worker = await deploy(root, { LOCKED: 'yes' })
  })

  test('each get a warning with the place and the reason', () => {
    const reasons = [
      ...Object.values(DOUBTS).map(([, , reason]) => reason),
      'throws while it loads (Error: no database)',
      'is no Hono app',
      'Write its loader in the call',
    ]
    expect(worker.warnings).toEqual(reasons.map((reason) => expect.stringContaining(reason)))
    expect(worker.warnings[0]).toMatch(/^src\/worker\.ts:6:24: warning: .* every path under \/,/)
  })

  test('keep a guard that the build never saw', async () => {
    expect(await worker.visit('/late')).toBe('401 binding')
    expect(await worker.visit('/nothing')).toBe(`404 ${Object.keys(DOUBTS).slice(1).join(' ')}`)
  })
})

test('an entry that reads env puts in doubt the sub-apps that share a module with it', async () => {
  const root = project({
    'src/settings.ts': `export const settings = { locked: false }`,
    'src/shares.ts': subApp(
      'shares',
      `import { settings } from './settings.js'`,
      `if (settings.locked) app.use(async (c) => c.text('stop', 401))`,
    ),
    'src/apart.ts': subApp('apart'),
    'src/worker.ts': entry(
      `${FLUSH}\n${mounts(['apart', 'shares'])}`,
      `import { env } from 'cloudflare:workers'
      import { settings } from './settings.js'
      settings.locked = !!env.LOCKED`,
    ),
  })
  const { visit, warnings } = await deploy(root, { LOCKED: 'yes' })
  expect(warnings).toEqual([
    expect.stringContaining(
      'src/worker.ts reads env.LOCKED while it loads, and shares src/settings.ts',
    ),
  ])
  expect(await visit('/nothing')).toBe('401 shares')
})

test('the client keeps its types', () => {
  const root = project({
    'src/posts.ts': `import { Hono } from 'hono'
      export default new Hono<{ Variables: { a: 1 } }>().basePath('/v1').get('/:id', (c) => c.json({ id: c.req.param('id') }))`,
    'src/none.ts': 'export default 7',
    'src/worker.ts': `import { Hono } from 'hono'
      import { hc } from 'hono/client'
      import { lazy } from 'trieway'
      const app = new Hono()
        .route('/a', lazy(() => import('./posts.js')))
        .route('/b', lazy(async () => (await import('./posts.js')).default))
      const client = hc<typeof app>('/')
      export const id: string = (await (await client.a.v1[':id'].$get({ param: { id: '1' } })).json()).id
      // @ts-expect-error
      export const wrong: number = (await (await client.b.v1[':id'].$get({ param: { id: '1' } })).json()).id
      // @ts-expect-error
      client.a.v2
      // @ts-expect-error
      lazy(() => import('./none.js'))`,
    'tsconfig.json': TSCONFIG,
  })
  expect(tool(root, 'tsc').output).toBe('')
})
