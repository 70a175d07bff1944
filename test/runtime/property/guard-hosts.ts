// The apps in which the guards' test serves a table, and what it adds to them by hand.
import { Hono } from 'hono'
import { createApp, dispatcher, lazy } from 'trieway'

/** The path guards that stand outside the table, ahead of all else. */
const PATH_GUARDS = ['/@me/*', '/a/@me', '/a/a/*'].map((path) => ({
  by: 'use',
  path,
  ending: 'passes',
  isPathGuard: true,
}))

/** Whether a pattern of Hono's fits these decoded segments. */
function fitsPath(pattern, given) {
  const parts = pattern.split('/').slice(1)
  const isWide = parts.at(-1) === '*'
  const fixed = isWide ? parts.slice(0, -1) : parts
  return (
    (isWide || given.length === fixed.length) &&
    fixed.every((part, i) => (part[0] === ':' ? given[i] : given[i] === part))
  )
}

/** `basePath()` moves what `app.use` has added, and leaves it at its old path too. */
export const fits = ({ by, path }, given, hostName) =>
  fitsPath(path, given) ||
  (hostName === 'basePath' && by === 'use' && fitsPath(path, ['v', ...given]))

function handlerOf({ name, ending }) {
  if (ending === 'passes') return (c, next) => c.env.pass(name, c, next)
  if (ending === 'answers') return (c, _next) => c.env.answer(name, c)
  return (c) => c.env.answer(name, c)
}

const later = (app, options) => lazy(async () => app, options)
const isSubApp = ({ by }) => !['use', 'get', 'all'].includes(by)

/** The handlers of one addition. A sub-app may have middleware ahead of its last one. */
function handlersOf(addition, place, i) {
  const own = { ...addition, place, name: `${place} ${i} ${addition.by} ${addition.path}` }
  const ahead = { ...own, name: `ahead of ${own.name}`, ending: 'passes', isMiddleware: true }
  return isSubApp(own) && own.hasOneAhead ? [ahead, own] : [own]
}

function add(app, base, handlers) {
  const [{ by, path, hasPrefix }] = handlers
  if (!isSubApp({ by })) return app[by](base + path, handlerOf(handlers[0]))

  const prefix = hasPrefix && path.startsWith('/a/') ? '/a' : ''
  const below = path.slice(prefix.length)
  const subApp = new Hono()
  for (const each of handlers) subApp[each.isMiddleware ? 'use' : 'get'](below, handlerOf(each))
  const options = by === 'lazy with paths' ? { paths: [below] } : {}
  return app.route(base + prefix || '/', by === 'sub-app' ? subApp : later(subApp, options))
}

/** A tracer may stand between Hono and its router, and hand on lists of its own. */
const LISTS = {
  copied: ([list, ...rest]) => Object.defineProperty([[], ...rest], 0, { get: () => [...list] }),
  frozen: ([list, ...rest]) =>
    Object.freeze([Object.freeze(list.map((entry) => Object.freeze([...entry]))), ...rest]),
}

function createHost(lists, options) {
  const host = new Hono(options)
  const { router } = host
  if (lists !== 'own') {
    host.router = {
      name: router.name,
      add: (...route) => router.add(...route),
      match: (method, path) => LISTS[lists](router.match(method, path)),
    }
  }
  return host
}

const underSite = { getPath: (request) => `/site${new URL(request.url).pathname}` }

/** Each gives the prefix of the URL, and the app. */
const HOSTS = {
  createApp: ({ app }) => ['', app()],
  basePath: ({ app }) => ['/v', app().basePath('/v')],
  mounted: ({ host, app }) => ['/t/1', host('/t/:id').route('/t/:id', app())],
  nested: ({ host, app }) => [
    '/n/m',
    host('/n/m', { strict: false }).route('/n', new Hono().route('/m', app())),
  ],
  getPath: ({ host, app }) => ['', host('/site', underSite).route('/site', app())],
  dispatcher: ({ host, table, options }) => [
    '/d',
    host('/d').use(dispatcher(table, { ...options, basePath: '/d' })),
  ],
  lazy: ({ host, app }) => ['/l', host('/l').route('/l', later(app()))],
}
export const HOST_NAMES = Object.keys(HOSTS)

/** Gives the app, the prefix of its URLs, and all that was added by hand, in Hono's order. */
export function serve(hostName, table, { access, trailingSlash, lists, inHost, inApp }) {
  const options = { access, trailingSlash, authenticate: (c) => c.env.authenticate(c) }
  const added = []
  const addAll = (app, base, additions, place) => {
    for (const [i, each] of [...(added.length > 0 ? [] : PATH_GUARDS), ...additions].entries()) {
      const handlers = handlersOf(each, place, i)
      added.push(...handlers)
      add(app, base, handlers)
    }
    return app
  }
  const [base, app] = HOSTS[hostName]({
    table,
    options,
    host: (base, hostOptions) => addAll(createHost(lists, hostOptions), base, inHost, 'host'),
    app: () => addAll(createApp(table, options), '', inApp, 'app'),
  })
  return { base, app, added }
}
