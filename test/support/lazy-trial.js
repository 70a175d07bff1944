// Runs inside workerd. It makes random apps twice, with eager and with lazy mounts, and compares.
import { Hono } from 'hono'
import { HTTPException } from 'hono/http-exception'
import { Hono as Quick } from 'hono/quick'
import { baseRoutePath, routePath } from 'hono/route'
import { UnsupportedPathError } from 'hono/router'
import { RegExpRouter } from 'hono/router/reg-exp-router'
import { TrieRouter } from 'hono/router/trie-router'
import { Hono as Tiny } from 'hono/tiny'
import { createApp, dispatcher, lazy, matched } from 'trieway'
import { describeStrays } from '../../dist/runtime/lazy/paths.js'

const hostsFor = (routes) => ({
  default: () => new Hono(),
  quick: () => new Quick(),
  tiny: () => new Tiny(),
  RegExpRouter: () => new Hono({ router: new RegExpRouter() }),
  TrieRouter: () => new Hono({ router: new TrieRouter() }),
  'strict: false': () => new Hono({ strict: false }),
  getPath: () =>
    new Hono({ getPath: ({ url }) => new URL(url).pathname.replace(/^\/b(?=\/)/, '') }),
  dispatcher: () => new Hono().use(dispatcher(routes, OPTIONS)),
  createApp: () => createApp(routes, OPTIONS),
  'private createApp': () =>
    createApp(routes, { ...OPTIONS, access: 'private', trailingSlash: 'ignore' }),
  'createApp with basePath()': () => createApp(routes, OPTIONS).basePath('/a'),
})

const IS_HONO_4 = 'mount' in new Hono()
const OPTIONS = {
  authenticate: (c) => {
    note(c, 'authenticate')
    return c.req.header('X-User')
  },
}
const PREFIXES = ['/', '/', '/', '/a', '/b', '/a/b', '/:t', '/a/:t', '/:n{[0-9]+}', '/é']
const ODD_PREFIXES = ['/a/', '/a/*', '*', '']
const PATHS = ['/', '/a', '/b', '/c', '/a/', '/a/b', '/a/c', '/b/:id', '/c/:id', '/:id', '/é']
const RARE_PATHS = ['/:id/b', '/a/:id?', '/c/:n{[0-9]+}', '/c/:rest{.+}', '/@me', '/a/*/c']
const WIDE_PATHS = ['*', '/a/*', '/b/*', '/c/*', '/:id/*']
const GUESSES = ['/a/*', '/b/*', '/c/*', '/:x/*', '/:x?', '/:x/:y', '/:x/:y?', '/c/:m{[0-9]+}/*']
const SEGMENTS = ['a', 'a', 'a', 'b', 'b', 'c', 'c', '7', '%61', '%C3%A9', '%40me', 'x%2Fy', '%25']
const METHODS = ['GET', 'GET', 'GET', 'POST', 'HEAD', 'OPTIONS']

function note(c, ...facts) {
  c.env.seen.push(JSON.stringify(facts))
}

function look(c, name) {
  const { var: variables, error } = c
  // Hono's routers list the same params in different orders.
  const params = Object.entries(c.req.param()).sort()
  const facts = [params, routePath(c), baseRoutePath(c), c.req.routePath, variables]
  // Hono 4 does not set c.error for the onError of a handler that runs alone.
  note(c, name, ...facts, name !== 'onError' && error?.message, matched(c)?.pattern)
}

const ENDS = {
  text: (name) => (c) => c.text(name),
  later: (name) => async (c) => c.json({ name }, 201),
  raw: (name) => (c) => {
    c.header('X-Set', name)
    return new Response(name)
  },
  miss: () => (c) => c.notFound(),
  throws: (name) => () => {
    throw new Error(name)
  },
  refuses: (name) => async () => {
    throw new HTTPException(418, { message: name })
  },
  throwsText: (name) => () => {
    throw name
  },
}

const MIDDLE = {
  passes: () => (_, next) => next(),
  guards: (name) => (c, next) => (c.req.header('X-User') ? next() : c.text(name, 401)),
  wraps: (name) => async (c, next) => {
    c.set('last', name)
    await next()
    look(c, `after ${name}`)
    c.header('X-After', `${name} ${c.res.status}`, { append: true })
  },
  throwsAfter: (name) => async (_, next) => {
    await next()
    throw new Error(name)
  },
  twice: () => async (_, next) => {
    await next()
    await next()
  },
}

function randomOf(seed) {
  const next = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return (seed >>> 8) / 2 ** 24
  }
  return { chance: (p) => next() < p, pick: (list) => list[Math.floor(next() * list.length)] }
}

/** A list of steps, each of which adds something to an app. */
function planOf(random, name, depth) {
  const { chance, pick } = random
  return Array.from({ length: pick(depth ? [1, 2, 3, 4, 5] : [2, 3, 4, 5]) }, (_, i) => {
    const own = `${name}.${i}`
    if (chance([0.6, 0.15, 0][depth])) {
      return {
        mount: pick(chance(0.1) && !depth ? ODD_PREFIXES : PREFIXES),
        how: pick(['whole', 'whole', 'advised', 'own patterns', 'guessed', 'guessed', 'eager']),
        // PatternRouter refuses a name that the prefix has too.
        guesses: Array.from({ length: 12 }, () => random.guess().replace(/:\w+/g, `$&_${depth}`)),
        base: chance(0.15) ? pick(['/a', '/c', '/:base']) : undefined,
        onError: chance(0.3) ? pick(['answers', 'answers', 'throws']) : undefined,
        name: own,
        plan: planOf(random, own, depth + 1),
      }
    }
    const middle = () => pick(['passes', 'guards', 'wraps', 'wraps', 'throwsAfter'])
    if (chance(0.3))
      return { use: pick(chance(0.7) ? WIDE_PATHS : PATHS), kinds: [middle()], name: own }
    return {
      method: pick(['GET', 'GET', 'GET', 'POST', 'ALL']),
      path: pick(chance(0.75) ? PATHS : pick([RARE_PATHS, WIDE_PATHS])),
      kinds: [
        ...(chance(0.3) ? [chance(0.1) ? 'twice' : middle()] : []),
        pick(['text', 'passes', pick(Object.keys(ENDS))]),
      ],
      name: own,
    }
  })
}

function follow(app, plan, isLazy, SubApp) {
  for (const step of plan) {
    if (step.plan) {
      app.route(step.mount, subAppOf(step, isLazy, SubApp))
      continue
    }
    const handlers = step.kinds.map((kind) => {
      const name = `${step.name} ${kind}`
      const handler = (ENDS[kind] ?? MIDDLE[kind])(name)
      return (c, next) => {
        look(c, name)
        return handler(c, next)
      }
    })
    if (step.use) app.use(step.use, ...handlers)
    else app.on(step.method, step.path, ...handlers)
  }
  return app
}

/** Paths of each kind that the check accepts. If it accepts too much, the answers differ. */
function pathsOf(how, guesses, routes) {
  const own = routes.filter(({ method }) => method !== 'LAZY').map(({ path }) => path)
  if (how === 'own patterns') return own
  if (how === 'guessed') {
    const strays = routes.filter((route) => describeStrays(guesses, [route]))
    return [...guesses, ...strays.map(({ path }) => path)]
  }
  const [, advised] = /Write paths: \['(.*)'\]/.exec(describeStrays(['/none'], routes))
  return advised.split("', '")
}

function subAppOf({ how, guesses, base, onError, name, plan }, isLazy, SubApp) {
  const make = () => {
    const app = base ? new SubApp().basePath(base) : new SubApp()
    app.notFound((c) => c.text('never: a host ignores this', 404))
    if (onError) {
      app.onError((error, c) => {
        look(c, `onError of ${name}`)
        if (onError === 'throws') throw new Error(`${name} passes on ${error.message}`)
        return c.text(`${name} caught ${error.message}`, 500)
      })
    }
    return follow(app, plan, isLazy, SubApp)
  }
  if (!isLazy || how === 'eager') return make()
  if (how === 'whole') return lazy(async () => ({ default: make() }))
  return lazy(async () => make(), { paths: pathsOf(how, guesses, make().routes) })
}

async function answerOf(app, { method, path, headers }) {
  const seen = []
  try {
    const response = await app.request(path, { method, headers }, { seen })
    return {
      status: response.status,
      body: await response.text(),
      headers: [...response.headers],
      seen,
    }
  } catch (error) {
    return { thrown: `${error}`, seen }
  }
}

/** The app, unless its router refuses the routes. A stand-in is one route more to refuse. */
function ifTaken(make) {
  try {
    const app = make()
    for (const method of METHODS) app.router.match(method, '/')
    return app
  } catch (error) {
    // SmartRouter says no more than this when each of its routers has refused.
    if (error instanceof UnsupportedPathError || error.message === 'Fatal error') return undefined
    throw error
  }
}

/** Whether the answers would depend on which router Hono 4 has picked, with or without lazy(). */
function dependsOnRouter(...apps) {
  if (!IS_HONO_4) return false
  const uses = (name) => apps.some(({ router }) => router.name.endsWith(name))
  // This preset's first router takes /a/ for /a, and its second does not.
  if (apps[0] instanceof Quick) return uses('TrieRouter')
  // This router mistakes a * within a path, and one placeholder that goes by two names.
  const paths = apps.flatMap(({ routes }) => routes.map(({ path }) => path))
  const starts = new Set(
    paths.flatMap((path) => [...path.matchAll(/:\w+/g)].map((m) => path.slice(0, m.index) + m[0])),
  )
  const shapes = new Set([...starts].map((start) => start.replace(/:\w+/g, ':')))
  return uses('RegExpRouter') && (shapes.size < starts.size || /\*\//.test(paths.join(' ')))
}

/**
 * Whether an error may find the host's onError out of reach. Hono 4 lets lazy() hand it one error
 * of a request, and none once an app with an onError has passed the request on.
 */
function mayThrowUpward({ seen }, plan) {
  const throwers = seen.filter((line) => /^\["[\w.]+ (throws\w*|refuses|twice)"/.test(line))
  if (IS_HONO_4 && throwers.length > 1) return true
  const throwsLate = throwers.some((line) => /throwsAfter|twice/.test(line))
  const isEnclosing = ({ how, onError, plan }) =>
    how === 'eager' &&
    plan.some((step) => step.plan) &&
    (onError === 'throws' || (onError && IS_HONO_4))
  return throwsLate && plan.some(isEnclosing)
}

/** The handlers that have started, and whether the request has failed. */
function outlineOf({ status = 500, seen }) {
  return { failed: status >= 400, started: seen.filter((line) => line.startsWith('["app')) }
}

/** Gives the first difference, if any, and how many requests reached what. */
export async function trial(routes, hostName, apps) {
  const counts = { apps: 0, handled: 0 }
  // On Hono 4, a path with both a placeholder and a * changes how this preset takes /a/.
  const isGuessable = (path) => !(IS_HONO_4 && hostName === 'quick' && /:.*\*/.test(path))
  for (let seed = 1; counts.apps < apps; seed++) {
    const random = randomOf(Math.imul(seed, 2654435761))
    const { chance, pick } = random
    const guess = () => pick(pick([PATHS, RARE_PATHS, GUESSES]).filter(isGuessable))
    const plan = planOf({ ...random, guess }, 'app', 0)
    const hasHooks = chance(0.7)
    const make = (isLazy) => {
      const host = hostsFor(routes)[hostName]()
      if (hasHooks) {
        host.notFound((c) => c.text('host miss', 404))
        host.onError((error, c) => {
          look(c, 'onError')
          return c.text(`host caught ${error.message}`, 500)
        })
      }
      return follow(host, plan, isLazy, hostName === 'tiny' ? Tiny : Hono)
    }
    const eager = ifTaken(() => make(false))
    let lazily = eager && ifTaken(() => make(true))
    if (!lazily || dependsOnRouter(eager, lazily)) continue
    counts.apps++
    for (let i = 0; i < 30; i++) {
      const segments = Array.from({ length: pick([0, 1, 1, 2, 2, 2, 3, 3, 4]) }, () =>
        pick(SEGMENTS),
      )
      const path = `/${segments.join('/')}${segments.length && chance(0.1) ? '/' : ''}`
      const request = {
        method: pick(METHODS),
        path,
        headers: chance(0.7) ? { 'X-User': 'ada' } : {},
      }
      const expected = await answerOf(eager, request)
      // Some requests find every sub-app unloaded, and some find them loaded.
      if (i % 10 === 0) lazily = make(true)
      const actual = await answerOf(lazily, request)
      if (expected.seen.some((line) => /^\["app\.\d\.\d/.test(line))) counts.handled++
      const compared = mayThrowUpward(expected, plan) ? outlineOf : (answer) => answer
      if (JSON.stringify(compared(actual)) !== JSON.stringify(compared(expected))) {
        return { ...counts, difference: { seed, request, plan, expected, actual } }
      }
    }
  }
  return counts
}
