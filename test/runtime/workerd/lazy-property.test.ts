import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, expect, test } from 'vitest'
import { createProject, REPO, routes } from '../../support/project.js'
import { bundle, start } from '../../support/worker.js'

const APPS = 100 * Number(process.env.PROPERTY_SCALE ?? 1)

let worker
beforeAll(async () => {
  const root = createProject({
    'routes/index.ts': routes(`export default [
      get('/c/7', (c) => c.text('compiled')),
      post('/b/:id', (c, { id }) => c.text('compiled ' + id)),
      put('/a/b', (c) => c.text('compiled')),
    ]`),
    'routes/b/_middleware.ts': `export default (c, next) => (c.env.seen.push('folder b'), next())`,
    'routes/c/_middleware.ts': `export const access = 'private'`,
    'src/worker.ts': `import { trial } from ${JSON.stringify(join(REPO, 'test/support/lazy-trial.js'))}
      import routes from '../routes/_compiled.js'
      console.error = () => {}
      export default { fetch: async (request) => Response.json(await trial(routes, ...(await request.json()))) }`,
  })
  await build(join(root, 'routes'))
  worker = await start((await bundle(root)).script)
})

test.each([
  'default',
  'quick',
  'tiny',
  // In Hono 4.8 this router skips guards, and lazy() refuses it.
  ...(process.env.HONO_PACKAGE === 'hono48' ? [] : ['RegExpRouter']),
  'TrieRouter',
  'strict: false',
  'getPath',
  'dispatcher',
  'createApp',
  'private createApp',
  'createApp with basePath()',
])('random sub-apps answer alike, lazy or eager, in the host %s', async (host) => {
  const body = JSON.stringify([host, APPS])
  const { difference = {}, handled } = await (
    await worker.fetch('/', { method: 'POST', body })
  ).json()
  const { actual, expected, ...where } = difference
  expect(actual, JSON.stringify(where)).toEqual(expected)
  expect(handled).toBeGreaterThan(APPS)
})
