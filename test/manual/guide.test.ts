// The finished project must give every answer that the guide shows on the way. The package's tests
// follow the same blocks one by one, with real installs and the dev server.
import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { validate } from '@readme/openapi-parser'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { BOOKSHELF, commandsIn, MOVING, requestsIn, saveBlock } from '../support/guide.js'
import { expectAnswer } from '../support/manual.js'
import { CLI, createProject, REPO, run, TSCONFIG, tool } from '../support/project.js'
import { freePort, startServer } from '../support/server.js'
import { buildUpload, INSTALLED, initProject, workerdOptionsOf } from '../support/upload.js'
import { sendJson, start } from '../support/worker.js'

const TOOLS = join(REPO, 'node_modules/.bin')

describe('Bookshelf', () => {
  const printed = {}
  let root
  let server

  function shell(command) {
    const line = command.replace('npx trieway', `node "${CLI}"`).replace(/^npx /, '')
    // Under a test runner's NODE_ENV, Vite would make a development build.
    const env = { PATH: `${TOOLS}${delimiter}${process.env.PATH}`, NODE_ENV: undefined }
    const { status, output } = run(root, 'sh', ['-c', line], env)
    expect(status, `${command}\n${output}`).toBe(0)
    return output
  }

  beforeAll(async () => {
    root = initProject()
    for (const block of BOOKSHELF) saveBlock(root, block)
    // The packages are linked, and "npm test" makes the one build that all else uses.
    const commands = BOOKSHELF.flatMap(commandsIn).filter((line) => line.startsWith('npx '))
    for (const command of new Set(['npm test', ...commands])) printed[command] = shell(command)
    const port = await freePort()
    server = startServer(root, join(TOOLS, 'vite'), ['preview', '--port', port], port)
    await vi.waitFor(() => server.fetch('/'), { timeout: 45_000, interval: 250 })
  }, 300_000)

  test('gives every answer that the guide shows', async () => {
    const requests = BOOKSHELF.flatMap(requestsIn)
    expect(requests).not.toEqual([])
    for (const line of requests) await expectAnswer(server, line)
  })

  test('passes both kinds of test, and builds without a warning', () => {
    expect(printed['npm test']).toMatch(/Test Files +2 passed \(2\)\s+Tests +2 passed \(2\)/)
    expect(Object.values(printed).join('\n')).not.toMatch(/warning/i)
  })

  test('leaves marked out of start-up', () => {
    const [report] = /^Start-up of the Worker.*(\n +\d.*)+/m.exec(printed['npm test'])
    expect(report).toContain('hono')
    expect(report).not.toContain('marked')
  })

  test('gives a new user a token that works, and keeps its hash back', async () => {
    const response = await server.fetch('/users', { method: 'POST', ...sendJson({ name: 'kim' }) })
    const user = await response.json()
    expect(user).toEqual({ name: 'kim', token: expect.any(String) })
    const me = await server.fetch('/me', { headers: { Authorization: `Bearer ${user.token}` } })
    expect(await me.json()).toEqual({ name: 'kim' })
  })

  test('serves the document that it writes, with the errors that each route can send', async () => {
    const [, path] = /url: '(.*?)'/.exec(await (await server.fetch('/docs')).text())
    const document = await (await server.fetch(path)).json()
    expect(JSON.parse(readFileSync(join(root, 'bookshelf.openapi.json'), 'utf8'))).toEqual(document)
    const statuses = (path, method) => Object.keys(document.paths[path][method].responses).join()
    expect(statuses('/users', 'post')).toBe('201,400,409,413')
    expect(statuses('/books/{id}/reviews', 'put')).toBe('400,401,413,default')
    expect(statuses('/books/{id}/reviews', 'get')).toBe('401,default')
    expect(await validate(document)).toMatchObject({ valid: true })
  })

  test('has no route at the path of the written document', async () => {
    expect((await server.fetch('/bookshelf.openapi.json')).status).toBe(404)
  })
})

test('a Hono app answers as the guide shows after each step of its move', async () => {
  const flags = MOVING.find(({ language }) => language === 'toml').text
  const root = createProject(
    {
      'tsconfig.json': TSCONFIG,
      'wrangler.toml': `name = "shop"\nmain = "src/worker.ts"\ncompatibility_date = "2025-06-01"\n${flags}`,
    },
    INSTALLED,
  )
  expect(MOVING.flatMap(requestsIn)).not.toEqual([])
  for (const block of MOVING) {
    saveBlock(root, block)
    if (block.language !== 'http') continue
    const upload = buildUpload(root)
    expect(upload.output).not.toMatch(/warning/i)
    expect([...upload.modules.keys()].join()).toMatch(/\bshop-/)
    expect(tool(root, 'tsc').output).toBe('')
    const worker = await start('', workerdOptionsOf(upload))
    for (const line of requestsIn(block)) await expectAnswer(worker, line)
  }
}, 180_000)
