import { ask } from '../ask.ts'
import {
  EVERYWHERE,
  IN_FOLDER,
  moreParams,
  noNextForHandler,
  OWN_APP,
  serverErrorPage,
  statusPage,
} from '../differences.ts'

const UPGRADE = { headers: { Upgrade: 'websocket' } }
const CALLS_NEXT = { differs: [noNextForHandler(EVERYWHERE), serverErrorPage(OWN_APP)] }

const echoSocket = (c) => {
  const id = c.req.param('id')
  return { onMessage: ({ data }, socket) => socket.send(`${data} to ${id}`) }
}

/** What an adapter for Workers does. Hono 5 ships only the helper to make one. */
const upgradeWith = (WSContext) => (c, events) => {
  if (c.req.header('Upgrade') !== 'websocket') return undefined
  const [client, server] = Object.values(new WebSocketPair())
  const socket = new WSContext({ send: (data) => server.send(data), readyState: 1 })
  server.addEventListener('message', (event) => events.onMessage(event, socket))
  server.accept()
  return new Response(null, { status: 101, webSocket: client })
}

const fileServer = (serveStatic) =>
  serveStatic({ getContent: async (path) => (path.endsWith('/a.css') ? 'b{}' : null) })

export default [
  {
    name: 'streams',
    // Each stream waits until the app has answered, so an app that buffered it would never answer.
    make: ({ stream, streamText, streamSSE, poweredBy }, { answered }) => ({
      use: [poweredBy()],
      handler(c) {
        const write = async (out) => {
          await answered()
          await (out.writeSSE ? out.writeSSE({ data: 'late' }) : out.write('late'))
        }
        return { stream, streamText, streamSSE }[c.req.param('id')](c, write)
      },
    }),
    asks: ['stream', 'streamText', 'streamSSE'].map((id) => ask(`GET /items/${id}`, 200, 'late')),
  },
  {
    name: 'a stream that reads params after the answer',
    make: ({ streamText, poweredBy }, { answered }) => ({
      use: [poweredBy()],
      handler: (c) =>
        streamText(c, async (out) => {
          await answered()
          await out.write(`id ${c.req.param('id')}`)
        }),
    }),
    asks: [
      ask('GET /items/7', 200, 'id ', {
        differs: [moreParams(/^5.*(?<!route)$/, { body: 'id 7' })],
      }),
    ],
  },
  {
    name: 'a WebSocket as the handler',
    make: ({ defineWebSocketHelper, WSContext, poweredBy, cors }) => ({
      use: [poweredBy(), cors()],
      handler: defineWebSocketHelper(upgradeWith(WSContext))(echoSocket),
    }),
    asks: [
      ask('GET /items/7', 101, 'ping to 7', UPGRADE),
      ask('GET /items/7', 404, 'Not Found', CALLS_NEXT),
    ],
  },
  {
    name: 'a WebSocket as middleware',
    make: ({ defineWebSocketHelper, WSContext }) => ({
      use: [defineWebSocketHelper(upgradeWith(WSContext))(echoSocket)],
    }),
    asks: [
      ask('GET /items/7', 101, 'ping to', {
        ...UPGRADE,
        differs: [moreParams(IN_FOLDER, { body: 'ping to 7' })],
      }),
      ask('GET /items/7', 200, '"id":"7"'),
    ],
  },
  {
    name: 'upgradeWebSocket',
    make: ({ upgradeWebSocket, poweredBy }) => ({
      use: [poweredBy()],
      handler: upgradeWebSocket(echoSocket),
    }),
    asks: [ask('GET /items/7', 101, 'ping to 7', UPGRADE)],
  },
  {
    name: 'serveStatic as middleware',
    make: ({ serveStatic }) => ({ use: [fileServer(serveStatic)] }),
    asks: [ask('GET /items/a.css', 200, 'text/css'), ask('GET /items/7', 200, '"id":"7"')],
  },
  {
    name: 'serveStatic ahead of c.notFound()',
    routes: [[['GET'], '/*']],
    make: ({ serveStatic }) => ({ use: [fileServer(serveStatic)], handler: (c) => c.notFound() }),
    asks: [
      ask('GET /deep/a.css', 200, 'text/css'),
      ask('GET /b.css', 404, 'Not Found', { differs: [statusPage(EVERYWHERE)] }),
    ],
  },
  {
    name: 'serveStatic as the handler',
    routes: [[['GET'], '/*']],
    make: ({ serveStatic }) => ({ handler: fileServer(serveStatic) }),
    asks: [
      ask('GET /deep/a.css', 200, 'text/css'),
      ask('GET /b.css', 404, 'Not Found', CALLS_NEXT),
    ],
  },
  {
    name: 'proxy',
    make: ({ proxy, poweredBy }) => ({
      use: [poweredBy()],
      handler: (c) => proxy(`https://mock.test/${c.req.param('id')}`, { raw: c.req.raw }),
    }),
    asks: [
      ask('GET /items/7', 200, 'mock GET /7'),
      ask('POST /items/7', 200, 'mock POST /7 sent', { body: 'sent' }),
    ],
  },
]
