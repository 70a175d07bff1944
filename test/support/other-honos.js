// Runs inside workerd. Each change stands for a tracer, or for a Hono whose internals differ.
import { Hono } from 'hono'

const deepCopy = (list) =>
  list.map(([[handler, route], params]) => [[handler, { ...route }], { ...params }])

function deepFreeze(list) {
  for (const entry of list) for (const part of [entry[0][1], ...entry, entry]) Object.freeze(part)
  return Object.freeze(list)
}

const WRAPPERS = {
  'a function': (handler) => (c, next) => handler(c, next),
  'a proxy': (handler) => new Proxy(handler, { apply: async (_, __, args) => handler(...args) }),
  'a function with its own next': (handler) => async (c, next) =>
    await handler(c, async () => void (await next())),
}

const passes = async (_, next) => void (await next())
const extra = () => [[passes, { basePath: '/', path: '/*', method: 'ALL', handler: passes }], {}]

const LISTS = {
  copied: (list) => [...list],
  'copied in depth': deepCopy,
  'copied and frozen': (list) => deepFreeze(deepCopy(list)),
  'given one more entry': (list) => [extra(), ...list],
  'given two more entries': (list) => [extra(), extra(), ...list],
  ...mapValues(
    WRAPPERS,
    (name) => `wrapped in ${name}`,
    (wrap) => (list) => list.map(([[handler, route], params]) => [[wrap(handler), route], params]),
  ),
}

function mapValues(object, rename, change) {
  return Object.fromEntries(
    Object.entries(object).map(([key, each]) => [rename(key), change(each)]),
  )
}

function withResult(app, change) {
  const { router } = app
  app.router = { name: router.name, match: (method, path) => change(router.match(method, path)) }
  return app
}

/** Each takes a finished app, and gives one that answers requests. */
export const CHANGES = {
  none: (app) => app,
  'only the first route of each path is copied'(app) {
    const host = new Hono()
    const keyOf = ({ method, path }) => method + path
    for (const route of app.routes) {
      const first = app.routes.find((each) => keyOf(each) === keyOf(route))
      if (first === route) host.on(route.method, route.path, route.handler)
    }
    return host
  },
  ...mapValues(
    LISTS,
    (name) => `the router's list is ${name}`,
    (change) => (app) => withResult(app, ([list, ...rest]) => [change(list), ...rest]),
  ),
  "the router's list is copied for each reader": (app) =>
    withResult(app, (result) =>
      Object.defineProperty([...result], 0, { get: () => [...result[0]] }),
    ),
  "the router's list is frozen": (app) =>
    withResult(app, (result) => Object.freeze(result[0]) && result),
  ...mapValues(
    LISTS,
    (name) => `the list of compose is ${name}`,
    (change) => (app) => ({
      fetch(request, env) {
        globalThis.changeList = change
        try {
          return app.fetch(request, env)
        } finally {
          globalThis.changeList = undefined
        }
      },
    }),
  ),
  ...mapValues(
    WRAPPERS,
    (name) => `the routes are copied in ${name}`,
    (wrap) => (app) => {
      const host = new Hono()
      for (const { method, path, handler } of app.routes) host.on(method, path, wrap(handler))
      return host
    },
  ),
}

/** Runs `send` while Hono's requests keep their match result under no symbol. */
export async function withoutSymbol(send) {
  const { req } = await new Promise((resolve) =>
    new Hono().use(async (c) => resolve(c) ?? c.body(null)).request('/'),
  )
  const prototype = Object.getPrototypeOf(req)
  const [key] = Object.getOwnPropertySymbols(prototype)
  const member = Object.getOwnPropertyDescriptor(prototype, key)
  delete prototype[key]
  try {
    return await send()
  } finally {
    Object.defineProperty(prototype, key, member)
  }
}
