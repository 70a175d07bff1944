import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { BuildError, build } from 'trieway/compiler'
import { expect, test } from 'vitest'
import { CLI, createProject, routes, run, write } from '../../support/project.js'

const FILES = {
  'routes/index.ts': routes(
    `export default [get('/', (c) => c.text('home')), any(/old\\/(\\d+)/, '_legacy', { access: 'private' })]`,
  ),
  'routes/posts/[year=Year].ts': routes(
    `export const show = get('/{slug}', (c) => c.text('post'))`,
  ),
  'routes/posts/_middleware.ts': 'export default []',
  'routes/_legacy.ts': 'export default () => {}',
  'routes/_types.ts': 'export const Year = {}',
  'routes/_plugins/log.ts': 'export default { onError() {} }',
}
const outputOf = (root) =>
  ['js', 'd.ts'].map((end) => readFileSync(join(root, `routes/_compiled.${end}`), 'utf8'))

test('the output is the same bytes wherever, and in whatever order, the files were written', async () => {
  const roots = [FILES, Object.fromEntries(Object.entries(FILES).reverse())].map((files) =>
    createProject(files),
  )
  for (const root of roots) await build(join(root, 'routes'))
  expect(outputOf(roots[0])).toEqual(outputOf(roots[1]))
  await expect(outputOf(roots[0]).join('\n')).toMatchFileSnapshot('output.snapshot.txt')
})

test('the output is written only when it changes', async () => {
  const root = createProject(FILES)
  const dir = join(root, 'routes')
  expect(await build(dir)).toEqual({
    routeCount: 3,
    changed: [join(dir, '_compiled.d.ts'), join(dir, '_compiled.js')],
    warnings: [],
  })
  const { ino, mtimeMs } = statSync(join(dir, '_compiled.js'))
  write(root, { 'routes/index.ts': FILES['routes/index.ts'].replace('home', 'other words') })
  expect((await build(dir)).changed).toEqual([])
  expect(statSync(join(dir, '_compiled.js'))).toMatchObject({ ino, mtimeMs })
  expect(readdirSync(dir).filter((name) => name.endsWith('.tmp'))).toEqual([])
})

test('a failed build leaves the last good output', async () => {
  const root = createProject(FILES)
  await build(join(root, 'routes'))
  const good = outputOf(root)
  write(root, { 'routes/new.routes': '/new => _legacy\n/{a}{b} => _legacy' })
  await expect(build(join(root, 'routes'))).rejects.toThrow(BuildError)
  expect(outputOf(root)).toEqual(good)
})

test('a build that is killed while it writes leaves the last good output', async () => {
  const root = createProject({
    ...FILES,
    'kill.cjs': `const fs = require('node:fs')
      fs.promises.writeFile = async (file, text) => {
        fs.writeFileSync(file, text.slice(0, text.length / 2))
        process.kill(process.pid, 'SIGKILL')
      }
      require('node:module').syncBuiltinESMExports()`,
  })
  await build(join(root, 'routes'))
  const good = outputOf(root)
  write(root, { 'routes/new.routes': '~new => _legacy' })
  expect(run(root, process.execPath, ['-r', './kill.cjs', CLI, 'build']).status).toBe(null)
  expect(outputOf(root)).toEqual(good)
  expect((await build(join(root, 'routes'))).changed).toHaveLength(1)
})
