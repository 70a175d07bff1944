import { describe, expect, test } from 'vitest'
import { withDiagnostic } from '../../support/hints.js'
import { createProject, diagnose, routes } from '../../support/project.js'

const check = (files) => diagnose(createProject(files))
const only = (message) => [expect.stringMatching(message)]

describe('options', () => {
  const withOptions = (options) =>
    check({
      'src/shared.ts': `export const staff = { middleware: [] }, sets = { admin: { tags: [] } }`,
      'routes/index.ts': routes(`import { sets, staff } from '../src/shared.js'
        const filled = {}
        filled.audit = () => {}
        export default get('/', () => {}, ${options})`),
    })

  test.each([
    [`{ ...staff, access: 'private' }`, /error: A route has no option middleware. Write use/],
    [`{ ...(globalThis.on ? staff : {}), access: 'private' }`, /no option middleware/],
    [`{ guard() {}, ...globalThis.more(), access: 'private' }`, /no option guard/],
    [`{ ...sets.admins, access: 'private' }`, /error: sets.admins is not defined/],
    ['{ use: globalThis.on ? sets.admins : undefined }', /error: sets.admins is not defined/],
    [`{ ...(() => staff)(), access: 'private' }`, /no option middleware/],
  ])('are refused in %s', async (options, message) => {
    expect(await withOptions(options)).toEqual(only(message))
  })

  test.each([
    `{ ...(sets.guest ?? {}), access: 'private' }`,
    '{ use: sets.audit ? sets.audit : undefined }',
    '{ use: globalThis.on && filled.audit }',
  ])('may ask for a name that is not written in %s', async (options) => {
    expect(await withOptions(options)).toEqual([])
  })

  test('are refused in base()', async () => {
    const source = routes(`export default [base('.', { use() {} }), get('/', () => {})]`)
    expect(await check({ 'routes/index.ts': source })).toEqual(only(/error: base\(\) takes only/))
  })
})

describe('a choice that an import circle could decide', () => {
  const AUTH = `import { find } from './users.js'
    export const guard = () => find(), isOn = true, made = globalThis.make()
    export function hoisted() {}`
  const project = (options, more = {}) => ({
    'routes/_auth.ts': AUTH,
    'routes/users.ts': routes(`import { guard, hoisted, isOn, made } from './_auth.js'
      export const find = () => {}
      const chosen = globalThis.on && guard
      export default get('/', () => {}, ${options})`),
    'routes/orders.ts': routes(`import './_auth.js'\nexport default get('/', () => {})`),
    ...more,
  })

  test.each([
    '{ use: globalThis.on ? guard : undefined }',
    '{ use: chosen }',
    '{ use: isOn ? [find] : [] }',
    '{ use: [guard].filter(Boolean) }',
    '{ use: [...(made ?? [])] }',
    `{ ...made, access: 'public' }`,
  ])('is refused in %s', async (options) => {
    expect(await check(project(options))).toEqual(only(/^routes\/users.ts:\d error: .* circle/))
  })

  test('is refused in folder middleware', async () => {
    const files = project('{}', {
      'routes/_auth.ts': `import './_middleware.js'\n${AUTH}`,
      'routes/_middleware.ts': `import { guard } from './_auth.js'\nexport default [guard].filter(Boolean)`,
    })
    expect(await check(files)).toEqual(only(/^routes\/_middleware.ts:2 error: guard can be/))
  })

  test.each([
    ['{ use: globalThis.on && hoisted }', {}],
    ['{ use: globalThis.on && ((c, next) => guard(c, next)) }', {}],
    ['{ use: chosen }', { 'routes/orders.ts': routes(`export default get('/', () => {})`) }],
    ['{ use: chosen }', { 'routes/_auth.ts': AUTH.replace(/.*/, '') }],
  ])('is safe in %s with %j', async (options, more) => {
    expect(await check(project(options, more))).toEqual([])
  })
})

describe('a declaring function that is not imported', () => {
  const GET = `import { get } from 'trieway'`

  test.each([
    `export const b = post('/', () => {})`,
    `export const b = [base('.'), get('/b', () => {})]`,
    `export default on('PURGE', '/', () => {})`,
    `export const b = trieway.del('/', () => {})`,
  ])('stops the build with the import for %s', async (source) => {
    const files = { 'routes/index.ts': `${GET}\nexport const a = get('/', () => {})\n${source}` }
    const found = await withDiagnostic(files, /is not imported/)
    expect(found.severity).toBe('error')
    found.replace(GET, `${GET}\n${found.offered(/Add: (.*)/)}`)
    await found.expectClean()
  })

  test.each([
    [`import type { put } from 'trieway'`, 'put'],
    [`import { type put as save } from 'trieway'`, 'save'],
    [`import type * as t from 'trieway'`, 't.put'],
  ])('is reported after %s', async (statement, callee) => {
    const files = { 'routes/index.ts': `${statement}\nexport default ${callee}('/', () => {})` }
    const found = await withDiagnostic(files, /only as a type/)
    found.replace(statement, found.offered(/: (import .*)/))
    await found.expectClean()
  })

  test.each([
    `import { get as route } from 'trieway'\nexport default [route('/', () => {}), get('/b', () => {})]`,
    `const add = post\nexport const a = add('/', () => {})`,
  ])('is reported beside an alias in %s', async (source) => {
    expect((await check({ 'routes/index.ts': source })).join()).toMatch(
      /(get|post) is not imported/,
    )
  })

  test.each([
    ['function post() {}', {}],
    [`import { post } from './_api.js'`, { 'routes/_api.ts': 'export const post = () => {}' }],
    ['declare function post(path: string): void', {}],
    ['', { 'src/env.d.ts': 'declare const post: (path: string) => void' }],
    ['', { 'src/globals.ts': 'globalThis.post = () => {}' }],
  ])("is not taken for the project's own after %j %j", async (head, more) => {
    const source = `${GET}\n${head}\nexport const sent = post('/ping')\nexport default get('/', () => {})`
    expect(await check({ 'routes/index.ts': source, ...more })).toEqual([])
  })
})
