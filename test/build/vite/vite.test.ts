import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createProject, REPO, routes, tool, write } from '../../support/project.js'
import { freePort, startServer } from '../../support/server.js'
import { entry } from '../../support/worker.js'

const page = (text, pattern = '/') =>
  routes(`export default get('${pattern}', (c) => c.text('${text}'))`)
const FILES = {
  'routes/index.ts': page('home'),
  'src/worker.ts': entry('export default createApp(routes)'),
  'wrangler.toml': 'name = "app"\nmain = "src/worker.ts"\ncompatibility_date = "2026-11-01"',
}
const withVite = () =>
  createProject(
    {
      ...FILES,
      'vite.config.ts': `import { cloudflare } from '@cloudflare/vite-plugin'
        import { trieway } from 'trieway/vite'
        export default { plugins: [trieway(), cloudflare({ inspectorPort: false })] }`,
    },
    ['vite', '@cloudflare/vite-plugin'],
  )

test("the dev server follows route changes beside Cloudflare's plugin", {
  timeout: 120_000,
}, async () => {
  const root = withVite()
  const port = await freePort()
  const server = startServer(
    root,
    join(REPO, 'node_modules/.bin/vite'),
    ['--host', '127.0.0.1', '--port', port],
    port,
  )
  await server.eventually('/').toBe('home')
  write(root, { 'routes/added.ts': page('broken', 'x') })
  await expect.poll(server.output, { timeout: 20_000 }).toContain('does not start with a slash')
  write(root, { 'routes/added.ts': page('added') })
  await server.eventually('/added').toBe('added')
  write(root, { 'routes/added.ts': page('moved', '/moved') })
  await server.eventually('/added/moved').toBe('moved')
  rmSync(join(root, 'routes/added.ts'))
  await server.eventually('/added/moved').toBe('404 Not Found')
})

test('vite build builds the routes first, and stops on a mistake', () => {
  const root = withVite()
  expect(tool(root, 'vite', 'build')).toMatchObject({ status: 0 })
  write(root, { 'routes/bad.ts': page('bad', '/{a}{b}') })
  expect(tool(root, 'vite', 'build')).toMatchObject({
    status: 1,
    output: expect.stringContaining('routes/bad.ts:2:16: error'),
  })
})

test("Vitest runs the Worker in workerd beside Cloudflare's plugin", () => {
  const root = createProject(
    {
      ...FILES,
      'vitest.config.ts': `import { cloudflareTest } from '@cloudflare/vitest-plugin'
        import { trieway } from 'trieway/vite'
        export default { plugins: [trieway(), cloudflareTest({ wrangler: { configPath: './wrangler.toml' } })] }`,
      'worker.test.ts': `import { exports } from 'cloudflare:workers'
        import { expect, test } from 'vitest'
        test('home', async () => expect(await (await exports.default.fetch('http://localhost/')).text()).toBe('home'))`,
    },
    ['vitest', '@cloudflare/vitest-plugin'],
  )
  const { status, output } = tool(root, 'vitest', 'run')
  expect(status, output).toBe(0)
})
