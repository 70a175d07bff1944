import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withDiagnostic } from '../../support/hints.js'
import { createProject, diagnose, routes } from '../../support/project.js'

const PAGE = routes(`export default get('/', () => {})`)
const GUARD = `export default (c) => c.text('no', 401)`
const PRIVATE = `export const access = 'private'`
const PUBLIC = `export const access = 'public'`
const inRoutes = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`routes/${name}`, text]))
const check = (files) => diagnose(createProject(inRoutes(files)))

test.each([GUARD, PRIVATE])('a group without routes is reported for %s', async (source) => {
  const files = inRoutes({ '(shop)/_middleware.ts': source, 'shop/cart.ts': PAGE })
  const found = await withDiagnostic(files, /guards no route/)
  found.move(join(found.root, 'routes/shop/_middleware.ts'))
  await found.expectClean()
})

describe('the handler of a private module', () => {
  const BILLS = routes(`export const show = () => {}\nexport default get('/', show)`)
  const MODULE = { 'bills.ts': `${BILLS}\n${PRIVATE}` }

  test.each([
    { ...MODULE, 'a.routes': '/old => bills#show' },
    { ...MODULE, '_all.ts': `export * from './bills.js'`, 'a.routes': '/old => _all#show' },
    {
      ...MODULE,
      'old.ts': routes(`import { show } from './bills.js'\nexport default get('/', show)`),
    },
    {
      'bills.ts': BILLS.replace('show)', `show, { access: 'private' })`),
      'a.routes': '/old => bills#show',
    },
    { 'my/bills.ts': BILLS, 'my/_middleware.ts': PRIVATE, 'a.routes': '/old => my/bills#show' },
  ])('is reported in %j', async (files) => {
    expect(await check(files)).toEqual([
      expect.stringMatching(/warning: .*\/old is public.*bills.ts/),
    ])
  })

  describe('in a private route that skips the check of roles', () => {
    const files = {
      '_middleware.ts': PRIVATE,
      'staff/_middleware.ts': GUARD,
      'staff/bills.ts': BILLS,
      'a.routes': '/my/bills => staff/bills#show',
    }

    test('is reported', async () => {
      expect(await check(files)).toEqual([
        expect.stringMatching(/warning: .*\/my\/bills .* does not pass .*staff\/_middleware.ts/),
      ])
    })

    test.each([
      { 'a.routes': '/my/bills => staff/bills#show private' },
      { 'a.routes': '/staff/old => staff/bills#show' },
      { 'my/_middleware.ts': GUARD },
    ])('is not reported with %j', async (more) => {
      expect(await check({ ...files, ...more })).toEqual([])
    })
  })

  test.each(['private', 'public'])('may be in a row that says %s', async (access) => {
    expect(await check({ ...MODULE, 'a.routes': `/old => bills#show ${access}` })).toEqual([])
  })
})

describe("a route below a guard's path, outside its group", () => {
  const beside = (guard, files) =>
    check({ '(web)/staff/_middleware.ts': guard, '(web)/staff/index.ts': PAGE, ...files })

  test.each([
    [PRIVATE, { '(api)/staff/list.ts': PAGE }],
    [PRIVATE, { 'staff/list.ts': PAGE }],
    [PRIVATE, { '(api)/staff/list.ts': PAGE, '(api)/staff/_middleware.ts': GUARD }],
    [GUARD, { '(api)/staff/list.ts': PAGE, '(api)/_middleware.ts': PRIVATE }],
    [GUARD, { 'index.ts': routes(`export default get('/staff/list', () => {})`) }],
  ])('is reported for %s with %j', async (guard, files) => {
    expect(await beside(guard, files)).toEqual([
      expect.stringMatching(/warning: GET \/staff\/list lies below \/staff/),
    ])
  })

  test.each([
    [PRIVATE, { '(api)/staff/list.ts': PAGE, '(api)/_middleware.ts': PRIVATE }],
    [PRIVATE, { '(open)/staff/login.ts': PAGE, '(open)/_middleware.ts': PUBLIC }],
    [GUARD, { '(api)/staff/list.ts': PAGE, '(api)/staff/_middleware.ts': GUARD }],
    [
      GUARD,
      { 'staff/login.ts': routes(`export default get('/', () => {}, { access: 'public' })`) },
    ],
    [GUARD, { 'staffing.ts': PAGE, '[page].ts': PAGE }],
    [GUARD, { 'my/(in)/_middleware.ts': PRIVATE, 'my/(in)/a.ts': PAGE, 'my/login.ts': PAGE }],
  ])('is not reported for %s with %j', async (guard, files) => {
    expect(await beside(guard, files)).toEqual([])
  })
})

describe('a plugin', () => {
  const withPlugin = (value) =>
    check({ 'index.ts': PAGE, '_plugins/p.ts': `const f = () => {}\nexport default ${value}` })

  test.each([
    ['[{ onRequest: f }]', /error: .* is a list/],
    ['class { onRequest() {} }', /error: .* exports no plugin/],
    ['new Hono().use(f)', /error: .* Middleware goes in/],
    ['{ hooks: { onRequest: f } }', /error: .* none of hooks is a hook/],
    ['{ onrequest: f }', /error: .* Name it onRequest/],
    ['{ onError: f, onRequst: f }', /warning: .* Name it onRequest/],
    ['{ onRequest: [f] }', /error: The hook onRequest is no function/],
    [`{ name: 'auth' }`, /warning: This plugin has no hook/],
  ])('is reported as %s', async (value, message) => {
    expect(await withPlugin(value)).toEqual([expect.stringMatching(message)])
  })

  test.each([
    'globalThis.on ? { onRequest: f } : {}',
    '{ onRequest: globalThis.on && f }',
    '{ ...f(), order: 1 }',
    '{ count: 0, onRequest() {} }',
  ])('may be %s', async (value) => expect(await withPlugin(value)).toEqual([]))

  test('may be given its hook afterwards', async () => {
    const source = 'const plugin = { count: 0 }\nplugin.onRequest = () => {}\nexport default plugin'
    expect(await check({ 'index.ts': PAGE, '_plugins/p.ts': source })).toEqual([])
  })
})
