import { join } from 'node:path'
import { build } from 'trieway/compiler'
import { beforeAll, describe, expect, test } from 'vitest'
import { createProject, routes, write } from '../../support/project.js'
import { AUTHENTICATE, bundle, entry, SIGNED_IN, serve, start } from '../../support/worker.js'

const SHOW_ERRORS = `${AUTHENTICATE}, handleException: (c, error) => c.text(error.name + ': ' + error.message, 500)`
const OPEN = `const open = (c) => c.text('open'), deny = (c) => c.text('denied', 401)\n`

// The entry imports `_shared.ts`, which imports the routes, so they run before it.
const SHARED = `import './lost.js'; import './spread.js'; import './whole.js'; import './in/_middleware.js'
  export const guard = (c) => c.text('denied', 401), guards = [guard]
  export const schema = { '~standard': { validate: () => ({ issues: [] }) } }
  export const guarded = { use: guard }, staff = { access: 'private', use: guard }`

const LOST = [
  ['lone', 'use', '{ use: guard }'],
  ['item', 'use', '{ use: [deny, guard] }'],
  ['schema', 'query', '{ query: schema }'],
  ['object', 'use', 'guarded'],
  ['spread', 'use', `{ ...guarded, access: 'private' }`],
  ['name', 'use', '{ use: roles.admins }'],
  ['optional-name', 'use', '{ use: roles?.admins }'],
  ['member-of-variable', 'use', '{ use: unset.admins }'],
  ['ahead', 'use', `{ use: roles.admins, ...more(), access: 'private' }`],
  ['made', 'use', `{ ...forAdmins(), access: 'private' }`],
  ['no-return', 'use', '{ use: forgetful() }'],
  ['late', 'use', '{ use: late }'],
]

const DELIBERATE = [
  'undefined',
  'isOn ? deny : undefined',
  '!isOn ? null : deny',
  'isOn && deny',
  'globalThis.flag && deny',
  '(isOn && deny) || void 0',
  'none',
  'imported',
  'choices.audit',
  'globalThis.extras?.audit',
  'when(isOn, deny)',
  'unlessOff(deny)',
  'variable',
  '[...(isOn ? [deny] : [])]',
]

describe('what a declaration is written with', () => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      'routes/_shared.ts': SHARED,
      'routes/lost.ts': routes(`import { guard, guarded, schema } from './_shared.js'
        ${OPEN}const roles = { admin: deny }, more = () => ({}), forgetful = () => { deny }
        const forAdmins = () => ({ use: roles.admins })
        let late, unset = globalThis.flag ? undefined : {}
        export const setUp = () => { late = deny }, show = open
        export default [
          ${LOST.map(([path, , options]) => `get('/${path}', open, ${options}),`).join('\n')}
          get('/row', 'lost#show', { access: 'private', use: guard }),
          files('./_pages', open, { use: guard }),
          get('/sibling', open),
        ]`),
      'routes/_pages/page.html': '',
      'routes/spread.ts': routes(`import { guards } from './_shared.js'
        ${OPEN}export default get('/', open, { use: guards })`),
      'routes/whole.ts': routes(`import { staff } from './_shared.js'
        ${OPEN}export default get('/', open, staff)`),
      'routes/in/_middleware.ts': `import { guard } from '../_shared.js'\nexport default [guard]`,
      'routes/in/index.ts': routes(`${OPEN}export default get('/', open)`),
      'routes/thrown.ts': routes(`${OPEN}const lists = {}
        export default get('/', open, { use: [...lists.admin] })`),
      'routes/unknown.ts': routes(`${OPEN}const make = () => Object.fromEntries([['before', deny]])
        export default get('/', open, { ...make(), access: 'public' })`),
      'routes/odd.ts': routes(`${OPEN}const make = (use) => use
        export default [
          get('/text', open, { use: make('deny') }),
          get('/nested', open, { use: make([[deny]]) }),
          get('/object', open, { use: make({ deny }) }),
        ]`),
      'routes/_off.ts': 'export const imported = globalThis.flag ? () => {} : undefined',
      'routes/meant.ts': routes(`import { imported } from './_off.js'
        ${OPEN}const isOn = !!globalThis.flag, none = undefined, choices = { audit: isOn && deny }
        const when = (test, value) => (test ? value : undefined)
        function unlessOff(value) { if (isOn) return value }
        const withGuard = (use) => ({ use })
        let variable
        if (isOn) variable = deny
        export default [
          ${DELIBERATE.map((use, i) => `get('/${i}', open, { use: ${use} }),`).join('\n')}
          get('/made', open, { ...withGuard(), access: 'public' }),
          get('/undone', open, { ...{ use: deny }, use: undefined, query: none }),
        ]`),
      'src/worker.ts': entry(`import '../routes/_shared.js'
        import { Router } from 'trieway/router'
        const router = new Router().add({ pattern: '/gap', method: 'GET', target: (c) => c.text('open'), use: [undefined] })
        export default new Hono()
          .route('/', new Hono().all('/gap', (c) => createApp(router, { ${SHOW_ERRORS} }).fetch(c.req.raw)))
          .all('*', (c) => createApp(routes, { ${SHOW_ERRORS} }).fetch(c.req.raw))`),
    })
  })

  test.each([
    ...LOST.map(([path, option]) => [`/lost/${path}`, option]),
    ['/lost/row', 'use'],
    ['/lost/page.html', 'use'],
    ['/spread', 'use'],
    ['/gap', 'use'],
  ])('is missed at %s', async (path, option) => {
    expect(await worker.ask(`GET ${path}`, SIGNED_IN)).toBe(
      `500 LoadError: The ${option} of GET ${path} is missing. Is there an import circle?`,
    )
  })

  test.each([
    ['/whole', /whole.ts differ.*import circle/],
    ['/in', /in\/_middleware.ts gives no function.*import circle/],
    ['/thrown', /thrown.ts threw.*import circle/],
    ['/unknown', /GET \/unknown has no option "before"/],
    ['/odd/text', /The use of GET \/odd\/text is no function/],
    ['/odd/nested', /The use of GET \/odd\/nested is no function/],
    ['/odd/object', /The use of GET \/odd\/object is no function/],
  ])('fails the load of %s', async (path, message) => {
    const answer = await worker.ask(`GET ${path}`, SIGNED_IN)
    expect(answer).toMatch(/^500 LoadError/)
    expect(answer).toMatch(message)
  })

  test.each(DELIBERATE.map((use, i) => [use, i]))('may be %s', async (_, i) => {
    expect(await worker.ask(`GET /meant/${i}`)).toBe('200 open')
  })

  test('may be taken back, and does not fail the other routes', async () => {
    expect(await worker.ask('GET /meant/made')).toBe('200 open')
    expect(await worker.ask('GET /meant/undone')).toBe('200 open')
    expect(await worker.ask('GET /lost/sibling')).toBe('200 open')
  })
})

test('a guard that a row gains after the build runs', async () => {
  const table = (more) =>
    routes(
      `${OPEN}export default [get('/a', '_C', { ${more} }), get('/b', '_C', { access: 'private', ${more} })]`,
    )
  const root = createProject({
    'routes/index.ts': table(''),
    'routes/_C.ts': `${OPEN}export default open`,
    'src/worker.ts': entry(`export default createApp(routes, { ${AUTHENTICATE} })`),
  })
  await build(join(root, 'routes'))
  write(root, { 'routes/index.ts': table('use: deny') })
  const { ask } = await start((await bundle(root)).script)
  for (const path of ['/a', '/b']) expect(await ask(`GET ${path}`, SIGNED_IN)).toBe('401 denied')
})

test('a plugin that can run no hook, or has lost one, stops the start-up', async () => {
  const { fetch } = await serve({
    'routes/index.ts': routes(`${OPEN}export default get('/', open)`),
    'routes/_plugins/auth.ts': `const hooks = {}\nexport default { onRequest: hooks.auth, onError() {} }`,
    'src/worker.ts': entry(`
      const onRequest = () => {}
      const outcome = (...args) => { try { return createApp(...args) && 'starts' } catch (error) { return error.message } }
      const withPlugin = (plugin) => outcome({ ...routes, plugins: [] }, { plugins: [plugin] })
      export default { fetch: () => Response.json({
        lost: outcome(routes),
        wrong: [[{ onRequest }], Promise.resolve({ onRequest }), { hooks: { onRequest } }, { before() {} }].map(withPlugin),
        meant: [{}, { name: 'off', order: 1 }, { onRequest: undefined }, new (class { onRequest() {} })()].map(withPlugin),
      }) }`),
  })
  expect(await (await fetch('/')).json()).toEqual({
    lost: 'The onRequest of auth is missing. Is there an import circle?',
    wrong: Array(4).fill(expect.stringContaining('an object of hooks')),
    meant: Array(4).fill('starts'),
  })
})
