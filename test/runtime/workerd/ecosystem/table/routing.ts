import { ask } from '../ask.ts'
import {
  entryForTable,
  IN_FOLDER,
  IN_HOST,
  moreParams,
  routeKnownLate,
  UNDER_DISPATCHER,
} from '../differences.ts'

/** Middleware that notes what `read` gives before and after `next()`, and a handler that notes it. */
const watching = (see, read) => ({
  use: [
    async (c, next) => {
      see('before', read(c))
      await next()
      see('after', read(c))
    },
  ],
  handler(c) {
    see('handler', read(c))
    return c.text('a')
  },
})

/** An edit of the notes that `watching` takes at one moment, or at all of them. */
const change = (moment, from, to) => ({
  seen: (notes) =>
    notes.map((note) => (note.startsWith(`"${moment}`) ? note.replace(from, to) : note)),
})

export default [
  {
    name: 'routePath',
    routes: [
      [['GET'], '/items/:id'],
      [['GET'], '/years/:year{[0-9]+}'],
      [['GET'], '/pages/:page?'],
      [['GET'], '/files/*'],
      [['GET'], '/fixed'],
    ],
    make: ({ routePath }, { see }) => watching(see, (c) => routePath(c)),
    asks: [
      ask('GET /items/7', 200, '/items/:id'),
      ask('HEAD /items/7', 200, '/items/:id'),
      ask('GET /years/2026', 200, '/years/:year{[0-9]+}'),
      ask('GET /pages', 200, '/pages/:page?'),
      ask('GET /files/a/b', 200, '/files/*'),
      ask('GET /fixed', 200, '/fixed'),
    ],
  },
  {
    name: 'routePath of the last handler',
    versions: /^(5|4\.13)/,
    make: ({ routePath }, { see }) => watching(see, (c) => routePath(c, -1)),
    asks: [
      ask('GET /items/7', 200, '/items/:id', {
        differs: [routeKnownLate(IN_HOST, change('before', /[^/]+\/items\/:id/, '*'))],
      }),
    ],
  },
  {
    name: 'baseRoutePath and basePath',
    make: ({ baseRoutePath, basePath }, { see }) =>
      watching(see, (c) => [baseRoutePath(c), basePath(c)]),
    asks: [ask('GET /items/7', 200, 'handler')],
  },
  {
    name: 'matchedRoutes',
    make: ({ matchedRoutes }, { see }) =>
      watching(see, (c) => matchedRoutes(c).map(({ method, path }) => `${method} ${path}`)),
    asks: ['GET', 'POST'].map((method) =>
      ask(`${method} /items/7`, 200, '/items/:id', {
        differs: [
          entryForTable(UNDER_DISPATCHER, change('', '[', '["ALL /*",')),
          entryForTable(/mount, (?!host)/, change('', '[', '["ALL /t/:tenant/*",')),
          entryForTable(/mount, host/, change('', ',', ',"ALL /t/:tenant/*",')),
          routeKnownLate(IN_HOST, change('before', /,"(GET|POST) [^"]+"/, '')),
        ],
      }),
    ),
  },
  {
    name: 'the getters of Hono 4',
    versions: /^4/,
    make: (_, { see }) =>
      watching(see, (c) => [c.req.routePath, c.req.matchedRoutes[c.req.routeIndex].path]),
    asks: [ask('GET /items/7', 200, '/items/:id')],
  },
  {
    name: 'params',
    make: (_, { see }) => watching(see, (c) => [c.req.param('tenant'), c.req.param('id')]),
    asks: [
      ['7', '"7"'],
      ['a%2Fb%2541', '"a/b%41"'],
    ].map(([id, shown]) =>
      ask(`GET /items/${id}`, 200, shown, {
        differs: [
          moreParams(IN_FOLDER, change('before', 'null]', `${shown}]`)),
          // Hono 4 itself stays at the route after next().
          moreParams(/^5.*(?<!route)$/, change('after', 'null]', `${shown}]`)),
        ],
      }),
    ),
  },
]
