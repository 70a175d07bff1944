import { expect, test } from 'vitest'
import { cli, createProject, diagnose, routes } from '../../support/project.js'

const PAGE = routes(`export default get('/', (c) => c.text('page'))\n`)

test.each([
  [`export const access = 'Private'`, /error: The access 'Private' is unknown/],
  [`export const access = true`, /error: The export access is computed/],
  [`export let access = 'private'`, /error: The export access is computed/],
  [`const level = () => 'private'\nexport const access = level()`, /error: .* is computed/],
  [`export const access = globalThis.open ? 'public' : 'private'`, /error: .* is computed/],
])('%s stops the build', async (source, message) => {
  for (const files of [
    { 'routes/index.ts': PAGE + source },
    { 'routes/index.ts': PAGE, 'routes/_middleware.ts': source },
  ])
    expect(await diagnose(createProject(files))).toEqual([expect.stringMatching(message)])
})

test.each([
  'export function access() {}',
  'export const access = { read: true }',
  'export const access = new Map()',
  `import * as v from 'valibot'\nexport const access = v.string()`,
])('%s is no statement of access', async (source) => {
  const root = createProject({ 'routes/index.ts': PAGE + source })
  expect(JSON.parse(cli(root, 'routes', '--json').stdout)[0].access).toBe('public')
})

test("routes and match say where a route's access comes from", () => {
  const root = createProject({
    'routes/a/_middleware.ts': `export const access = 'private'`,
    'routes/a/folder.ts': PAGE,
    'routes/a/module.ts': `${PAGE}export const access = 'public'`,
    'routes/a/own.ts': routes(`export default get('/', () => {}, { access: 'public' })`),
    'routes/app.ts': PAGE,
    'wrangler.toml': 'main = "worker.ts"',
    'worker.ts': `import { createApp } from 'trieway'
      import routes from './routes/_compiled.js'
      export default createApp(routes, { access: 'private', authenticate })`,
  })
  const listed = JSON.parse(cli(root, 'routes', '--json').stdout)
  expect(listed.map(({ pattern, access, accessFrom }) => [pattern, access, accessFrom])).toEqual([
    ['/a/folder', 'private', 'routes/a/_middleware.ts:1'],
    ['/a/module', 'public', 'routes/a/module.ts:3'],
    ['/a/own', 'public', undefined],
    ['/app', 'private', 'app'],
  ])
  expect(cli(root, 'match', 'GET', '/a/folder').stdout).toContain(
    'private (routes/a/_middleware.ts:1)',
  )
})

test("a catch-all beside a folder's placeholder is reported as not wrapped", async () => {
  const root = createProject({
    'routes/teams/[id]/_middleware.ts': 'export default []',
    'routes/index.ts': routes(`export default get('/teams/*', () => {})`),
  })
  expect(await diagnose(root)).toEqual([
    expect.stringMatching(/warning: .* does not wrap GET \/teams\/\*/),
  ])
})

test.each([
  ['', [expect.stringMatching(/^routes\/app.routes:1 warning: Nothing builds this file/)]],
  ['[build]\ncommand = "npx trieway build"', []],
])('a .routes file is reported unless a deployment builds it: %j', async (step, diagnostics) => {
  const root = createProject({
    'routes/app.routes': 'GET /keys => _keys',
    'routes/_keys.ts': 'export default () => {}',
    'worker.ts': '',
    'wrangler.toml': `name = "app"\nmain = "worker.ts"\n${step}`,
  })
  expect(await diagnose(root)).toEqual(diagnostics)
})

const PRIVATE = `export const access = 'private'`
const PUBLIC = `export const access = 'public'`
const accessIn = (files) =>
  Object.fromEntries(
    JSON.parse(cli(createProject(files), 'routes', '--json').stdout).map(({ pattern, access }) => [
      pattern,
      access,
    ]),
  )

test('a public folder opens only the routes that it is sure to mean', () => {
  expect(
    accessIn({
      'routes/_middleware.ts': PRIVATE,
      'routes/[[lang]]/_middleware.ts': PUBLIC,
      'routes/[[lang]]/about.ts': PAGE,
      'routes/keys.ts': PAGE,
      'routes/docs/_middleware.ts': PUBLIC,
      'routes/docs/intro.ts': PAGE,
      'routes/(staff)/_middleware.ts': PRIVATE,
      'routes/(staff)/docs/drafts.ts': PAGE,
      'routes/(staff)/lobby/_middleware.ts': PUBLIC,
      'routes/(staff)/lobby/index.ts': PAGE,
    }),
  ).toEqual({
    '/{lang?}/about': 'public',
    '/keys': 'private',
    '/docs/intro': 'public',
    '/docs/drafts': 'private',
    '/lobby': 'public',
  })
})

test.each([
  ['@[id]', ['/@{name}.json'], 'private', undefined],
  ['@[id]', ['/@{name=Int}/r'], 'private', undefined],
  ['u/[id=Int]', ['/u/:key/b'], 'private', /does not wrap/],
  ['u/[id=Int]', ['/u/{n:[0-9]+}/b'], 'private', /does not wrap/],
  ['u/[id=Int]', ['/u/{name}/b', '/u/{id=Int}/b'], 'public', undefined],
  ['u/[id=Int]', ['/u/{word:[a-z]+}', '/u/{id=Int}/b'], 'public', undefined],
  ['admin', ['/admin*'], 'private', /does not wrap/],
  ['files/vault', ['/files/*'], 'public', /guards no route/],
])('beside a private %s/, the first of %j is %s', async (name, patterns, access, warning) => {
  const files = {
    [`routes/${name}/_middleware.ts`]: PRIVATE,
    'routes/index.ts': routes(
      `export default [${patterns.map((each) => `get('${each}', () => {})`)}]`,
    ),
  }
  expect(accessIn(files)[patterns[0]]).toBe(access)
  expect(await diagnose(createProject(files))).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  )
})

test('a _middleware module whose only export is a function named access stops the build', async () => {
  const files = {
    'routes/index.ts': PAGE,
    'routes/_middleware.ts': 'export const access = (c, next) => next()',
  }
  expect(await diagnose(createProject(files))).toContainEqual(
    expect.stringMatching(/error: .*no default export/),
  )
})
