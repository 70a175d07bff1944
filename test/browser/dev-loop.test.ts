import { join } from 'node:path'
import { expect, test } from 'vitest'
import { REPO, routes, write } from '../support/project.js'
import { freePort, startServer } from '../support/server.js'
import { initProject } from '../support/upload.ts'
import { launchBrowser } from './launch.js'

const home = (jsx) => ({
  'routes/page.tsx': routes(`export default get('/', (c) => c.html(${jsx}))`),
})

test('the browser shows a syntax error, and reloads when it is mended', {
  timeout: 180_000,
}, async () => {
  const root = initProject(home('<h1>First</h1>'))
  const port = await freePort()
  const server = startServer(root, join(REPO, 'node_modules/.bin/vite'), ['--port', port], port)
  await server.eventually('/page').toBe('<h1>First</h1>')
  write(root, home('<h1>Second</h2>'))
  await server.eventually('/page').toMatch(/^routes\/page.tsx:2/)

  const page = await (await launchBrowser()).newPage()
  const connected = page.waitForEvent(
    'console',
    (message) => message.text() === '[vite] connected.',
  )
  await page.goto(`http://127.0.0.1:${port}/page`)
  expect(await page.locator('pre').textContent()).toMatch(/^routes\/page.tsx:2:\d+: error: Syntax/)
  const folder = process.env.SCREENSHOTS
  if (folder) await page.screenshot({ path: join(folder, 'build-failed.png') })

  await connected
  write(root, home('<h1>Second</h1>'))
  await page.getByRole('heading', { name: 'Second' }).waitFor()
})
