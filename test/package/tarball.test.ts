import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { emptyFolder, REPO, routes, run, tool, write } from '../support/project.js'
import { freePort, startServer } from '../support/server.js'

// A newcomer has the machine's own Node, and none of this checkout's tools or npm settings.
process.env.PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter)
for (const name of Object.keys(process.env)) {
  if (/^(npm_(package|lifecycle|node|config_(local_prefix|allow))|VITEST|NODE$)/.test(name))
    delete process.env[name]
}

function succeed(cwd, command, ...args) {
  const { status, stdout, output } = run(cwd, command, args)
  expect(status, output).toBe(0)
  return stdout
}

let tarball
let names
beforeAll(() => {
  const folder = emptyFolder()
  // Other tests are reading dist/, so the build is not run again.
  const packed = succeed(REPO, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder)
  tarball = join(folder, packed.trim().split('\n').at(-1))
  names = succeed(folder, 'tar', '-tzf', tarball).trim().split('\n')
})

test('the package is clean under publint, with no weblog or tests inside', () => {
  expect(tool(REPO, 'publint', tarball, '--strict')).toMatchObject({ status: 0 })
  expect([...new Set(names.map((name) => name.split('/')[1]))].sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist',
    'docs',
    'package.json',
    'templates',
  ])
  expect(names.filter((name) => name.includes('dist/worker'))).toEqual([])
})

test('install, init, install, test and start work in an empty folder', {
  timeout: 600_000,
}, async () => {
  const root = emptyFolder()
  succeed(root, 'npm', 'install', '--prefer-offline', tarball)
  succeed(root, 'npx', 'trieway', 'init')
  succeed(root, 'npm', 'install', '--prefer-offline')
  expect(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies.trieway).toMatch(
    /^file:.*\.tgz$/,
  )
  expect(succeed(root, 'npm', 'test')).toMatch(/2 passed/)
  succeed(root, 'npx', 'tsc')

  const port = await freePort()
  const server = startServer(root, 'npm', ['start', '--', '--port', port], port)
  await server.eventually('/hello/you').toBe('Hello, you!')
  write(root, { 'routes/added.ts': routes(`export default get('/', (c) => c.text('live'))`) })
  await server.eventually('/added').toBe('live')
  const entry = readFileSync(join(root, 'src/worker.ts'), 'utf8')
  write(root, { 'src/worker.ts': entry.replace('There is no page here.', 'Edited.') })
  await server.eventually('/nowhere').toContain('Edited.')
  const countBuilds = async () => {
    await new Promise((resolve) => setTimeout(resolve, 4000))
    return server.output().match(/trieway: \d+ routes/g).length
  }
  expect(await countBuilds()).toBe(await countBuilds())
})
