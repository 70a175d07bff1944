// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are source code
import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { describe, expect, test } from 'vitest'
import { atEnd, CLI, createProject, diagnose, routes, write } from '../../support/project.js'
import { AUTHENTICATE, SIGNED_IN, serve } from '../../support/worker.js'

const SHARED = {
  'src/paths.ts': [
    `export const BASE = '/v1', VERSION = 2`,
    'export const PATHS = { user: `${BASE}/users/:id`, admin: { log: BASE + "/log" } } as const',
    `export const { admin: { log: LOG } } = PATHS`,
    `export const BOTH = ['/one', '/two'] as const, WRITES = ['PUT', 'PATCH'] as const`,
    'export enum Old { Me = "/me", Mail = `${Me}/mail` }',
    `export namespace Shop { export const root = '/shop', cart = root + '/cart' }`,
    `export const YEAR = /year\\/(\\d+)/, staff = { access: 'private' } as const`,
    `export default Object.freeze({ home: '/home' })`,
  ].join('\n'),
  'src/index.ts': `export * from './paths.js'\nexport * as all from './paths.js'\nexport { default as pages } from './paths.js'`,
}
const IMPORTS = `import { all, BASE, BOTH, LOG, Old, PATHS, pages, Shop, staff, VERSION, WRITES, YEAR } from '../src/index.js'
  import * as paths from '../src/paths.js'
  const h = (c) => c.text('ok')`

test('the table and the loaded module agree on every kind of constant', async () => {
  const cases = [
    ['PATHS.user', '/v1/users/7'],
    ['LOG', '/v1/log'],
    [`PATHS['admin'].log + '/a'`, '/v1/log/a'],
    ['BASE + Old.Mail', '/v1/me/mail'],
    ['`/v${VERSION + 1}`', '/v3'],
    ['String.raw`${paths.BASE}/{n:\\d+}`', '/v1/12'],
    ['all.Shop.cart', '/shop/cart'],
    ['{ [Old.Me]: Shop.root }[Old.Me]', '/shop'],
    ['pages.home', '/home'],
    [`[BASE, 'joined'].join('/')`, '/v1/joined'],
    [`BOTH[1].concat('/b')`, '/two/b'],
    ['YEAR', '/year/2026'],
  ]
  const rows = cases.map(([pattern]) => `get(${pattern}, h, { ...staff })`)
  const { ask } = await serve(
    { ...SHARED, 'routes/index.ts': routes(`${IMPORTS}\nexport default [${rows}]`) },
    AUTHENTICATE,
  )
  for (const [, path] of cases) {
    expect(await ask(`GET ${path}`), path).toMatch(/^403/)
    expect(await ask(`GET ${path}`, SIGNED_IN), path).toBe('200 ok')
  }
})

test('one declaration can have several patterns', async () => {
  const { ask } = await serve({
    ...SHARED,
    'routes/index.ts': routes(`${IMPORTS}
      export const z = on(WRITES, [...BOTH, '/n/{n=Int}', YEAR], (c, args) => c.json(args))
      export const a = [get(['/a', '/b'], (c) => c.text('first')), get('/c', (c) => c.text('second'))]`),
  })
  const asked = ['PUT /one', 'PATCH /two', 'PUT /n/1', 'PUT /year/9', 'GET /a', 'GET /b', 'GET /c']
  expect(await Promise.all(asked.map((line) => ask(line)))).toEqual(
    ['{}', '{}', '{"n":1}', '["9"]', 'first', 'first', 'second'].map((body) => `200 ${body}`),
  )
})

describe('an object that is shared', () => {
  const withUse = (use, value = `{ access: 'public' }`) =>
    diagnose(
      createProject({
        'src/options.ts': `export const inner = ${value}\nexport const all = { inner }`,
        'src/index.ts': `export * from './options.js'`,
        'src/other.ts': `import { all, inner } from './index.js'; import * as ns from './options.js'\n${use}`,
        'routes/_h.ts': 'export default () => {}',
        'routes/index.ts': routes(
          `import { all } from '../src/index.js'\nexport default get('/', '_h', all.inner)`,
        ),
      }),
    )

  test.each([
    `inner.access = 'private'`,
    `;(inner as any)['access'] ||= 'private'`,
    `all.inner = { access: 'private' }`,
    `ns.all.inner.access = 'private'`,
    `delete all[key].access`,
    `Object.assign(inner, more)`,
    `Reflect.set(all.inner, 'access', 'private')`,
    `lock(inner)`,
    `lock({ ...all })`,
    `const alias = inner; alias.access = 'private'`,
    `const { inner: alias } = all; alias.access = 'private'`,
    `function f() { const list = [inner]; list[0].access = 'private' }`,
    `for (const each of Object.values(all)) each.access = 'private'`,
    `;[inner].forEach(lock)`,
    `;({ a: inner.access } = more)`,
    `export const get = () => inner`,
    `const later = await import('./options.js'); later.inner.access = 'private'`,
    `import('./options.js').then(lock)`,
  ])('is refused after %s', async (use) => {
    expect(await withUse(use)).toEqual([
      expect.stringMatching(/^src\/other.ts:2 error: .* may be changed here/),
    ])
  })

  test.each([
    `lock(inner.access, { ...inner }, Object.keys(all))`,
    `const { access } = inner; console.log(all, JSON.stringify(inner), access)`,
    `function f(inner) { inner.access = 'private' }`,
    `type Name = keyof typeof all; export { inner }; if ('inner' in all) ns.inner.access.trim()`,
  ])('is read after %s', async (use) => expect(await withUse(use)).toEqual([]))

  test('is refused if a method could change it, and read if it is frozen', async () => {
    expect(await withUse('', `{ access: 'public', use() { this.access = 'private' } }`)).toEqual([
      expect.stringMatching(/^src\/options.ts:1 error: .* may be changed here/),
    ])
    expect(await withUse('lock(inner)', `Object.freeze({ access: 'public' })`)).toEqual([])
  })
})

test.each([
  [`export let value = { access: 'private' }`, /could hide access/],
  [`export const value = { access: process.env.A }`, /access process.env.A is computed/],
  [`export const value = { get access() { return 'private' } }`, /is computed/],
  [`export const value = { __proto__: { access: 'private' } }`, /could hide access/],
  [`export const value = { acess: 'private' }`, /no option acess\. Write access/],
  [`export const { value = {} } = {}`, /could hide access/],
  [`export const value = { ...other }, other = { ...value }`, /could hide access/],
  [`export const value = { access: a }, a = b + b, b = a + a`, /is computed/],
  [`export { value } from './value.js'`, /could hide access/],
  [`export { value } from 'a-package'`, /could hide access/],
])('imported options are refused in %s', async (source, message) => {
  const root = createProject({
    'src/value.ts': source,
    'routes/index.ts': routes(
      `import { value } from '../src/value.js'\nexport default get('/', () => {}, value)`,
    ),
  })
  expect(await diagnose(root)).toEqual([expect.stringMatching(message)])
  await expect(build(join(root, 'routes'))).rejects.toMatchObject({
    dependencies: expect.arrayContaining([join(root, 'src/value.ts')]),
  })
})

test('a dropped backslash is reported in the file that holds it', async () => {
  const found = await diagnose(
    createProject({
      'src/id.ts': String.raw`export const ID = '{id:\d+}'`,
      'routes/index.ts': routes(
        `import { ID } from '../src/id.js'\nexport default get('/' + ID, () => {})`,
      ),
    }),
  )
  expect(found).toEqual([expect.stringMatching(/^src\/id.ts:1 error: JavaScript drops/)])
})

test('a change to a file that a constant comes from rebuilds the table', async () => {
  const root = createProject({
    ...SHARED,
    'src/policy.ts': `export const access = 'public'`,
    'routes/index.ts': routes(
      `${IMPORTS}\nexport default get(BASE, h)\nexport { access } from '../src/policy.js'`,
    ),
  })
  const watcher = spawn(process.execPath, [CLI, 'build', '--watch'], { cwd: root })
  atEnd(() => watcher.kill())
  // The file is saved again on each try, since the watcher may not have reached it yet.
  const afterSaving = (files, output) =>
    expect.poll(
      () => {
        write(root, files)
        return readFileSync(join(root, 'routes', output), 'utf8')
      },
      { timeout: 20_000, interval: 300 },
    )
  await afterSaving({}, '_compiled.d.ts').toContain(`'/v1'`)
  await afterSaving({ 'src/paths.ts': `export const BASE = '/v2'` }, '_compiled.d.ts').toContain(
    `'/v2'`,
  )
  await afterSaving(
    { 'src/policy.ts': `export const access = 'private'` },
    '_compiled.js',
  ).toContain('"private"')
})
