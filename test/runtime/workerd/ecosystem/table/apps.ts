import { ask } from '../ask.ts'
import { missUnseen, notAllowed, OWN_APP, routerName, statusPage } from '../differences.ts'

const OUTER = ['host', 'outside']
const GENERATING = { env: { HONO_SSG_CONTEXT: true } }
/** For middleware that calls `c.notFound()`, which in a host is the host's. */
const REFUSED = { differs: [statusPage(/(?<!host)$/)] }

const pages = [
  [['GET'], '/about'],
  [['GET', 'POST'], '/posts/:id'],
]

/** Every set-up shares the compiled table, so each looks only at what is below its own folder. */
const isOwn = (folder) => (text) => text.includes(`/${folder}/`)

const addReport = (report) => (app, folder) => {
  app.put(`${folder}/by-hand`, (c) => c.text('by hand'))
  app.post(`${folder}/report`, async (c) => c.json(await report(c, isOwn(folder.slice(1)))))
}

/** Runs `toSSG` on the set-up's own routes, and gives the files that it writes. */
async function generate(toSSG, app, isOwnPath) {
  const files = {}
  const fs = {
    mkdir: async () => {},
    writeFile: async (path, text) => Object.assign(files, { [path]: text }),
  }
  const plugin = {
    beforeRequestHook: (request) => isOwnPath(request.url) && request,
    afterResponseHook: (response) => response.ok && response,
  }
  const { success } = await toSSG(app, fs, { dir: 'out', plugins: [plugin] })
  return [success, ...Object.entries(files).sort()]
}

export default [
  {
    name: 'inspectRoutes',
    routes: pages,
    places: OUTER,
    make: ({ inspectRoutes }, { listed }) => ({
      byHand: addReport((_, isOwnPath) =>
        inspectRoutes(listed())
          .map(({ method, path, isMiddleware }) => `${method} ${path} ${isMiddleware}`)
          .filter(isOwnPath)
          .sort(),
      ),
    }),
    asks: [ask('POST /report', 200, '/posts/:id false')],
  },
  {
    name: 'showRoutes',
    routes: pages,
    places: OUTER,
    make: ({ showRoutes }, { listed }) => ({
      byHand: addReport((_, isOwnPath) => {
        const { log } = console
        const lines = []
        console.log = (line) => lines.push(line.replace(/ +/, ' '))
        showRoutes(listed(), { colorize: false })
        console.log = log
        return lines.filter(isOwnPath).sort()
      }),
    }),
    asks: [ask('POST /report', 200, '/by-hand')],
  },
  {
    name: 'getRouterName',
    places: OUTER,
    make: ({ getRouterName }, { listed }) => ({ handler: (c) => c.text(getRouterName(listed())) }),
    asks: [
      ask('GET /items/7', 200, 'SmartRouter', { differs: [routerName(/createApp|basePath/)] }),
    ],
  },
  {
    name: 'toSSG and ssgParams',
    routes: [[['GET'], '/posts/:id']],
    make: ({ toSSG, ssgParams, isSSGContext }, { listed }) => ({
      use: [ssgParams(() => ['1', '2'].map((id) => ({ id, tenant: 'acme' })))],
      handler: (c) => c.html(`post ${c.req.param('id')} ${isSSGContext(c)}`),
      byHand: addReport((_, isOwnPath) => generate(toSSG, listed(), isOwnPath)),
    }),
    asks: [ask('POST /report', 200, 'post 2 true'), ask('GET /posts/3', 200, 'post 3 false')],
  },
  {
    name: 'disableSSG',
    make: ({ disableSSG }) => ({
      use: [disableSSG()],
      handler: (c) => c.text('live'),
    }),
    asks: [
      ask('GET /items/7', 200, 'live'),
      ask('GET /items/7', 404, 'x-hono-disable-ssg', { ...GENERATING, ...REFUSED }),
    ],
  },
  {
    name: 'onlySSG',
    make: ({ onlySSG }) => ({ use: [onlySSG()], handler: (c) => c.text('static') }),
    asks: [
      ask('GET /items/7', 404, 'Not Found', REFUSED),
      ask('GET /items/7', 200, 'static', GENERATING),
    ],
  },
  {
    name: 'testClient',
    make: ({ testClient, poweredBy }, { app }) => ({
      use: [poweredBy()],
      byHand: addReport(async (c) => {
        const folder = c.req.path.split('/').slice(1, -1)
        const { items } = folder.reduce((client, name) => client[name], testClient(app()))
        const response = await items[':id'].$delete({ param: { id: '7' } })
        return [response.headers.get('X-Powered-By'), await response.json()]
      }),
    }),
    asks: [
      ask('POST /report', 200, '"Hono",{"method":"DELETE","id":"7"', {
        differs: [missUnseen(/dispatcher, folder/, { headers: { 'x-powered-by': undefined } })],
      }),
    ],
  },
  {
    name: 'methodNotAllowed',
    routes: pages,
    places: OUTER,
    make: ({ methodNotAllowed }, { listed }) => ({
      use: [
        methodNotAllowed({
          get app() {
            return listed()
          },
        }),
      ],
      byHand: addReport(() => {}),
    }),
    asks: [
      ask('PUT /about', 405, 'allow: GET, HEAD', {
        differs: [notAllowed(OWN_APP, 'GET, HEAD, OPTIONS')],
      }),
      ask('GET /by-hand', 405, 'allow: PUT', {
        // Hono keeps the headers of the page that the middleware replaces.
        differs: [statusPage(OWN_APP)],
      }),
      ask('GET /nothing', 404, 'Not Found', { differs: [statusPage(OWN_APP)] }),
    ],
  },
]
