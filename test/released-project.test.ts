import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, createProject, REPO, routes, write } from './support/project.js'
import { buildUpload, dryRun, INSTALLED, workerdOptionsOf } from './support/upload.ts'
import { entry, start } from './support/worker.js'

const SETTINGS = { main: 'src/worker.ts', compatibility_date: '2026-12-01' }
const template = (name) => readFileSync(join(REPO, 'templates', name), 'utf8')

async function greetingOf(upload) {
  return (await start('', workerdOptionsOf(upload))).ask('GET /hello/you')
}

test("a project with Wrangler's build step works as it is, and can switch to Vite", async () => {
  const root = createProject(
    {
      'routes/hello.ts': routes(`export default get('/{name}', (c, { name }) => c.text(name))`),
      'src/worker.ts': entry('export default createApp(routes)'),
      'wrangler.json': JSON.stringify({
        name: 'app',
        ...SETTINGS,
        build: { command: `node "${CLI}" build` },
      }),
    },
    INSTALLED,
  )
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
