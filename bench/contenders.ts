import { buildInitParams, serializeInitParams } from 'hono/router/reg-exp-router'
import { addRoute, createRouter } from 'rou3'
import { compileRouterToString } from 'rou3/compiler'
import { type Row, toRouteFile, translate } from './tables.ts'

/** Files of a project, whose `subject.js` exports a part of the probe's `Subject`. */
export type Files = Record<string, string>

export interface Contender {
  name: string
  /** Exports `find`, `arg` and `indexOf`. */
  lookup?(rows: Row[]): Files
  /** Exports `fetch`. Every route shares one handler, which answers with its args. */
  app?(rows: Row[]): Files
  isNodeOnly?: boolean
}

const text = JSON.stringify
const subject = (source: string): Files => ({ 'subject.js': source })

/** One statement a route, as users write them. */
const perRow = (
  rows: Row[],
  syntax: Syntax,
  write: (method: string, path: string, index: number) => string,
): string =>
  rows.map(({ method, pattern }, i) => write(text(method), text(syntax(pattern)), i)).join('\n')

type Syntax = (pattern: string) => string
export const honoSyntax: Syntax = (pattern) => translate(pattern, '{[0-9]+}')
const escapeSpecial = (literal: string): string => literal.replace(/[()$]/g, '\\$&')
const rou3Syntax: Syntax = (pattern) =>
  translate(pattern, '(\\d+)', (literal) => literal.replace(/[()]/g, '\\$&'))

function cannotConstrain(pattern: string): string {
  if (pattern.includes('=Int')) throw new Error('has no constraints')
  return pattern
}

const trieway: Contender = {
  name: 'Trieway',
  // Each route has a handler of its own here, as each has an index of its own in the peers.
  lookup: (rows) => ({
    'routes/app.routes': toRouteFile(rows, (i) => `_handlers#h${i}`),
    'routes/_handlers.js': `const h = () => {}\nexport { ${rows.map((_, i) => `h as h${i}`)} }`,
    'subject.js': `import routes from './routes/_compiled.js'
      import { tableOf } from './node_modules/trieway/dist/runtime/load/compiled.js'
      const matcher = tableOf(routes).matcher()
      export const find = (method, path) => matcher.find(method, path)
      export const arg = (found, name) => found.args[name]
      export const indexOf = (found) => Number(found.target.handler.slice(1))`,
  }),
  app: (rows) => ({
    'routes/app.routes': toRouteFile(rows, () => '_handler'),
    'routes/_handler.js': 'export default (c, args) => c.text(Object.values(args).join())',
    'subject.js': `import { createApp } from 'trieway'
      import routes from './routes/_compiled.js'
      export const { fetch } = createApp(routes)`,
  }),
}

function hono(name: string, create: (rows: Row[]) => string): Contender {
  return {
    name,
    lookup: (rows) =>
      subject(`${create(rows)}
        const { router } = app
        ${perRow(rows, honoSyntax, (method, path, i) => `router.add(${method}, ${path}, ${i})`)}
        export const find = (method, path) => { const found = router.match(method, path); return found[0].length ? found : undefined }
        export const arg = (found, name) => (found[1] ? found[1][found[0][0][1][name]] : found[0][0][1][name])
        export const indexOf = (found) => found[0][0][0]`),
    app: (rows) =>
      subject(`${create(rows)}
        const handler = (c) => c.text(Object.values(c.req.param()).join())
        ${perRow(rows, honoSyntax, (method, path) => `app.on(${method}, ${path}, handler)`)}
        export const { fetch } = app`),
  }
}

const honoWith = (router: string, args = ''): string => `import { HonoBase } from 'hono/hono-base'
  import { ${router} } from 'hono/router/reg-exp-router'
  const app = new HonoBase({ router: new ${router}(${args}) })`

/** A router with no framework. Its app is the least that answers: no context and no errors. */
function bare(name: string, create: (rows: Row[]) => string, store: string): Contender {
  return {
    name,
    lookup: (rows) =>
      subject(`${create(rows)}
        export const arg = (found, name) => found.params[name]
        export const indexOf = (found) => found.${store}`),
    app: (rows) =>
      subject(`${create(rows)}
        export const fetch = ({ method, url }) => {
          const start = url.indexOf('/', 8), end = url.indexOf('?', start)
          const found = find(method, end < 0 ? url.slice(start) : url.slice(start, end))
          return found ? new Response(Object.values(found.params ?? {}).join()) : new Response('Not Found', { status: 404 })
        }`),
  }
}

// rou3, memoirist and find-my-way take a falsy store for none, so theirs count from 1.
export const CONTENDERS: Contender[] = [
  trieway,
  hono('Hono', () => `import { Hono } from 'hono'\nconst app = new Hono()`),
  hono('hono/quick', () => `import { Hono } from 'hono/quick'\nconst app = new Hono()`),
  hono('Hono RegExpRouter', () => honoWith('RegExpRouter')),
  hono('Hono PreparedRegExpRouter', (rows) => {
    const paths = [...new Set(rows.map(({ pattern }) => honoSyntax(pattern)))]
    return honoWith('PreparedRegExpRouter', `...${serializeInitParams(buildInitParams({ paths }))}`)
  }),
  bare(
    'rou3',
    (rows) => `import { addRoute, createRouter, findRoute } from 'rou3'
      const router = createRouter()
      ${perRow(rows, rou3Syntax, (method, path, i) => `addRoute(router, ${method}, ${path}, ${i + 1})`)}
      export const find = (method, path) => findRoute(router, method, path)`,
    'data - 1',
  ),
  bare(
    'rou3 compiled',
    (rows) => {
      const router = createRouter<number>()
      for (const [i, { method, pattern }] of rows.entries())
        addRoute(router, method, rou3Syntax(pattern), i + 1)
      return `export const find = ${compileRouterToString(router)}`
    },
    'data - 1',
  ),
  bare(
    'memoirist',
    (rows) => `import { Memoirist } from 'memoirist'
      const router = new Memoirist()
      ${perRow(
        rows,
        (pattern) => translate(cannotConstrain(pattern), ''),
        (method, path, i) => `router.add(${method}, ${path}, ${i + 1})`,
      )}
      export const find = (method, path) => router.find(method, path)`,
    'store - 1',
  ),
  {
    name: 'find-my-way',
    isNodeOnly: true,
    lookup: (rows) =>
      subject(`import FindMyWay from 'find-my-way'
        const router = FindMyWay(), handler = () => {}
        ${perRow(
          rows,
          (pattern) => translate(pattern, '(^\\d+$)'),
          (method, path, i) => `router.on(${method}, ${path}, handler, ${i + 1})`,
        )}
        export const find = (method, path) => router.find(method, path)
        export const arg = (found, name) => found.params[name]
        export const indexOf = (found) => found.store - 1`),
  },
  {
    // It has no lookup apart from fetch.
    name: 'itty-router',
    app: (rows) =>
      subject(`import { IttyRouter } from 'itty-router'
        const router = IttyRouter(), handler = ({ params }) => new Response(Object.values(params).join())
        ${perRow(
          rows,
          (pattern) => translate(cannotConstrain(pattern), '', escapeSpecial),
          (method, path) => `router[${method.toLowerCase()}](${path}, handler)`,
        )}
        router.all('*', () => new Response('Not Found', { status: 404 }))
        export const { fetch } = router`),
  },
]

/** What cold start cannot go below. */
export const FLOORS: Contender[] = [
  { name: 'Empty Worker', app: () => subject(`export const fetch = () => new Response('')`) },
  {
    name: 'Hono, one route',
    app: () =>
      subject(
        `import { Hono } from 'hono'\nexport const { fetch } = new Hono().all('*', (c) => c.text(''))`,
      ),
  },
]
