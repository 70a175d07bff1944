import { ask } from '../ask.ts'
import { missUnseen, OWN_APP, ownSlashRedirect, statusPage } from '../differences.ts'

const routes = [
  [['GET'], '/plain'],
  [['GET'], '/slashed/'],
]
const handler = (c) => (c.req.query('gone') ? c.notFound() : c.text('found'))

const found = (path, differs) => ask(`GET ${path}`, 200, 'found', { follows: true, differs })
const missing = (path, differs = [statusPage(OWN_APP)]) =>
  ask(`GET ${path}`, 404, 'Not Found', { follows: true, differs })

/** The two directions, each with the route that it leads to and the route that it leads away from. */
const DIRECTIONS = [
  {
    name: 'trimTrailingSlash',
    make: ({ trimTrailingSlash }) => ({ use: [trimTrailingSlash()], handler }),
    always: ({ trimTrailingSlash }) => ({
      use: [trimTrailingSlash({ alwaysRedirect: true })],
      handler,
    }),
    liked: '/plain',
    disliked: '/slashed/',
  },
  {
    name: 'appendTrailingSlash',
    make: ({ appendTrailingSlash }) => ({ use: [appendTrailingSlash()], handler }),
    always: ({ appendTrailingSlash }) => ({
      use: [appendTrailingSlash({ alwaysRedirect: true })],
      handler,
    }),
    liked: '/slashed/',
    disliked: '/plain',
  },
]

const toggled = (path) => (path.endsWith('/') ? path.slice(0, -1) : `${path}/`)

/** In a folder, the middleware does not see the miss. Trieway's 308 leads to the same place. */
const mended = (path) =>
  found(toggled(path), [
    ownSlashRedirect(/(?<!dispatcher), folder/, { seen: [`308 ${path}`] }),
    missUnseen(/dispatcher, folder/, {
      status: 404,
      body: '404 Not Found',
      headers: { 'content-type': 'text/plain; charset=UTF-8' },
      seen: [],
    }),
  ])

/** On a route, Hono has nothing that would redirect the miss. */
const mendedByTriewayAlone = (path) =>
  missing(toggled(path), [
    ownSlashRedirect(OWN_APP, {
      status: 200,
      body: 'found',
      headers: { 'content-type': 'text/plain;charset=UTF-8' },
      seen: [`308 ${path}`],
    }),
  ])

const UNWRAPPED = DIRECTIONS.flatMap(({ name, make, always, liked, disliked }) => {
  // Were a 308 to lead back to the disliked route, these requests would go round for ever.
  const usual = [found(disliked), missing(`${disliked}?gone=1`), missing(toggled(disliked))]
  const modes = [
    { name, make, asks: usual },
    { name: `${name}, always`, make: always, asks: [missing(disliked)], versions: /^(5|4\.13)/ },
  ]
  return modes.flatMap((mode) => [
    {
      ...mode,
      routes,
      places: ['host', 'outside', 'folder'],
      asks: [found(liked), ...mode.asks, mended(liked)],
    },
    {
      ...mode,
      name: `${mode.name}, on a route`,
      routes,
      places: ['route'],
      asks: [found(liked), ...mode.asks, mendedByTriewayAlone(liked)],
    },
  ])
})

export default [
  ...UNWRAPPED,
  {
    // Trieway cannot recognise wrapped middleware, so the manual asks for this option.
    name: 'trimTrailingSlash, inside except',
    options: { trailingSlash: 'strict' },
    routes,
    places: ['host', 'outside'],
    make: ({ trimTrailingSlash, except }) => ({
      use: [except('/api/*', trimTrailingSlash())],
      handler,
    }),
    asks: [found('/plain/'), missing('/slashed/?gone=1')],
  },
]
