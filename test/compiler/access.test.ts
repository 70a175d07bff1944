import { expect, test } from 'vitest'
import { cli, createProject, diagnose, routes } from '../support/project.js'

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
