import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, createProject, REPO, routes, write } from '../../support/project.js'
import { freePort, startServer } from '../../support/server.js'
import { buildUpload, dryRun, INSTALLED, workerdOptionsOf } from '../../support/upload.ts'
import { entry, start } from '../../support/worker.js'

const HELLO = routes(`export default get('/{name}', (c, { name }) => c.text(name))`)
const SETTINGS = { main: 'src/worker.ts', compatibility_date: '2026-12-01' }
const template = (name) => readFileSync(join(REPO, 'templates', name), 'utf8')

async function greetingOf(upload) {
  return (await start('', workerdOptionsOf(upload))).ask('GET /hello/you')
}

const withBuildStep = () =>
  createProject(
    {
      'routes/hello.ts': HELLO,
      'src/worker.ts': entry('export default createApp(routes)'),
      'wrangler.json': JSON.stringify({
        name: 'app',
        ...SETTINGS,
        build: { command: `node "${CLI}" build`, watch_dir: ['routes', 'src'] },
      }),
    },
    INSTALLED,
  )

test("a project with Wrangler's build step works as it is, and can switch to Vite", async () => {
  const root = withBuildStep()
  const whole = dryRun(root, SETTINGS)
  expect([whole.modules.size, await greetingOf(whole)]).toEqual([1, '200 you'])
  expect(whole.output).not.toContain('warning')

  write(root, {
    'vite.config.ts': template('vite.config.ts'),
    'wrangler.json': JSON.stringify({ name: 'app', ...SETTINGS }),
  })
  const split = buildUpload(root)
  expect(split.modules.size).toBeGreaterThan(1)
  expect(await greetingOf(split)).toBe('200 you')
})

test('wrangler dev answers with the diagnostic, and a deploy still stops at it', {
  timeout: 120_000,
}, async () => {
  const root = withBuildStep()
  const port = await freePort()
  const flags = ['--ip', '127.0.0.1', '--port', port, '--inspector-port', await freePort()]
  const server = startServer(
    root,
    join(REPO, 'node_modules/.bin/wrangler'),
    ['dev', ...flags],
    port,
  )
  await server.eventually('/hello/you').toBe('you')
  write(root, { 'routes/hello.ts': 'export default get(' })
  for (const path of ['/hello/you', '/'])
    await server.eventually(path).toMatch(/^routes\/hello.ts:1:\d+: error: Syntax error.*\n .*\n$/)
  expect(server.output()).not.toMatch(/^\s+at /m)
  expect(() => dryRun(root, SETTINGS)).toThrow('Syntax error')
  write(root, { 'routes/hello.ts': HELLO })
  await server.eventually('/hello/you').toBe('you')
})
