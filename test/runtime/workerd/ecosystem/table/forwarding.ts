import { ask, form } from '../ask.ts'
import {
  decodedPath,
  EVERYWHERE,
  IN_FOLDER,
  missUnseen,
  notAllowed,
  wildcardParam,
} from '../differences.ts'

const inner = (request) => new Response(`inner ${request.method} ${new URL(request.url).pathname}`)

const overridable = (app) => ({ fetch: (...args) => app().fetch(...args) })

export default [
  {
    name: 'mount as the handler',
    routes: [[['GET', 'POST'], '/old/:version/*']],
    make: ({ mount, poweredBy }) => ({ use: [poweredBy()], handler: mount(inner) }),
    asks: [
      ask('GET /old/1/a/b', 200, 'inner GET /a/b'),
      ask('POST /old/1/', 200, 'inner POST /'),
      ask('GET /old/1/a%2Fb/%C3%A9%20x', 200, 'inner GET /a%2Fb/%C3%A9%20x'),
      ask('GET /old/1/a%40b%3Fc', 200, 'inner GET /a%40b%3Fc', {
        differs: [decodedPath(/createApp|basePath/, { body: 'inner GET /a@b%3Fc' })],
      }),
    ],
  },
  {
    name: 'mount as middleware',
    routes: [[['GET'], '/*']],
    make: ({ mount }) => ({
      use: [mount((request) => (request.url.endsWith('/ours') ? undefined : inner(request)))],
    }),
    asks: [
      ask('GET /a/b', 200, 'inner GET'),
      ask('GET /ours', 200, '"method":"GET"', {
        differs: [wildcardParam(EVERYWHERE, { body: (text) => text.replace(',', ',"*":"ours",') })],
      }),
    ],
  },
  {
    name: 'mount, added by hand',
    places: ['host', 'outside'],
    make: ({ mount, poweredBy }) => ({
      use: [poweredBy()],
      byHand: (app, folder) => app.all(`${folder}/old/*`, mount(inner)),
    }),
    asks: [ask('GET /old/a/b', 200, 'inner GET /a/b'), ask('PUT /old', 200, 'inner PUT /')],
  },
  {
    name: 'app.mount',
    versions: /^4/,
    places: ['host', 'outside'],
    make: ({ poweredBy }) => ({
      use: [poweredBy()],
      byHand: (app, folder) => app.mount(`${folder}/old`, inner),
    }),
    asks: [ask('GET /old/a/b', 200, 'inner GET'), ask('PUT /old', 200, 'inner PUT')],
  },
  {
    name: 'methodOverride',
    // It fetches from the app that it is given, which has to be the outermost one.
    make: ({ methodOverride }, { app }) => ({
      use: [{}, { header: 'X-Method' }, { query: '_method' }].map((options) =>
        methodOverride({ app: overridable(app), ...options }),
      ),
    }),
    asks: [
      ask('POST /items/7', 200, '"method":"DELETE"', form('_method=DELETE&a=1')),
      ask('POST /items/7', 200, '"method":"DELETE"', { headers: { 'X-Method': 'DELETE' } }),
      ask('POST /items/7?_method=DELETE', 200, '"method":"DELETE"'),
      ask('POST /items/7', 200, '"got":"a=1"', form('a=1')),
    ],
  },
  {
    name: 'methodOverride, to a path without POST',
    routes: [[['DELETE'], '/items/:id']],
    places: ['host', 'outside', 'folder'],
    make: ({ methodOverride }, { app }) => ({ use: [methodOverride({ app: overridable(app) })] }),
    asks: [
      ask('POST /items/7', 200, '"method":"DELETE"', {
        ...form('_method=DELETE'),
        differs: [
          missUnseen(IN_FOLDER, {
            status: 404,
            body: '404 Not Found',
            headers: { 'content-type': 'text/plain; charset=UTF-8' },
          }),
          notAllowed(/(?<!dispatcher), folder/, 'DELETE, OPTIONS'),
        ],
      }),
    ],
  },
]
