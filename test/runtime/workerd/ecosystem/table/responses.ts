import { ask } from '../ask.ts'
import {
  EVERYWHERE,
  IN_FOLDER,
  missUnseen,
  notAllowed,
  OWN_APP,
  serverErrorPage,
  statusPage,
  writableResponse,
} from '../differences.ts'

const LONG = 'word '.repeat(400)
const TAG = '"86f7e437faa5a7fce15d1ddcb9eaeaea377667b8"'
const UNMARKED = missUnseen(IN_FOLDER, { headers: { 'x-powered-by': undefined } })

/** Answers in the way that the placeholder names. */
const inManyWays =
  ({ HTTPException }) =>
  (c) => {
    const ways = {
      text: () => c.text('a'),
      own: () => new Response('a', { headers: { 'X-Own': 'yes' } }),
      empty: () => c.body(null, 204),
      missing: () => c.notFound(),
      refused() {
        throw new HTTPException(402, { res: new Response('pay', { status: 402 }) })
      },
      broken() {
        throw new Error('broken')
      },
    }
    return ways[c.req.param('id')]()
  }

/** For middleware that adds to every response, whatever became of the request. */
const everyWay = (shows) => [
  ask('GET /items/text', 200, shows),
  ask('HEAD /items/text', 200, shows),
  ask('GET /items/empty', 204, shows),
  ask('GET /items/refused', 402, shows),
  ask('GET /items/missing', 404, shows, { differs: [statusPage(EVERYWHERE)] }),
  ask('GET /items/broken', 500, shows, { differs: [serverErrorPage(OWN_APP)] }),
]

export default [
  {
    name: 'poweredBy',
    make: ({ poweredBy }, tools) => ({ use: [poweredBy()], handler: inManyWays(tools) }),
    asks: [...everyWay('x-powered-by'), ask('GET /items/own', 200, 'x-powered-by')],
  },
  {
    name: 'poweredBy, on a miss',
    make: ({ poweredBy }) => ({ use: [poweredBy()] }),
    asks: [
      ask('GET /nothing', 404, 'Not Found', { differs: [UNMARKED, statusPage(OWN_APP)] }),
      ask('PUT /items/7', 404, 'Not Found', {
        differs: [UNMARKED, notAllowed(OWN_APP, 'DELETE, GET, HEAD, OPTIONS, POST')],
      }),
    ],
  },
  {
    name: 'poweredBy, on a response with immutable headers',
    make: ({ poweredBy }) => ({
      use: [poweredBy()],
      handler: () => Response.redirect('https://app.test/', 302),
    }),
    asks: [
      ask('GET /items/7', 500, 'Server Error', {
        differs: [
          writableResponse(/(?<!host)$/, {
            status: 302,
            body: '',
            headers: { 'content-type': undefined, 'x-powered-by': 'Hono' },
          }),
        ],
      }),
    ],
  },
  {
    name: 'secureHeaders',
    make: ({ secureHeaders, NONCE }, tools) => ({
      use: [
        (c, next) => {
          c.set('secureHeadersNonce', 'fixed')
          return next()
        },
        secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } }),
      ],
      handler: inManyWays(tools),
    }),
    asks: everyWay('nonce-fixed'),
  },
  {
    name: 'requestId',
    make: ({ requestId }, tools) => ({
      use: [requestId({ generator: () => 'made' })],
      handler: inManyWays(tools),
    }),
    asks: [
      ...everyWay('x-request-id: made'),
      ask('GET /items/own', 200, 'x-own'),
      ask('GET /items/text', 200, 'id: given', { headers: { 'X-Request-Id': 'given' } }),
    ],
  },
  {
    name: 'logger',
    make: ({ logger }, tools) => ({
      // The line ends in the time that the request took.
      use: [logger((line) => tools.see(line.replace(/ \d+m?s$/, '')))],
      handler: inManyWays(tools),
    }),
    asks: everyWay('--> '),
  },
  {
    name: 'timing',
    make: ({ timing, setMetric, startTime, endTime }, { see }) => ({
      use: [timing({ total: false })],
      handler(c) {
        startTime(c, 'work')
        endTime(c, 'work')
        see(c.get('metric').headers.pop().split(';')[0])
        setMetric(c, 'db', 12)
        return c.text('a')
      },
    }),
    asks: [ask('GET /items/7', 200, 'db;dur=12')],
  },
  {
    name: 'wrapTime',
    make: ({ timing, wrapTime }) => ({
      use: [timing({ enabled: false })],
      async handler(c) {
        const value = await wrapTime(c, 'work', Promise.resolve('a'))
        return c.text(`${value} ${c.get('metric').headers[0].split(';')[0]}`)
      },
    }),
    asks: [ask('GET /items/7', 200, 'a work')],
  },
  {
    name: 'etag',
    make: ({ etag }, tools) => ({ use: [etag()], handler: inManyWays(tools) }),
    asks: [
      ask('GET /items/text', 200, TAG),
      ask('GET /items/own', 200, TAG),
      ask('GET /items/text', 304, TAG, { headers: { 'If-None-Match': TAG } }),
    ],
  },
  {
    name: 'compress',
    make: ({ compress }) => ({ use: [compress()], handler: (c) => c.text(LONG, 200, { A: 'b' }) }),
    asks: [
      ask('GET /items/7', 200, 'encoding: gzip', { headers: { 'Accept-Encoding': 'gzip' } }),
      ask('GET /items/7', 200, LONG),
    ],
  },
  {
    name: 'cache',
    make: ({ cache }, { see, appId }) => ({
      use: [
        async (c, next) => {
          await next()
          // A hit has these from the cache, with the time in them.
          for (const name of ['Age', 'Date']) c.header(name, undefined)
        },
        cache({ cacheName: appId, cacheControl: 'max-age=600', wait: true }),
      ],
      handler(c) {
        see('handler ran')
        return c.text('fresh')
      },
    }),
    asks: [ask('GET /items/7', 200, 'handler ran'), ask('GET /items/7', 200, 'HIT')],
  },
  {
    name: 'prettyJSON',
    make: ({ prettyJSON }) => ({ use: [prettyJSON()] }),
    asks: [ask('GET /items/7?pretty', 200, '"id": "7"'), ask('GET /items/7', 200, '"id":"7"')],
  },
  {
    name: 'cookies',
    make: ({ getCookie, setCookie, deleteCookie, getSignedCookie, setSignedCookie }, tools) => ({
      use: [
        async (c, next) => {
          tools.see(getCookie(c), await getSignedCookie(c, 'sesame'))
          setCookie(c, 'before', '1')
          await setSignedCookie(c, 'signed', '2', 'sesame')
          await next()
          deleteCookie(c, 'old')
        },
      ],
      handler: inManyWays(tools),
    }),
    asks: [
      ...everyWay('before=1'),
      ask('GET /items/own', 200, '{"old":"3"}', { headers: { Cookie: 'old=3' } }),
    ],
  },
]
