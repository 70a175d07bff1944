import { validate } from '@readme/openapi-parser'
import { hc } from 'hono/client'
import { beforeAll, expect, test } from 'vitest'
import type { Api } from '../routes/_compiled.js'
import { cli, tool, write } from '../support/project.js'
import { buildUpload } from '../support/upload.ts'
import { copyWeblog, startWeblog } from '../support/weblog.js'

const SAME_ORIGIN = { 'Sec-Fetch-Site': 'same-origin' }

let root
let weblog
const clientWith = (headers) =>
  hc<Api>('/', { headers, fetch: (path, init) => weblog.fetch(path, init) }).api

beforeAll(async () => {
  root = copyWeblog()
  weblog = await startWeblog(buildUpload(root), { ADMIN_PASSWORD: 'right' })
})

test('the typed client creates, reads, updates and deletes', async () => {
  const body = new URLSearchParams({ password: 'right' })
  const signedIn = await weblog.fetch('/sign-in', { method: 'POST', body, headers: SAME_ORIGIN })
  const { posts } = clientWith({
    ...SAME_ORIGIN,
    Cookie: signedIn.headers.get('Set-Cookie').split(';')[0],
  })

  const made = await posts.$post({ json: { title: 'Quince', body: 'one' } })
  expect(made.status).toBe(201)
  const param = { slug: (await made.json()).slug }
  await posts[':slug'].$put({ param, json: { title: 'Quince', body: 'two' } })
  expect(await (await posts[':slug'].$get({ param })).json()).toMatchObject({ body: 'two' })
  expect((await (await posts.$get({ query: { q: 'quince' } })).json()).posts).toHaveLength(1)
  expect((await posts.$post({ json: { title: '', body: '' } })).status).toBe(400)
  expect((await clientWith(SAME_ORIGIN).posts[':slug'].$delete({ param })).status).toBe(403)
  expect((await posts[':slug'].$delete({ param })).status).toBe(204)
  expect((await posts[':slug'].$get({ param })).status).toBe(404)
})

test('a call that the API would refuse is a type error', () => {
  write(root, {
    'routes/_client.ts': `import { hc } from 'hono/client'
      import type { Api } from './_compiled.js'
      const { posts } = hc<Api>('/').api
      const found = await posts[':slug'].$get({ param: { slug: 'a' } })
      export const title: string = found.status === 200 ? (await found.json()).title : await found.text()
      // @ts-expect-error a draft needs its body
      posts.$post({ json: { title } })`,
  })
  expect(tool(root, 'tsc', '-p', 'routes', '--lib', 'es2023').output).toBe('')
})

test('the Worker serves a valid document, which is the one that the command prints', async () => {
  const served = await (await clientWith({})['openapi.json'].$get()).json()
  expect(await validate(structuredClone(served))).toMatchObject({ valid: true })
  expect(served.paths['/api/posts'].post).toMatchObject({
    security: [{ session: [] }],
    requestBody: { content: { 'application/json': { schema: { required: ['title', 'body'] } } } },
  })
  const { stdout, stderr } = cli(root, 'openapi', '--config', 'routes/api/_openapi.ts')
  expect(stderr).toBe('')
  expect(stdout).toBe(`${JSON.stringify(served, null, 2)}\n`)
})
