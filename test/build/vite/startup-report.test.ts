import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, REPO, run, write } from '../../support/project.js'

const VITE = join(REPO, 'node_modules/vite')
const PACKAGES = ['@cloudflare/vite-plugin', 'wrangler', '@hono/zod-openapi']

const wrangler = (name, main, flags = ['new_module_registry']) =>
  JSON.stringify({ name, main, compatibility_date: '2026-11-01', compatibility_flags: flags })

const viteConfig = (options = '', cloudflare = '', rest = '') => `
  import { cloudflare } from '@cloudflare/vite-plugin'
  import { trieway } from 'trieway/vite'
  export default { plugins: [trieway(${options}), cloudflare(${cloudflare})], build: { minify: true, ${rest} } }`

const project = (files) =>
  createProject(
    {
      'wrangler.json': wrangler('shop', 'src/worker.ts'),
      'vite.config.js': viteConfig(),
      ...files,
    },
    PACKAGES,
  )

const build = (root) =>
  run(root, process.execPath, [join(VITE, 'bin/vite.js'), 'build'], { NODE_ENV: undefined })

const warningsIn = ({ stderr }) => stderr.match(/^.*: warning: .*\n.*/gm) ?? []

const installed = (name, source) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: 'index.js' }),
  [`node_modules/${name}/index.js`]: source,
})

const text = (kiB) => JSON.stringify('x'.repeat(kiB * 1024))

const subApp = (name, more = '') => `import { Hono } from 'hono'
  export const ${name} = new Hono().get('/', (c) => c.text('${name}'))\n${more}`

const host = (imports, mounts) => `import { Hono } from 'hono'
import { lazy } from 'trieway'
${imports}
const app = new Hono()
${mounts}
export default app`

const mount = (name, from) =>
  `app.route('/${name}', lazy(() => import('${from}').then((m) => m.${name})))`

describe('the summary', () => {
  const FILES = {
    ...installed('atlas', `const maps = ${text(200)}\nexports.find = (n) => maps.slice(n)`),
    ...installed('printer', `const fonts = ${text(300)}\nexport const print = (n) => fonts[n]`),
    'src/places.ts': `import { find } from 'atlas'\nexport const near = (n) => find(n)`,
    'src/terms.txt': 'y'.repeat(40 * 1024),
    'src/bills.ts': subApp(
      'bills',
      `import { print } from 'printer'\nbills.get('/:n', (c) => c.text(print(c.req.param('n'))))`,
    ),
    'src/cart.ts': subApp('cart'),
    'lib/app.js': `import { lazy } from 'trieway'
export const mountCart = (app) => app.route('/', lazy(() => import('../src/cart').then((m) => m.cart)))`,
    'lib/app.js.map': JSON.stringify({ version: 3, sources: ['source.ts'], mappings: ';AAwBA' }),
    'lib/source.ts': '',
    'src/worker.ts': host(
      `import { near } from './places'\nimport terms from './terms.txt'; import { mountCart } from '../lib/app.js'`,
      `app.get('/near/:n', (c) => c.text(near(c.req.param('n')) + terms))
      const root = lazy(() => import('./bills').then((m) => m.bills))
      app.route('/', root)
      app.route('/', lazy(() => import('./cart').then((m) => m.cart), { paths: ['/'] }))
      mountCart(app)
      if (globalThis.process?.versions?.node) throw new Error('The build ran the project.')`,
    ),
    'src/mailer.ts': `export default { fetch: () => new Response('sent') }`,
    'mailer.json': wrangler('mailer', 'src/mailer.ts'),
    'index.html': '<p>A client</p>',
  }
  const AUXILIARY = `{ auxiliaryWorkers: [{ configPath: 'mailer.json' }] }`
  let root
  let result
  let sizes
  const kiB = (files) => Math.ceil(files.reduce((sum, [, size]) => sum + size, 0) / 1024)
  beforeAll(() => {
    const config = viteConfig('{ startupBudgetKiB: 400 }', AUXILIARY)
    root = project({ ...FILES, 'vite.config.js': config })
    result = build(root)
    expect(result.status, result.output).toBe(0)
    sizes = readdirSync(join(root, 'dist/shop'), { recursive: true })
      .filter((name) => /\.(js|txt)$/.test(name))
      .map((name) => [name, statSync(join(root, 'dist/shop', name)).size])
  })

  test('each Worker is reported once, and the client is not', () => {
    const names = result.output.match(/(?<=^Start-up of the Worker )\w+/gm)
    expect(names.sort()).toEqual(['mailer', 'shop'])
    expect(warningsIn(result)).toEqual([])
  })

  test('the total is that of the written files that start-up needs', () => {
    const atStart = sizes.filter(([name]) => !/bills|cart/.test(name))
    expect(result.stdout).toContain(
      `shop compiles ${kiB(atStart)} KiB of an upload of ${kiB(sizes)} KiB. That is within`,
    )
  })

  test('the heaviest parts come with their imports, from the entry file on', () => {
    expect(result.stdout).toMatch(
      /^ +\d{3} KiB {2}atlas +src\/worker.ts > src\/places.ts > atlas$/m,
    )
    expect(result.stdout).toMatch(/ 40 KiB {2}src\/terms.txt +src\/worker.ts > src\/terms.txt$/m)
    expect(result.stdout).not.toContain('printer')
  })

  test('it suggests defer, and paths for a lazy() on / that has none, where it was written', () => {
    expect(result.stdout.match(/defer: true/g)).toHaveLength(1)
    expect(result.stdout).toContain('At lib/source.ts:25 and src/worker.ts:7, say which paths')
  })

  test('what defer puts off does not count, and a chain does not show its modules', () => {
    write(root, {
      'vite.config.js': viteConfig('{ defer: true }'),
      'src/places.ts': `import { find } from 'atlas'\nimport { print } from 'printer'
        const first = print(Date.now())\nexport const near = (n) => first + find(n)`,
    })
    const { stdout } = build(root)
    expect(stdout).toMatch(/compiles 3\d\d KiB of an upload of 5\d\d KiB/)
    expect(stdout).toMatch(/ printer +src\/worker.ts > src\/places.ts > printer$/m)
    expect(stdout).not.toMatch(/KiB {2}atlas|defer: true/)
  })

  test('on the old module registry every file counts, and a budget stops the build', () => {
    const old = project({
      ...FILES,
      'wrangler.json': wrangler('shop', 'src/worker.ts', []),
      'vite.config.js': viteConfig('{ startupBudgetKiB: 400 }'),
    })
    const { status, stderr } = build(old)
    expect(status).toBe(1)
    expect(stderr).toContain(
      `compiles ${kiB(sizes)} KiB, which is the whole upload, since it has the old module registry. That is over the startupBudgetKiB of 400.`,
    )
    expect(stderr).toMatch(/printer +src\/worker.ts > src\/bills.ts > printer/)
    expect(stderr.match(/That is over/g)).toHaveLength(1)
    expect(stderr).not.toMatch(/^\s+at |PLUGIN_ERROR/m)
    expect(existsSync(join(old, 'dist/shop/index.js'))).toBe(false)
  })

  test('a budget that cannot be checked stops the build', () => {
    const config = `import { trieway } from 'trieway/vite'
      export default { plugins: [trieway({ startupBudgetKiB: 400 })] }`
    const { status, stderr } = build(project({ 'index.html': '', 'vite.config.js': config }))
    expect(status).toBe(1)
    expect(stderr).toContain('startupBudgetKiB cannot be checked')
    expect(stderr).not.toMatch(/^\s+at /m)
  })
})

describe('a lazy sub-app that start-up loads', () => {
  const library = (name, index, manifest = {}) => ({
    [`${name}/package.json`]: JSON.stringify({ name, type: 'module', ...manifest }),
    [`${name}/index.js`]: `${index}\nexport * from './apps.js'`,
    [`${name}/apps.js`]: [1, 2].map((n) => `export { ${name}${n} } from './${n}.js'`).join('\n'),
    [`${name}/version.js`]: `export const version = () => '${name} ' + Date.now()`,
    [`${name}/1.js`]: subApp(`${name}1`),
    [`${name}/2.js`]: subApp(`${name}2`),
  })
  const HANDS_ON = `export { version } from './version.js'`
  const DECLARES = 'export const version = () => Date.now()'
  const PURE = { sideEffects: false }
  const LIBRARIES = ['plain', 'whole', 'shaken', 'mixed']
  let root
  let result
  const about = (word) => warningsIn(result).filter((warning) => warning.includes(word))
  beforeAll(() => {
    root = project({
      ...library('plain', HANDS_ON),
      ...library('whole', DECLARES),
      ...library('shaken', HANDS_ON, PURE),
      ...library('mixed', DECLARES, PURE),
      'src/pets.ts': subApp(
        'pets',
        `import { toys } from './toys'\npets.route('/toys', toys)\nexport const count = () => Date.now()`,
      ),
      'src/toys.ts': subApp('toys'),
      'src/stats.ts': `// Totals\nimport { count } from './pets'\nexport const stats = () => count()`,
      'src/jobs.ts': subApp('jobs'),
      'src/typed.ts': subApp('typed'),
      'src/clock.ts': 'export const now = () => Date.now()',
      'src/worker.ts': host(
        `import './jobs'
        import type { typed } from './typed'
        import { stats } from './stats'
        import { now } from './clock'
        ${LIBRARIES.map((name) => `import { version as ${name} } from '../${name}/index.js'`).join('\n')}`,
        [
          `app.get('/', (c) => c.json([stats(), now(), ${LIBRARIES.map((name) => `${name}()`)}]))`,
          `app.get('/now', async (c) => c.json((await import('./clock')).now()))`,
          ...['pets', 'toys', 'typed'].map((name) => mount(name, `./${name}`)),
          `const loadJobs = async () => (await import('./jobs')).jobs`,
          `app.route('/jobs', lazy(loadJobs))`,
          `const table = { '/1': () => import('../plain/1.js').then((m) => m.plain1),
            '/2': () => import('../plain/2.js').then(({ plain2 }) => plain2) }
          for (const [path, load] of Object.entries(table)) app.route(path, lazy(load))`,
          ...[1, 2].flatMap((n) => [
            mount(`shaken${n}`, `../shaken/${n}.js`),
            mount(`whole${n}`, '../whole/index.js'),
            mount(`mixed${n}`, '../mixed/index.js'),
          ]),
        ].join('\n'),
      ),
    })
    result = build(root)
    expect(result.status, result.output).toBe(0)
  })

  test('a barrel is one warning, which names the package.json and the import of the barrel', () => {
    const [warning, ...others] = about('plain/1.js')
    expect(others).toEqual([])
    expect(warning).toMatch(/^plain\/index.js:2:1: warning: .* 2 lazy sub-apps/)
    expect(warning).toContain('Set "sideEffects": false in plain/package.json')
    expect(warning).toContain('Or have src/worker.ts:7 take')
  })

  test('a loader that goes through a barrel at start-up is told the own module', () => {
    expect(about('/whole1')).toEqual([
      expect.stringMatching(/whole\/package.json.*Also have .*such as whole\/1.js at src\/worker/),
    ])
    expect(about('/mixed1')).toEqual([expect.stringMatching(/\n {2}Have .*such as mixed\/1.js/)])
  })

  test('a name that start-up uses is the cause, also for a sub-app that the first one imports', () => {
    expect(about('/toys')).toEqual([
      expect.stringMatching(/^src\/stats.ts:2:1: .*\(\/pets and \/toys\).*\n.*uses count from it/),
    ])
  })

  test('an import without names is to be removed', () => {
    expect(about('/jobs')).toEqual([expect.stringMatching(/^src\/worker.ts:3:1: .*\n {2}Remove/)])
  })

  test('nothing is said of what tree-shaking or TypeScript has left out', () => {
    expect([...about('shaken'), ...about('typed')]).toEqual([])
    expect(warningsIn(result)).toHaveLength(5)
  })

  test("Vite's own notice remains only for an import() that is no loader", () => {
    expect(result.output.match(/\S+(?= is dynamically imported)/g)).toEqual([
      expect.stringContaining('clock.ts'),
    ])
  })

  test('output options that inline every sub-app are one warning', () => {
    const options = 'rollupOptions: { output: { inlineDynamicImports: true } }'
    write(root, {
      'vite.config.js': viteConfig('', '', options),
      'src/worker.ts': host('', `${mount('jobs', './jobs')}\n${mount('toys', './toys')}`),
    })
    expect(warningsIn(build(root))).toEqual([
      expect.stringContaining('The bundler put 2 lazy sub-apps (/jobs and /toys)'),
    ])
  })
})

test('a document of OpenAPIHono that lacks lazy sub-apps is reported once', () => {
  const IMPORTS = `import { OpenAPIHono } from '@hono/zod-openapi'\nimport { lazy } from 'trieway'`
  const INFO = `{ openapi: '3.1.0', info: { title: 'Shop', version: '1' } }`
  const documented = (name) => `${IMPORTS}\nexport const ${name} = new OpenAPIHono()`
  const root = project({
    'src/books.ts': documented('books'),
    'src/films.ts': documented('films'),
    'src/maps.ts': documented('maps'),
    'src/own.ts': `${documented('own')}\nown.doc('/doc', ${INFO})`,
    'src/plain.ts': subApp('plain'),
    'src/describe.ts': `export function describe(app) {\n  app.doc31('/doc', ${INFO})\n}`,
    'src/lacking.ts': `${IMPORTS}\nimport { describe } from './describe'
      export const app = new OpenAPIHono()
      ${['books', 'films', 'plain'].map((name) => mount(name, `./${name}`)).join('\n')}
      describe(app)`,
    'src/complete.ts': `${IMPORTS}
      export const app = new OpenAPIHono()
      ${mount('maps', './maps')}
      app.get('/doc', async (c) => {
        const whole = new OpenAPIHono().route('/', app).route('/maps', (await import('./maps')).maps)
        return c.json(whole.getOpenAPI31Document(${INFO}))
      })`,
    'src/worker.ts': host(
      `import { app as lacking } from './lacking'\nimport { app as complete } from './complete'`,
      `app.route('/a', lacking).route('/b', complete)\n${mount('own', './own')}`,
    ),
  })
  expect(warningsIn(build(root))).toEqual([
    expect.stringMatching(/^src\/describe.ts:2:7: .* mounts at \/books and \/films, since/),
  ])
})
