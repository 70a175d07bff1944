import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { REPO, routes, write } from '../../support/project.js'
import { freePort, startServer } from '../../support/server.js'
import { buildUpload, initProject, workerdOptionsOf } from '../../support/upload.ts'
import { start } from '../../support/worker.js'

const page = (text, pattern = '/') =>
  routes(`export default get('${pattern}', (c) => c.text(${text}))`)
const settle = () => new Promise((resolve) => setTimeout(resolve, 1500))

async function startDev(files, options) {
  const root = initProject(files, options)
  const port = await freePort()
  const vite = join(REPO, 'node_modules/.bin/vite')
  const server = startServer(root, vite, ['dev', '--port', port], port)
  /** What the terminal shows for one save, once the page gives the expected answer. */
  const save = async (changes, path, expected) => {
    const before = server.output().length
    write(root, changes)
    await settle()
    await server.eventually(path).toMatch(expected)
    return server.output().slice(before).trim()
  }
  return { ...server, root, port, save }
}

describe('the dev server of a project from init', { timeout: 180_000 }, () => {
  test('shows a syntax error once and briefly, wherever in the Worker it is', async () => {
    const dev = await startDev({
      'src/greeting.ts': `export const greeting = 'hello'`,
      'routes/uses.ts': `import { greeting } from '../src/greeting.js'\n${page('greeting')}`,
    })
    await dev.eventually('/me').toBe('403 Forbidden')

    for (const file of ['routes/index.ts', 'src/greeting.ts', 'src/worker.ts']) {
      const good = readFileSync(join(dev.root, file), 'utf8')
      const diagnostic = new RegExp(`^${file}:2:\\d+: error: Syntax error.*\\n .*$`)
      const shown = await dev.save({ [file]: '\nconst = <b>' }, '/', `${file}:2`)
      expect(shown).toMatch(diagnostic)
      await dev.save({ [file]: good }, '/', 'It works')
    }
    await dev.eventually('/uses').toBe('hello')

    // A file that the Worker does not import is no reason to stop it.
    await dev.save({ 'scratch.ts': 'const =' }, '/', 'It works')

    await dev.save({ 'routes/odd.ts': page(`''`, '<script>') }, '/', 'does not start with a slash')
    const response = await fetch(`http://127.0.0.1:${dev.port}/`, {
      headers: { Accept: 'text/html' },
    })
    expect([response.status, await response.text()]).toEqual([
      500,
      expect.stringMatching(/@vite\/client.*routes\/odd.ts:2.*&#60;script&#62;/s),
    ])

    // What is saved while the build is broken is not lost.
    await dev.save({ 'src/greeting.ts': `export const greeting = 'later'` }, '/', 'odd.ts')
    await dev.save({ 'routes/odd.ts': page(`'odd'`) }, '/uses', /^later$/)
  })

  test('builds and reloads once for one save', async () => {
    const dev = await startDev()
    await dev.eventually('/').toContain('It works')
    for (const [source, path, body] of [
      [page(`'edited'`), '/', /^edited$/],
      [page(`'moved'`, '/moved'), '/moved', /^moved$/],
    ]) {
      const shown = await dev.save({ 'routes/index.ts': source }, path, body)
      expect(shown.match(/trieway: 3 routes/g), shown).toHaveLength(1)
      expect(shown.match(/hmr update|reload/g), shown).toHaveLength(1)
    }
  })

  test('starts although the routes are broken, and serves once they are mended', async () => {
    const dev = await startDev({ 'routes/index.ts': 'export default get(' })
    await expect.poll(dev.output, { timeout: 45_000 }).toContain('ready in')
    await dev.eventually('/hello/you').toMatch(/^routes\/index.ts:1:\d+: error: Syntax error/)
    expect(dev.output()).not.toMatch(/^\s+at /m)
    await dev.save({ 'routes/index.ts': page(`'mended'`) }, '/', /^mended$/)
  })

  test('does not miss a file that is saved while it starts', async () => {
    const dev = await startDev({ 'routes/index.ts': 'export default get(' })
    await expect.poll(dev.output, { timeout: 45_000, interval: 10 }).toContain('Syntax error')
    await dev.save({ 'routes/index.ts': page(`'mended'`) }, '/', /^mended$/)
  })

  test('needs no routes folder, and builds one that is added', async () => {
    const plain = `export default { fetch: () => new Response('no routes') }`
    const dev = await startDev({ 'src/worker.ts': plain }, { samples: false })
    await dev.eventually('/').toBe('no routes')
    await dev.save({ 'routes/index.ts': page(`'added'`) }, '/', 'no routes')
    const entry = readFileSync(join(REPO, 'templates/src/worker.ts'), 'utf8')
    await dev.save({ 'src/worker.ts': entry }, '/', /^added$/)
  })
})

test('a 500 shows its cause under the dev server, and never in an upload', async () => {
  const dev = await startDev({
    'routes/till.ts': routes(`export default get('/', () => {
      throw new Error('<jammed>', { cause: new RangeError('no paper') })
    })`),
    'routes/early.ts': `${page(`''`)}\nif (Date) throw new Error('no database')`,
    'routes/own/_middleware.ts': `export const handleException = (c) => c.text('our own page', 500)`,
    'routes/own/index.ts': page('undefined.length'),
    'routes/hook/_middleware.ts': `export const handleException = () => { throw new Error('in the hook') }`,
    'routes/hook/index.ts': page('undefined.length'),
  })
  await dev
    .eventually('/till')
    .toMatch(/^500 .*<jammed>.*routes\/till\.ts:3.*Caused by: RangeError/s)
  await dev.eventually('/early').toMatch(/early\.ts threw while loading.*no database/s)
  await dev.eventually('/hook').toContain('in the hook')
  await dev.eventually('/own').toBe('our own page')
  const headers = { Accept: 'text/html' }
  const html = await fetch(`http://127.0.0.1:${dev.port}/till`, { headers })
  expect([html.status, await html.text()]).toEqual([500, expect.stringContaining('&#60;jammed')])

  const upload = buildUpload(dev.root)
  expect([...upload.modules.values()].join()).not.toContain('Caused by')
  const worker = await start('', workerdOptionsOf(upload))
  expect(await worker.ask('GET /till')).toBe('500 500 Internal Server Error')
}, 180_000)
