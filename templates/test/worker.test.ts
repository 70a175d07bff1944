import { afterAll, beforeAll, expect, test } from 'vitest'
import { createTestHarness } from 'wrangler'

// "npm test" builds first, so this runs the very upload in workerd, with its bindings.
const worker = createTestHarness({
  workers: [{ configPath: 'dist/worker/wrangler.json', secrets: { API_TOKEN: 'test-token' } }],
})
beforeAll(() => worker.listen())
afterAll(() => worker.close())

test('greets by name', async () => {
  const response = await worker.fetch('/hello/world')
  expect(await response.text()).toBe('Hello, world!')
})

test('refuses an unknown path, and a private one without the token', async () => {
  const signedIn = { headers: { Authorization: 'Bearer test-token' } }
  expect(await (await worker.fetch('/nowhere')).text()).toContain('There is no page here.')
  expect((await worker.fetch('/me')).status).toBe(403)
  expect(await (await worker.fetch('/me', signedIn)).text()).toBe('Signed in as admin')
})
