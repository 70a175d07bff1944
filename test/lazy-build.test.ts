import { expect, test } from 'vitest'
import { TSCONFIG, tool } from './support/project.js'
import { initProject } from './support/upload.ts'

const WRANGLER = `name = "app"
main = "src/worker.ts"
compatibility_date = "2026-11-01"
compatibility_flags = ["new_module_registry", "nodejs_compat"]`

const project = (files) => initProject({ 'wrangler.toml': WRANGLER, ...files }, { samples: false })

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
