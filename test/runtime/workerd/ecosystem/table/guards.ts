import { ask, form } from '../ask.ts'
import { INSIDE_OWN_APP, OWN_APP, ownMethodCheck, serverErrorPage } from '../differences.ts'

const bearer = (token) => ({ headers: { Authorization: `Bearer ${token}` } })
const from = (address) => ({ headers: { 'CF-Connecting-IP': address } })
const ORIGIN = { Origin: 'https://app.test' }
const PREFLIGHT = { headers: { ...ORIGIN, 'Access-Control-Request-Method': 'DELETE' } }

/** Notes that a request got past the guard ahead of it. */
const passed = (see) => async (c, next) => {
  see('passed', c.get('jwtPayload'))
  await next()
}

export default [
  {
    name: 'basicAuth',
    make: ({ basicAuth }, { see }) => ({
      use: [basicAuth({ username: 'ada', password: 'sesame' }), passed(see)],
    }),
    asks: [
      ask('GET /items/7', 401, 'Basic realm'),
      ask('HEAD /items/7', 401, 'Basic realm'),
      ask('GET /items/7', 200, 'passed', {
        headers: { Authorization: `Basic ${btoa('ada:sesame')}` },
      }),
    ],
  },
  {
    name: 'bearerAuth',
    make: ({ bearerAuth }, { see }) => ({ use: [bearerAuth({ token: 'sesame' }), passed(see)] }),
    asks: [
      ask('GET /items/7', 401, 'Bearer'),
      ask('GET /items/7', 401, 'invalid_token', bearer('guess')),
      ask('GET /items/7', 400, 'invalid_request', { headers: { Authorization: 'what' } }),
      ask('GET /items/7', 200, 'passed', bearer('sesame')),
    ],
  },
  {
    name: 'jwt',
    make: ({ jwt }, { see }) => ({ use: [jwt({ secret: 'sesame', alg: 'HS256' }), passed(see)] }),
    asks: [
      ask('GET /items/7', 401, 'invalid_request'),
      ask('GET /items/7', 401, 'invalid_token', bearer('a.b.c')),
      ask('GET /items/7', 200, '"sub":"ada"', {
        init: async ({ sign }) => bearer(await sign({ sub: 'ada' }, 'sesame', 'HS256')),
      }),
    ],
  },
  {
    name: 'jwk',
    make: ({ jwk }, { see }) => ({
      use: [jwk({ jwks_uri: 'https://mock.test/keys', alg: ['RS256'] }), passed(see)],
    }),
    asks: [
      ask('GET /items/7', 401, 'invalid_request'),
      ask('GET /items/7', 200, '"sub":"ada"', {
        init: async () => bearer(await (await fetch('https://mock.test/token')).text()),
      }),
    ],
  },
  {
    name: 'ipRestriction',
    make: ({ ipRestriction }, { see }) => ({
      use: [
        ipRestriction((c) => c.req.header('CF-Connecting-IP'), { allowList: ['192.0.2.0/24'] }),
        passed(see),
      ],
    }),
    asks: [
      ask('GET /items/7', 200, 'passed', from('192.0.2.1')),
      ask('GET /items/7', 403, 'Forbidden', from('198.51.100.1')),
    ],
  },
  {
    name: 'getConnInfo',
    make: ({ getConnInfo }) => ({ handler: (c) => c.json(getConnInfo(c)) }),
    asks: [ask('GET /items/7', 200, '192.0.2.1', from('192.0.2.1'))],
  },
  {
    name: 'csrf',
    make: ({ csrf }, { see }) => ({ use: [csrf(), passed(see)] }),
    asks: [
      ask('POST /items/7', 403, 'Forbidden', form('a=1', ORIGIN)),
      ask('POST /items/7', 200, 'a=1', form('a=1', { Origin: 'http://localhost' })),
    ],
  },
  {
    name: 'cors',
    make: ({ cors }) => ({ use: [cors({ origin: ORIGIN.Origin, credentials: true })] }),
    asks: [ask('GET /items/7', 200, 'allow-origin', { headers: ORIGIN })],
  },
  {
    name: 'cors, with a preflight',
    places: ['host', 'outside', 'folder'],
    make: ({ cors, bearerAuth }) => ({
      use: [cors({ origin: ORIGIN.Origin, maxAge: 60 }), bearerAuth({ token: 'sesame' })],
    }),
    asks: [
      ask('OPTIONS /items/7', 204, 'allow-methods', PREFLIGHT),
      ask('GET /items/7', 401, 'allow-origin', { headers: ORIGIN }),
    ],
  },
  {
    name: 'cors in use, with a preflight',
    places: ['route'],
    make: ({ cors }) => ({ use: [cors()] }),
    asks: [
      ask('OPTIONS /items/7', 404, 'Not Found', {
        ...PREFLIGHT,
        differs: [
          ownMethodCheck(OWN_APP, {
            status: 204,
            body: '',
            headers: { allow: 'DELETE, GET, HEAD, OPTIONS, POST', 'content-type': undefined },
          }),
        ],
      }),
    ],
  },
  {
    name: 'some',
    make: ({ some, bearerAuth }, { see }) => ({
      use: [some((c) => c.req.query('open') === 'yes', bearerAuth({ token: 'a' })), passed(see)],
    }),
    asks: [
      ask('GET /items/7?open=yes', 200, 'passed'),
      ask('GET /items/7', 200, 'passed', bearer('a')),
      ask('GET /items/7', 401, 'Unauthorized'),
    ],
  },
  {
    name: 'every',
    make: ({ every, bearerAuth, poweredBy }, { see }) => ({
      use: [
        every(poweredBy(), bearerAuth({ token: 'a' }), passed(see), (c, next) => {
          see(c.req.param('tenant'))
          return !c.req.query('no') && next()
        }),
      ],
    }),
    asks: [
      ask('GET /items/7', 200, '"id":"7"', bearer('a')),
      ask('GET /items/7', 401, 'Unauthorized'),
      ask('GET /items/7?no=1', 500, 'passed', {
        ...bearer('a'),
        differs: [serverErrorPage(INSIDE_OWN_APP)],
      }),
    ],
  },
  {
    name: 'except',
    make: ({ except, bearerAuth }, { see }) => ({
      use: [
        except(['/except/items/open', '/t/:t/except/items/open'], bearerAuth({ token: 'a' })),
        passed(see),
      ],
    }),
    asks: [
      ask('GET /items/open', 200, '"id":"open"'),
      ask('GET /items/7', 401, 'Unauthorized'),
      ask('GET /items/7', 200, '"id":"7"', bearer('a')),
    ],
  },
]
