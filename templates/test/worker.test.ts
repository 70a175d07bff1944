import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { afterAll, expect, test } from 'vitest'

// "npm test" first writes the bundle that Wrangler would deploy to dist/.
const worker = new Miniflare(
  convertV4MiniflareOptions({
    modules: true,
    scriptPath: 'dist/worker.js',
    compatibilityDate: '2026-12-01',
    cf: false,
  }),
)
afterAll(() => worker.dispose())

test('greets by name', async () => {
  const response = await worker.dispatchFetch('http://localhost/hello/world')
  expect(await response.text()).toBe('Hello, world!')
})

test('answers an unknown path through handleException', async () => {
  const response = await worker.dispatchFetch('http://localhost/nowhere')
  expect(response.status).toBe(404)
  expect(await response.text()).toContain('There is no page here.')
})
