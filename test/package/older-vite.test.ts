import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { deferSuite } from '../support/defer-suite.js'
import { read } from '../support/manual.js'
import { createProject, emptyFolder, run, write } from '../support/project.js'

// These two bundle with Rollup. They are installed apart, since each would take the command `vite`.
describe.each([6, 7])('defer on Vite %i', (major) => {
  const tools = emptyFolder()
  beforeAll(() => {
    const { version } = JSON.parse(read('node_modules/@cloudflare/vite-plugin/package.json'))
    const dependencies = { vite: `${major}`, '@cloudflare/vite-plugin': version }
    write(tools, { 'package.json': JSON.stringify({ dependencies }) })
    const { status, output } = run(tools, 'npm', ['install', '--ignore-scripts', '--no-audit'])
    expect(status, output).toBe(0)
  }, 300_000)

  deferSuite(() => tools)
})

test('a build on Vite 5 says which version it needs', { timeout: 300_000 }, () => {
  const tools = emptyFolder()
  run(tools, 'npm', ['install', '--ignore-scripts', '--no-audit', 'vite@5'])
  const root = createProject({
    'vite.config.js': `import { trieway } from 'trieway/vite'\nexport default { plugins: [trieway()] }`,
  })
  expect(run(root, join(tools, 'node_modules/.bin/vite'), ['build'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('trieway() needs Vite 6 or later'),
  })
})
