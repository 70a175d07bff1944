import { readFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { BOOKSHELF, commandsIn, requestsIn, saveBlock } from '../support/guide.js'
import { expectAnswer } from '../support/manual.js'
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

const IN_PNPM = { 'npm install': 'add', npx: 'exec', npm: '' }

/** Does in a new project what the guide says, in its order, with the dev server running. */
async function followGuide(root, pnpm?) {
  const inShell = (line) =>
    pnpm
      ? line.replace(/^(npm install|npx|npm)/, (words) => `${pnpm} ${IN_PNPM[words]}`)
      : line.replace('npm install', '$& --prefer-offline')
  let server
  const restart = async () => {
    await server?.stop()
    const port = await freePort()
    const start = inShell(`npm start ${pnpm ? '' : '--'} --port ${port}`)
    server = startServer(root, 'sh', ['-c', start], port)
    await server.eventually('/hello/world').toBe('Hello, world!')
  }
  await restart()
  for (const block of BOOKSHELF) {
    saveBlock(root, block)
    for (const command of commandsIn(block)) {
      if (command === 'npm start') await restart()
      else {
        const output = succeed(root, 'sh', '-c', inShell(command))
        if (command === 'npm test') expect(output).toMatch(/Tests +2 passed/)
      }
    }
    const [first, ...rest] = requestsIn(block)
    if (first)
      await vi.waitFor(() => expectAnswer(server, first), { timeout: 45_000, interval: 500 })
    for (const line of rest) await expectAnswer(server, line)
  }
  succeed(root, 'sh', '-c', inShell('npx tsc'))
  await server.stop()
}

test('the guide works as it is written', { timeout: 600_000 }, async () => {
  const root = emptyFolder()
  succeed(root, 'npm', 'install', '--prefer-offline', tarball)
  succeed(root, 'npx', 'trieway', 'init')
  succeed(root, 'npm', 'install', '--prefer-offline')
  await followGuide(root)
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
  expect(succeed(root, 'npm', 'run', 'deploy', '--', '--dry-run')).toMatch(/assets\/hello-.*\.js/)

  const port = await freePort()
  const server = startServer(root, 'npm', ['start', '--', '--port', port], port)
  await server.eventually('/hello/you').toBe('Hello, you!')
  write(root, { 'routes/added.ts': routes(`export default get('/', (c) => c.text('live'))`) })
  await server.eventually('/added').toBe('live')
  const entry = readFileSync(join(root, 'src/worker.ts'), 'utf8')
  write(root, { 'src/worker.ts': entry.replace('There is no page here.', 'Edited.') })
  await server.eventually('/nowhere').toContain('Edited.')
  const countBuilds = async () => {
    await new Promise((done) => setTimeout(done, 4000))
    return server.output().match(/trieway: \d+ routes/g).length
  }
  expect(await countBuilds()).toBe(await countBuilds())
})

// Each takes minutes, so only "npm run test:installs" runs them. A git URL gives the last commit.
describe.runIf(process.env.ALL_INSTALLS)('other ways to install', { timeout: 900_000 }, () => {
  const gitUrl = () =>
    `git+${pathToFileURL(resolve(REPO))}#${succeed(REPO, 'git', 'rev-parse', 'HEAD').trim()}`

  test('npm, from a git URL', async () => {
    const root = emptyFolder()
    succeed(root, 'npm', 'install', '--prefer-offline', gitUrl())
    succeed(root, 'npx', 'trieway', 'init')
    succeed(root, 'npm', 'install', '--prefer-offline')
    await followGuide(root)
  })

  test.each(['the tarball', 'a git URL'])('pnpm, from %s', async (source) => {
    const tools = emptyFolder()
    succeed(tools, 'npm', 'install', '--prefer-offline', 'pnpm@10')
    const root = emptyFolder()
    const pnpm = (...args) => succeed(root, join(tools, 'node_modules/.bin/pnpm'), ...args)
    if (source === 'a git URL')
      write(root, { 'pnpm-workspace.yaml': `allowBuilds:\n  "trieway@${gitUrl()}": true\n` })
    pnpm('add', source === 'a git URL' ? gitUrl() : tarball)
    pnpm('exec', 'trieway', 'init')
    pnpm('install', '--no-frozen-lockfile')
    await followGuide(root, join(tools, 'node_modules/.bin/pnpm'))
  })
})
