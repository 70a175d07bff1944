import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createApp } from 'trieway'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { withDiagnostic } from '../../support/hints.js'
import { createProject, diagnose, routes } from '../../support/project.js'

const check = (files) => diagnose(createProject(files))
const only = (message) => [expect.stringMatching(message)]

describe('options', () => {
  const withOptions = (options) =>
    check({
      'src/shared.ts': `export const staff = { middleware: [] }, sets = { admin: { tags: [] } }`,
      'routes/index.ts': routes(`import { sets, staff } from '../src/shared.js'
        const filled = {}, ROLE = 'admins', MODE = 'dev', guarded = (use) => ({ use })
        filled.audit = () => {}
        export default get('/', () => {}, ${options})`),
    })

  test.each([
    [`{ ...staff, access: 'private' }`, /error: A route has no option middleware. Write use/],
    [`{ ...(globalThis.on ? staff : {}), access: 'private' }`, /no option middleware/],
    [`{ guard() {}, ...globalThis.more(), access: 'private' }`, /no option guard/],
    [`{ ...sets.admins, access: 'private' }`, /error: sets.admins is not defined/],
    ['{ use: globalThis.on ? sets.admins : undefined }', /error: sets.admins is not defined/],
    ['{ use: globalThis.on && sets[ROLE] }', /error: sets\[ROLE\] is not defined.* Write admin,/],
    [`{ ...(() => staff)(), access: 'private' }`, /no option middleware/],
  ])('are refused in %s', async (options, message) => {
    expect(await withOptions(options)).toEqual(only(message))
  })

  test.each([
    '{ use: sets.admins ?? [] }',
    '{ use: [globalThis.on && filled.audit, sets.admins].filter(Boolean) }',
    `{ ...guarded(sets.admins), access: 'public' }`,
  ])('get a warning for a slip that %s would hide', async (options) => {
    expect(await withOptions(options)).toEqual(only(/warning: sets.admins is not .* Write admin,/))
  })

  test.each([
    '{ use: [sets.guest].filter(Boolean) }',
    `{ ...sets[MODE], access: 'private' }`,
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

test.each([
  ['_middleware.ts', 'globalThis.on ? guards.staff : []'],
  ['_plugins/auth.ts', '{ onRequest: globalThis.on && guards.staff }'],
])('a wrong name is refused in a choice of %s', async (file, value) => {
  const files = {
    'routes/index.ts': routes(`export default get('/', () => {})`),
    [`routes/${file}`]: `const guards = { admin() {} }\nexport default ${value}`,
  }
  expect(await check(files)).toEqual(only(/error: guards.staff is not defined/))
})

describe('a use that is undefined', () => {
  const HEAD = `const { isOn, mode = 'dev' } = globalThis, guard = (c) => c.text('no', 401)`

  /** The status of a route whose `use` is this value, as the module beside it gives it. */
  async function statusWith(source) {
    const root = createProject({
      'routes/_guards.js': `${HEAD}\n${source}`,
      'routes/index.js': routes(`import { use } from './_guards.js'
        export default get('/', (c) => c.text('open'), { use })`),
    })
    expect(await diagnose(root)).toEqual([])
    const { default: table } = await import(pathToFileURL(join(root, 'routes/_compiled.js')))
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    return (await createApp(table).request('/')).status
  }

  test.each([
    'function pick() { const own = isOn ? guard : undefined; return own }\nexport const use = pick()',
    'function pick() { let own; if (isOn) own = guard; return own }\nexport const use = pick()',
    `function pick() { switch (mode) { case 'live': return guard } }\nexport const use = pick()`,
    'export const use = { live: guard, dev: undefined }[mode]',
    'const make = () => ({ use: isOn && guard })\nexport const { use } = make()',
    'const made = isOn ? { guard } : {}\nexport const use = made.guard',
  ])('is left out on purpose in %s', async (source) => {
    expect(await statusWith(source)).toBe(200)
  })

  test.each([
    'export const use = { live: guard }[mode]',
    'const make = () => ({ guard, log: isOn && guard })\nexport const use = make().gaurd',
    `const pick = (name) => ({ admin: guard, log: isOn && guard })[name]\nexport const use = pick('admins')`,
    `function pick(name) { switch (name) { case 'admin': return guard } }\nexport const use = pick('admins')`,
    'const own = isOn && guard\nfunction pick(own) { return own }\nexport const use = pick({}.guard)',
  ])('closes its route in %s', async (source) => {
    expect(await statusWith(source)).toBe(500)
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
      export interface User {}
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

  test.each([
    {
      'routes/_auth.ts': `import { base } from './_base.js'\nexport const guard = base`,
      'routes/_base.ts': `import './_auth.js'\nexport const base = () => {}`,
    },
    {
      'routes/_auth.ts': `export * from './_base.js'`,
      'routes/_base.ts': `import './users.js'\nexport const guard = () => {}`,
    },
    {
      'routes/_auth.ts': `${AUTH.replace('guard =', 'guard = hoisted, other =')}`,
      'routes/_base.ts': `import './_auth.js'`,
    },
  ])('is refused behind an alias or a re-export in %j', async (files) => {
    const orders = routes(`import './_base.js'\nexport default get('/', () => {})`)
    const found = await check(project('{ use: chosen }', { ...files, 'routes/orders.ts': orders }))
    expect(found).toEqual(only(/error: (base|guard) can be undefined/))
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
    ['{ use: chosen }', { 'routes/_auth.ts': AUTH.replace('{ find }', '{ User }') }],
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
