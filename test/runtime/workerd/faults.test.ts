import { beforeAll, describe, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

const VALUES = {
  error: `new Error('secret')`,
  string: `'secret'`,
  null: 'null',
  undefined: 'undefined',
  symbol: `Symbol('secret')`,
  getters: `{ get message() { throw new Error('secret') }, get status() { throw 'secret' }, get then() { throw 'secret' } }`,
  errorGetters: `Object.defineProperties(new Error(), Object.fromEntries(['stack', 'name', 'message'].map((key) => [key, { get() { throw 'secret' } }])))`,
  proxy: `new Proxy({}, new Proxy({}, { get: () => () => { throw new Error('secret') } }))`,
}
const PLACES = [
  'handler',
  'bare',
  'use',
  'folder',
  'schema',
  'type',
  'authenticate',
  'onRequest',
  'onMatch',
  'onResponse',
  'onError',
  'handleException',
]

const FILES = {
  'routes/_fault.ts': `
    const values = { ${Object.entries(VALUES).map(([name, source]) => `${name}: () => (${source})`)} }
    export const fault = (plan, place) => {
      const [where, value, how] = plan.split('-')
      if (where !== place) return
      if (how === 'throws') throw values[value]()
      return Promise.reject(values[value]())
    }
    export const at = (place) => (c) => fault(c.req.query('plan') ?? '', place)`,
  'routes/_types.ts': `import { fault } from './_fault.ts'
    export const Plan = { '~standard': { validate: (value) => fault(value, 'type') ?? { value } } }`,
  'routes/full/_middleware.ts': `import { at } from '../_fault.ts'
    export default (c, next) => at('folder')(c) ?? next()`,
  'routes/index.ts': routes(`import { at, fault } from './_fault.ts'
    export default [
      get('/bare/:plan', (c) => at('bare')(c) ?? c.text('ok')),
      get('/full/{plan=Plan}', (c, { plan }) => {
        if (/^(onError|handleException)/.test(plan)) throw new Error('secret')
        return at('handler')(c) ?? c.text('ok')
      }, {
        access: 'private',
        use: (c, next) => at('use')(c) ?? next(),
        query: { '~standard': { validate: (value) => fault(value.plan, 'schema') ?? { value } } },
      }),
    ]`),
}
const OPTIONS = `{
  authenticate: (c) => at('authenticate')(c) ?? 'ada',
  handleException: at('handleException'),
  plugins: [Object.fromEntries(['onRequest', 'onMatch', 'onResponse', 'onError'].map((hook) => [hook, at(hook)]))],
}`

describe.each([
  ['createApp', (options) => `createApp(routes, ${options})`],
  [
    'dispatcher',
    (options) =>
      `new Hono().use(dispatcher(routes, ${options})).onError((error, c) => c.text(error instanceof Error ? '500 Internal Server Error' : 'no Error', 500))`,
  ],
])('under %s', (_, makeApp) => {
  let worker
  beforeAll(async () => {
    worker = await serve({
      ...FILES,
      'src/worker.ts': entry(`import { at } from '../routes/_fault.ts'
        const full = ${makeApp(OPTIONS)}
        const bare = ${makeApp('{ authenticate() {} }')}
        export default { fetch: (request) => (request.url.includes('/bare/') ? bare : full).fetch(request) }`),
    })
  })
  const ask = (plan) =>
    worker.ask(`GET /${plan.startsWith('bare') ? 'bare' : 'full'}/${plan}?plan=${plan}`)

  test.each(PLACES)(
    'whatever %s throws, the answer leaks nothing and the next is served',
    async (place) => {
      for (const value of Object.keys(VALUES)) {
        for (const how of ['throws', 'rejects']) {
          const plan = `${place}-${value}-${how}`
          expect(await ask(plan), plan).toBe('500 500 Internal Server Error')
          expect(await ask(place === 'bare' ? 'barefine' : 'fine')).toBe('200 ok')
        }
      }
    },
  )
})
