import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createProject, diagnose, routes } from '../support/project.js'
import { freePort, startServer } from '../support/server.js'

test('the compiled routes answer under @hono/node-server', async () => {
  const port = await freePort()
  const root = createProject(
    {
      'routes/index.ts': routes(`export default [
        get('/posts/{id=Int}/{name}', (c, args: object) => c.json(args)),
        get('/native', () => fetch('data:,fetched')),
        get('/private', (c) => c.text('admitted'), { access: 'private' }),
      ]`),
      'server.js': `import { serve } from '@hono/node-server'
        import { createApp } from 'trieway'
        import routes from './routes/_compiled.js'
        const app = createApp(routes, { authenticate: () => fetch('data:,sign in first') })
        serve({ fetch: app.fetch, hostname: '127.0.0.1', port: ${port} })`,
    },
    ['@hono/node-server'],
  )
  expect(await diagnose(root)).toEqual([])
  const server = startServer(root, process.execPath, [join(root, 'server.js')], port)
  await server.eventually('/posts/7/a%2Fb').toBe('{"id":7,"name":"a/b"}')
  await server.eventually('/nowhere').toBe('404 Not Found')
  // This server swaps the global Response, and fetch() still gives the native one.
  await server.eventually('/native').toBe('fetched')
  await server.eventually('/private').toBe('sign in first')
})
