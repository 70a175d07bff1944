import { ask, form, json } from '../ask.ts'
import { INSIDE_OWN_APP, statusPage } from '../differences.ts'

export default [
  {
    name: 'bodyLimit',
    make: ({ bodyLimit }) => ({ use: [bodyLimit({ maxSize: 8 })] }),
    asks: [
      ask('POST /items/7', 200, '"got":"short"', { body: 'short' }),
      ask('POST /items/7', 413, 'Too Large', {
        body: 'far too long',
        // This version lets the handler fail first, and the page for that leaves its headers.
        differs: [
          statusPage(/^4\.8\S+ (?!dispatcher)/, {
            headers: { 'content-type': 'text/plain;charset=UTF-8' },
          }),
        ],
      }),
      ask('POST /items/7', 413, 'Too Large', {
        body: 'far too long',
        headers: { 'Content-Length': '12' },
      }),
    ],
  },
  {
    name: 'timeout',
    make: ({ timeout }) => ({ use: [timeout(60_000)] }),
    asks: [ask('GET /items/7', 200, '"id":"7"')],
  },
  {
    name: 'timeout, with a handler that never answers',
    make: ({ timeout }) => ({ use: [timeout(1)], handler: () => new Promise(() => {}) }),
    asks: [
      ask('GET /items/7', 504, 'Gateway Timeout', {
        differs: [statusPage(INSIDE_OWN_APP, { body: '504 Gateway Timeout' })],
      }),
    ],
  },
  {
    name: 'validator',
    make: ({ validator }) => ({
      use: [
        validator('query', ({ n }, c) => (n ? { n: +n } : c.text('n is missing', 422))),
        validator('json', (value) => value),
      ],
      handler: (c) => c.json([c.req.valid('query'), c.req.valid('json')]),
    }),
    asks: [
      ask('POST /items/7?n=2', 200, '[{"n":2},{"a":1}]', json({ a: 1 })),
      ask('POST /items/7', 422, 'n is missing', json({})),
      ask('POST /items/7?n=2', 400, 'Malformed JSON', {
        ...json({}),
        body: '{',
        differs: [statusPage(INSIDE_OWN_APP, { body: (text) => `400 Bad Request\n${text}` })],
      }),
    ],
  },
  {
    name: 'zValidator',
    make: ({ zValidator }, { z }) => ({
      use: [zValidator('form', z.object({ title: z.string() }))],
      handler: async (c) => c.json([c.req.valid('form'), await c.req.parseBody()]),
    }),
    asks: [
      ask('POST /items/7', 200, '[{"title":"a"},{', form('title=a&more=b')),
      ask('POST /items/7', 400, 'ZodError', form('more=b')),
    ],
  },
  {
    name: 'zValidator, for params',
    places: ['route'],
    make: ({ zValidator }, { z }) => ({
      use: [zValidator('param', z.object({ id: z.coerce.number() }))],
      handler: (c) => c.json(c.req.valid('param')),
    }),
    asks: [ask('GET /items/7', 200, '{"id":7}'), ask('GET /items/x', 400, 'ZodError')],
  },
  {
    name: 'languageDetector',
    make: ({ languageDetector }) => ({
      use: [languageDetector({ supportedLanguages: ['en', 'it'], fallbackLanguage: 'en' })],
      handler: (c) => c.text(`in ${c.get('language')}`),
    }),
    asks: [
      ask('GET /items/7?lang=it', 200, 'language=it'),
      ask('GET /items/7', 200, 'in it', { headers: { 'Accept-Language': 'it' } }),
      ask('GET /items/7', 200, 'in en'),
    ],
  },
  {
    name: 'the language detectors',
    make: ({ detectFromCookie, detectFromHeader, detectFromPath, detectFromQuery }) => ({
      handler(c) {
        const options = {
          supportedLanguages: ['de', 'en', 'fr', 'it'],
          lookupCookie: 'lang',
          lookupQueryString: 'lang',
          lookupFromHeaderKey: 'accept-language',
          lookupFromPathIndex: c.req.path.split('/').length - 2,
        }
        const all = [detectFromCookie, detectFromHeader, detectFromPath, detectFromQuery]
        return c.text(all.map((detect) => detect(c, options)).join())
      },
    }),
    asks: [
      ask('GET /items/fr?lang=it', 200, 'de,en,fr,it', {
        headers: { Cookie: 'lang=de', 'Accept-Language': 'en' },
      }),
    ],
  },
]
