import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createProject, diagnose, routes } from '../../support/project.js'

const SECRET = routes(`export default get('/', (c) => c.text('secret'))`)
const GUARD = `export default (c) => c.text('no', 401)`
const HOOK = `export const onRequest = (c) => c.text('no', 401)`
const check = (files) => diagnose(createProject({ 'routes/admin/keys.ts': SECRET, ...files }))

describe('a guard that nothing runs', () => {
  test.each([
    ['routes/admin/_midleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middelware.tsx', GUARD, 'routes/admin/_middleware.tsx'],
    ['routes/admin/_middle-ware.js', GUARD, 'routes/admin/_middleware.js'],
    ['routes/admin/__middleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/.middleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/+middleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/middleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middleware.auth.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_authMiddleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middleware.cjs', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middleware.ts.txt', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middleware', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_middleware/auth.ts', GUARD, 'routes/admin/_middleware/index.ts'],
    ['routes/admin/_middlewares/auth.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_lib/_middleware.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_guard.ts', GUARD, 'routes/admin/_middleware.ts'],
    ['routes/admin/_renderer.tsx', GUARD, 'routes/admin/_middleware.tsx'],
    [
      'routes/admin/+layout.server.ts',
      'export const load = () => {}',
      'routes/admin/_middleware.ts',
    ],
    [
      'routes/admin/_middlewares.ts',
      `export const access = 'private'`,
      'routes/admin/_middleware.ts',
    ],
    ['routes/admin/_plugins/auth.ts', HOOK, 'routes/admin/_middleware.ts'],
    ['routes/_plugins.ts', HOOK, 'routes/_plugins/plugins.ts'],
    ['routes/_plugin/auth.ts', HOOK, 'routes/_plugins/auth.ts'],
    ['routes/plugins/auth.ts', HOOK, 'routes/_plugins/auth.ts'],
    ['routes/_plugins/auth.cts', HOOK, 'routes/_plugins/auth.ts'],
    ['routes/_plugins/_middleware.ts', GUARD, 'routes/_middleware.ts'],
    ['_plugins/auth.ts', HOOK, 'routes/_plugins/auth.ts'],
    ['middleware.ts', 'export function middleware() {}', 'routes/_middleware.ts'],
    ['proxy.ts', 'export function proxy() {}', 'routes/_middleware.ts'],
    ['src/middleware/index.ts', HOOK, 'routes/_middleware.ts'],
    ['src/hooks.server.ts', 'export const handle = () => {}', 'routes/_middleware.ts'],
    ['server/middleware/auth.ts', GUARD, 'routes/_middleware.ts'],
    ['functions/admin/_middleware.ts', HOOK, 'routes/admin/_middleware.ts'],
  ])('in %s is a warning that says where it belongs', async (file, source, home) => {
    const found = await check({ [file]: source })
    expect(found).toEqual([expect.stringContaining(`${file}:1 warning: Nothing runs`)])
    expect(/Move it to \S*?(routes\/\S+\w)/.exec(found[0])?.[1]).toBe(home)
    expect(await check({ [home]: home.includes('_plugins') ? HOOK : GUARD })).toEqual([])
  })

  test('is not the entry of the Worker that is built', async () => {
    const config = { main: 'src/worker.ts', env: { edge: { main: 'src/middleware.ts' } } }
    const files = { 'src/middleware.ts': GUARD, 'wrangler.json': JSON.stringify(config) }
    expect((await check(files)).join()).not.toContain('Nothing runs')
  })

  test('is not seen in a linked folder that runs', async () => {
    const root = createProject({ 'routes/a.ts': SECRET, 'shared/index.ts': GUARD })
    symlinkSync(join(root, 'shared'), join(root, 'routes/_middleware'))
    expect(await diagnose(root)).toEqual([])
  })

  test('is reported although it shares an object with a route', async () => {
    const found = await check({
      'routes/_shared.ts': `export const staff = { access: 'private' }`,
      'routes/_midleware.ts': `import { staff } from './_shared.js'\n${GUARD}`,
      'routes/a.ts': routes(
        `import { staff } from './_shared.js'\nexport default get('/', () => {}, staff)`,
      ),
    })
    expect(found).toEqual([expect.stringMatching(/^routes\/_midleware.ts:1 warning: Nothing runs/)])
  })

  test('beside working middleware is to be imported there', async () => {
    const files = { 'routes/_middleware/index.ts': GUARD, 'routes/_middleware/auth.ts': GUARD }
    expect(await check(files)).toEqual([expect.stringMatching(/Import it in \S+index\.ts/)])
  })

  test.each([
    ['routes/_middleware.ts', `export { default } from './admin/_midleware.js'`],
    ['src/worker.ts', `import guard from '../routes/admin/_midleware'`],
    ['lib/deep/a.ts', `export const load = () => import('../../routes/admin/_midleware.ts')`],
    ['src/aliased.ts', `import '@routes/admin/_midleware'`],
    ['routes/a.routes', '/a => admin/_midleware'],
  ])('is a helper once %s uses it', async (file, source) => {
    const tsconfig = '{ "compilerOptions": { "paths": { "@routes/*": ["./routes/*"] } } }'
    const files = { 'routes/admin/_midleware.ts': GUARD, 'tsconfig.json': tsconfig }
    expect(await check({ ...files, [file]: source })).toEqual([])
  })

  test.each([
    `// import guard from '../routes/admin/_midleware.js'`,
    `import type guard from '../routes/admin/_midleware.js'`,
  ])('is not run by %s', async (source) => {
    expect(await check({ 'routes/admin/_midleware.ts': GUARD, 'src/a.ts': source })).toHaveLength(1)
  })

  test.each([
    { 'routes/_middleware.test.ts': GUARD, 'routes/_middleware.ts~': GUARD },
    { 'routes/_middleware/README.md': '', 'routes/_middleware/env.ts': 'export type A = 1' },
    { 'routes/middleware.ts': SECRET, 'routes/plugins/index.ts': SECRET },
    { 'routes/_plugins/_off.ts': HOOK, 'routes/_auth.ts': 'export const hash = () => {}' },
    { 'plugins/vite-svg.ts': GUARD, 'src/proxy.ts': GUARD },
    { 'middleware.ts': GUARD, 'package.json': '{ "dependencies": { "next": "16" } }' },
    {
      'routes/docs.ts': routes(`export default files('./_docs', () => {})`),
      'routes/_docs/middleware.js': GUARD,
    },
  ])('is not seen in %j', async (files) => expect(await check(files)).toEqual([]))
})

describe('an export that nothing reads', () => {
  const BESIDE = {
    'routes/a.ts': SECRET,
    'routes/_middleware.ts': GUARD,
    'routes/_plugins/p.ts': 'export const onError = () => {}',
    'routes/_C.ts': GUARD,
    'routes/B.ts': GUARD,
    'routes/_lib.ts': '',
  }
  const adding = (file, source, more = {}) =>
    check({
      ...BESIDE,
      'routes/t.routes': '/c => _C\n/b => B',
      [file]: `${BESIDE[file]}\n${source}`,
      ...more,
    })

  test.each([
    ['routes/a.ts', 'export const middleware = [() => {}]', /middleware.*use: middleware/],
    ['routes/a.ts', 'export const use = [() => {}]', /use: use/],
    ['routes/a.ts', HOOK, /onRequest.*_middleware\.ts/],
    ['routes/a.ts', `export const config = { access: 'private' }`, /config.*const access/],
    ['routes/a.ts', `export const meta = { access: 'private' }`, /meta.*const access/],
    ['routes/a.ts', `export const acess = 'private'`, /acess.*const access/],
    ['routes/a.ts', `const a = 'private'; export { a as ACCESS }`, /ACCESS.*const access/],
    ['routes/a.ts', `export const access = { roles: ['admin'] }`, /Check these in a middleware/],
    ['routes/a.ts', 'export const requiresAuth = true', /Write export const access = 'private'/],
    ['routes/a.ts', `export const access = ['admin']`, /Check these in a middleware.*option use/],
    ['routes/a.ts', 'export function access() {}', /Rename this.*option use/],
    ['routes/a.ts', `const only = () => {}; export const access = only(['admin'])`, /Rename this/],
    ['routes/_middleware.ts', `export const access = new Set(['admin'])`, /the default export/],
    ['routes/_C.ts', 'export const access = (c, next) => next()', /Rename this/],
    ['routes/a.ts', 'export const isPrivate = true', /const access/],
    ['routes/a.ts', 'export const handleException = () => {}', /_middleware\.ts/],
    ['routes/a.ts', 'export function POST() {}', /POST = post\('\/'/],
    ['routes/a.ts', 'export const onRequestDelete = () => {}', /del\('\/'/],
    ['routes/a.ts', 'export const loader = () => {}', /get\('\/'/],
    ['routes/a.ts', 'export const prerender = true', /Remove it/],
    ['routes/_middleware.ts', `export const config = { matcher: '/a' }`, /its folder/],
    ['routes/_middleware.ts', HOOK, /export default \[onRequest\]/],
    ['routes/_middleware.ts', 'export const onlyStaff = () => {}', /default \[onlyStaff\]/],
    ['routes/_middleware.ts', `export const Access = 'private'`, /const access/],
    ['routes/_middleware.ts', 'export function handleExeption() {}', /Name it handleException/],
    ['routes/_middleware.ts', 'export function onError() {}', /Name it handleException/],
    ['routes/_plugins/p.ts', 'export function onrequest() {}', /Name it onRequest/],
    ['routes/_plugins/p.ts', `export const access = 'private'`, /covers nothing/],
    ['routes/_C.ts', `export const access = 'private'`, /covers nothing/],
    ['routes/_C.ts', 'export const middleware = []', /option use/],
    ['routes/B.ts', `export const access = 'private'`, /covers nothing/],
    ['routes/_lib.ts', `export const access = 'private'`, /covers nothing/],
  ])('in %s, %s', async (file, source, message) => {
    const found = await adding(file, source)
    expect(found).toEqual([expect.stringMatching(new RegExp(`^${file}:\\d warning`))])
    expect(found[0]).toMatch(message)
  })

  test.each([
    ['routes/a.ts', `export const middleware = [], b = get('/b', () => {}, { use: middleware })`],
    ['routes/a.ts', `export const GET = () => {}, b = get('/b', 'a#GET')`],
    ['routes/a.ts', `export const POST = post('/', () => {})`],
    ['routes/a.ts', 'export const format = () => {}, access = { read: true }'],
    ['routes/_middleware.ts', `export const access = 'public', handleException = () => {}`],
    ['routes/_lib.ts', 'export const middleware = [], access = {}'],
    ['routes/_lib.ts', 'export const access = () => {}'],
    ['routes/a.ts', `export const access = () => {}, b = get('/b', () => {}, { use: access })`],
  ])('is not seen in %s, %s', async (file, source) => {
    expect(await adding(file, source)).toEqual([])
  })

  test('is a helper once something imports it by name', async () => {
    const importing = (name) =>
      adding('routes/a.ts', 'export const config = {}, other = 1', {
        'src/b.ts': `import { ${name} } from '../routes/a.js'`,
      })
    expect(await importing('config')).toEqual([])
    expect(await importing('other')).toHaveLength(1)
  })
})
