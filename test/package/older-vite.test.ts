import { beforeAll, describe, expect } from 'vitest'
import { deferSuite } from '../support/defer-suite.js'
import { read } from '../support/manual.js'
import { emptyFolder, run, write } from '../support/project.js'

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
