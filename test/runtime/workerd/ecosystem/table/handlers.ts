import { ask, json } from '../ask.ts'

export default [
  {
    name: 'accepts, env and getRuntimeKey',
    make: ({ accepts, env, getRuntimeKey }) => ({
      handler: (c) =>
        c.json([
          accepts(c, { header: 'Accept-Language', supports: ['en', 'it'], default: 'en' }),
          env(c).REGION,
          getRuntimeKey(),
        ]),
    }),
    asks: [
      ask('GET /items/7', 200, '["it","north","workerd"]', {
        headers: { 'Accept-Language': 'it' },
      }),
    ],
  },
  {
    name: 'html and css',
    make: ({ html, raw, css, Style }) => ({
      handler: (c) =>
        c.html(
          html`${Style()}<p class="${css`color: red`}">${c.req.param('id')}${raw('<br>')}</p>`,
        ),
    }),
    asks: [ask('GET /items/%3Cb%3E', 200, '&lt;b&gt;<br>')],
  },
  {
    name: 'jsxRenderer',
    make: ({ jsxRenderer, useRequestContext }, { jsx }) => ({
      use: [
        jsxRenderer(({ children }) => jsx('html', {}, children)),
        jsxRenderer(({ children, Layout }) => jsx(Layout, {}, jsx('main', {}, children))),
      ],
      handler: (c) => c.render(jsx(() => jsx('p', {}, useRequestContext().req.param('id')), {})),
    }),
    asks: [ask('GET /items/7', 200, '<html><main><p>7</p></main></html>')],
  },
  {
    name: 'jsxRenderer, as a stream',
    make: ({ jsxRenderer, useRequestContext }, { jsx }) => ({
      use: [jsxRenderer(({ children }) => jsx('html', {}, children), { stream: true })],
      handler: (c) => c.render(jsx(() => jsx('p', {}, useRequestContext().req.param('id')), {})),
    }),
    asks: [ask('GET /items/7', 200, '<p>7</p>')],
  },
  {
    name: 'contextStorage',
    make: ({ contextStorage, getContext }) => ({
      use: [contextStorage()],
      handler: async (c) => c.json([(await getContext()) === c, getContext().req.param('id')]),
    }),
    asks: [ask('GET /items/7', 200, '[true,"7"]')],
  },
  {
    name: 'tryGetContext',
    make: ({ contextStorage, tryGetContext }) => ({
      use: [contextStorage()],
      handler: (c) => c.json(tryGetContext() === c),
    }),
    asks: [ask('GET /items/7', 200, 'true')],
  },
  {
    name: 'createFactory and createMiddleware',
    make: ({ createFactory, createMiddleware }) => {
      const [first, handler] = createFactory().createHandlers(
        createMiddleware(async (c, next) => {
          c.set('who', 'ada')
          await next()
        }),
        (c) => c.text(`for ${c.var.who}`),
      )
      return { use: [first], handler }
    },
    asks: [ask('GET /items/7', 200, 'for ada')],
  },
  {
    name: 'defineHandler',
    make: ({ defineHandler, defineMiddleware, bearerAuth }, { z, see }) => ({
      handler: defineHandler({
        param: z.object({ id: z.coerce.number() }),
        json: z.object({ a: z.number() }),
      })(
        defineMiddleware(async (c, next) => {
          await next()
          see(c.res.status, c.error?.status)
        }),
        (c, next) => (c.req.query('locked') ? bearerAuth({ token: 'a' })(c, next) : next()),
        (_, input) => input,
      ),
    }),
    asks: [
      ask('POST /items/7', 200, '{"param":{"id":7},"json":{"a":1}}', json({ a: 1 })),
      ask('POST /items/x', 400, 'Validation failed', json({ a: 1 })),
      ask('POST /items/7?locked=1', 401, 'Unauthorized', json({ a: 1 })),
    ],
  },
  {
    name: 'composeHandlers',
    make: ({ composeHandlers, poweredBy, bearerAuth }) => ({
      use: [composeHandlers(poweredBy(), bearerAuth({ token: 'a' }))],
    }),
    asks: [
      ask('GET /items/7', 401, 'x-powered-by'),
      ask('GET /items/7', 200, '"id":"7"', { headers: { Authorization: 'Bearer a' } }),
    ],
  },
]
