import { expect, test } from 'vitest'
import { createProject } from '../../support/project.js'
import { bundle, SIGNED_IN, sendJson, start } from '../../support/worker.js'

test('a Router runs in workerd on Hono alone, and is served by createApp and dispatcher', async () => {
  const root = createProject({
    'src/worker.ts': `
      import { Hono } from 'hono'
      import { createApp, dispatcher, matched, url } from 'trieway'
      import { Router } from 'trieway/router'
      import * as v from 'valibot'
      const router = new Router()
      router.add({ pattern: '/users/{id=Int}', method: 'GET', target: (c, { id }) => c.json([id, url(c, '/users/{id=Int}', { id })]) })
      router.add({ parts: ['group', ':group', '*'], constraints: { group: v.picklist(['a']) }, target: (c, args) => c.json([args, matched(c).pattern]) })
      router.add({ pattern: /old\\/(\\d+)/, access: 'private', json: v.number(), target: (c, args) => c.json([args, c.req.valid('json')]) })
      router.add({ pattern: '/grow', target: (c) => c.json(router.addUnlessExists({ pattern: '/new', target: (c) => c.text('new') })) })
      const options = { authenticate: (c) => c.req.header('X-User') }
      export default new Hono().use(dispatcher(router, { ...options, basePath: '/d' })).route('/', createApp(router, options))`,
  })
  const { script, inputs } = await bundle(root)
  expect(
    inputs.filter(
      (file) => /compiler|cli/.test(file) || /node_modules\/(?!hono\d*\/|valibot\/)/.test(file),
    ),
  ).toEqual([])

  const { ask } = await start(script)
  expect(await ask('GET /users/7')).toBe('200 [7,"/users/7"]')
  expect(await ask('GET /d/users/7')).toBe('200 [7,"/d/users/7"]')
  expect(await ask('GET /group/a/b/c')).toBe(
    '200 [{"group":"a","REST":"b/c"},"/group/{group}/{REST:.*}"]',
  )
  expect(await ask('POST /old/1', sendJson(2))).toBe('403 403 Forbidden')
  expect(await ask('POST /old/1', sendJson(2, SIGNED_IN.headers))).toBe('200 [["1"],2]')
  expect([await ask('GET /new'), await ask('GET /grow'), await ask('GET /new')]).toEqual([
    '404 404 Not Found',
    '200 true',
    '200 new',
  ])
})
