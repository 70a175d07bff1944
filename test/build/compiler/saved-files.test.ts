import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createProject, diagnose, routes } from '../../support/project.js'

const CLEAN = `# Citizens
base ./_controllers
GET /citizen/:num/dob => Citizen#dob # a comment
  num isa Int
GET,POST ~news/(\\d+) => sub/News#entry private
/menú/* => /Citizen
`
const CONTROLLERS = {
  'routes/_controllers/Citizen.ts': 'export const dob = () => {}\nexport default dob',
  'routes/_controllers/sub/News.ts': 'export const entry = () => {}',
}
const PAGE = routes(`export default get('/', () => {})`)

async function compiled(content) {
  const root = createProject({ ...CONTROLLERS, 'routes/app.routes': content })
  expect(await diagnose(root)).toEqual([])
  return readFileSync(join(root, 'routes/_compiled.js'), 'utf8')
}

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['tabs', CLEAN.replaceAll(' ', '\t')],
  ['non-breaking spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['lower-case methods', CLEAN.replace(/GET|POST/g, (method) => method.toLowerCase())],
  ['a space after the comma', CLEAN.replace(',', ', ')],
  ['blank lines and trailing spaces', CLEAN.replaceAll('\n', '  \n\n')],
  ['no spaces around the arrow', CLEAN.replaceAll(' => ', '=>')],
  ['no last line break', CLEAN.trim()],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['Windows separators', CLEAN.replace('./_', '.\\_').replace('sub/', 'sub\\')],
])('a route file with %s gives the same table', async (_, content) => {
  expect(await compiled(content)).toBe(await compiled(CLEAN))
})

test.each([
  [
    'routes/app.routes',
    Buffer.from(CLEAN, 'latin1'),
    /app.routes:6 error: .*not valid UTF-8.*Windows-1252.*Save it as UTF-8/,
  ],
  ['routes/app.routes', Buffer.from([0xff, 0xfe, 0, 0, 35, 0, 0, 0]), /is in UTF-32/],
  ['routes/page.ts', Buffer.from(`\ufeff${PAGE}`, 'utf16le'), /is in UTF-16LE/],
])('%s in another encoding gets a message that names it', async (name, content, message) => {
  expect(await diagnose(createProject({ [name]: content }))).toEqual([
    expect.stringMatching(message),
  ])
})

test('a module with a byte-order mark and CRLF has its lines counted right', async () => {
  const source = `\ufeff// 🐈\r\n${routes("\r\nexport default get('x', () => {})")}`
  expect(await diagnose(createProject({ 'routes/page.ts': source }))).toEqual([
    expect.stringMatching(/^routes\/page.ts:4 /),
  ])
})

test('a target finds a file whose accents are decomposed', async () => {
  const files = {
    'routes/t.routes': '/ => _café/Menú',
    [`routes/${'_café/Menú.ts'.normalize('NFD')}`]: 'export default () => {}',
  }
  expect(await diagnose(createProject(files))).toEqual([])
})

test.runIf(process.platform === 'linux').each([
  [{ 'routes/Posts.ts': PAGE, 'routes/posts.ts': PAGE }, /differ only in case/],
  [{ 'routes/A/x.ts': PAGE, 'routes/a/y.ts': PAGE }, /differ only in case/],
  [{ 'routes/index.ts': PAGE, 'routes/admin\\users.ts': PAGE }, /Windows separator/],
])('names that other systems cannot hold are an error: %j', async (files, message) => {
  expect(await diagnose(createProject(files))).toEqual([expect.stringMatching(message)])
})

test('links are followed, but not round a loop', async () => {
  const root = createProject({ 'routes/a/index.ts': PAGE, 'common/index.ts': PAGE })
  symlinkSync('..', join(root, 'routes/a/loop'))
  symlinkSync('self', join(root, 'routes/self'))
  symlinkSync('../common', join(root, 'routes/linked'))
  symlinkSync('editor@host', join(root, 'routes/.#index.ts'))
  expect(await diagnose(root)).toEqual([
    expect.stringMatching(/a\/loop:1 warning: This link leads back/),
    expect.stringMatching(/self:1 warning: This link leads nowhere/),
  ])
  expect(readFileSync(join(root, 'routes/_compiled.d.ts'), 'utf8').match(/'\/.*'/g)).toEqual([
    "'/a'",
    "'/linked'",
  ])
})

test('a missing or empty routes folder gets a helpful message', async () => {
  const root = createProject({})
  expect(await diagnose(root)).toEqual([
    expect.stringMatching(/error: There is no folder .*trieway init/),
  ])
  mkdirSync(join(root, 'routes'))
  expect(await diagnose(root)).toEqual([
    expect.stringMatching(/error: .* holds no routes\. Add index.ts/),
  ])
})
