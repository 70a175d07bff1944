// Runs in workerd. It asks each app in turn, so one variable can say whose turn it is.
import { honoApp, PLACEMENTS, triewayApp } from './placements.ts'
import { SET_UPS } from './set-ups.ts'

const MAX_HOPS = 6

let turn

const tools = {
  /** Notes what middleware or a handler observes. The notes are part of the answer. */
  see: (...values) => {
    turn.seen.push(values.map((each) => JSON.stringify(each) ?? 'undefined').join(' '))
  },
  app: () => turn.app,
  /** The app as Hono's listing helpers are to get it. */
  listed: () => turn.listed(turn.app),
  appId: () => turn.id,
  /** Settles once the app has returned its response, before the body is read. */
  answered: () => turn.answered.promise,
}

async function echo(c) {
  // Hono's own routers list params in different orders.
  const params = Object.fromEntries(Object.entries(c.req.param()).sort())
  return c.json({ method: c.req.method, ...params, got: await c.req.text() })
}

export function partsOf(hono, name, extra) {
  const { make } = SET_UPS.find((each) => each.name === name)
  return { use: [], handler: echo, ...make(hono, { ...tools, ...extra }) }
}

async function bodyOf(response) {
  const { webSocket, headers, body } = response
  if (webSocket) {
    webSocket.accept()
    const reply = new Promise((resolve) => webSocket.addEventListener('message', resolve))
    webSocket.send('ping')
    return (await reply).data
  }
  const isZipped = body && headers.get('Content-Encoding') === 'gzip'
  return new Response(isZipped ? body.pipeThrough(new DecompressionStream('gzip')) : body).text()
}

async function answerOf(hono, ask, root, env, ctx) {
  const [method, path] = ask.request.split(' ')
  const init = { method, ...(await ask.init?.(hono)), ...ask.send }
  Object.assign(turn, { seen: [], answered: Promise.withResolvers() })
  let url = `http://localhost${root}${path}`
  let response = await turn.app.fetch(new Request(url, init), ask.env ?? env, ctx)
  for (let hop = 0; ask.follows && hop < MAX_HOPS && response.headers.has('Location'); hop++) {
    url = new URL(response.headers.get('Location'), url).href
    turn.seen.push(`${response.status} ${url.split(root)[1]}`)
    response = await turn.app.fetch(new Request(url, init), ask.env ?? env, ctx)
  }
  turn.answered.resolve()
  const headers = Object.fromEntries(response.headers)
  if (headers['set-cookie']) headers['set-cookie'] = response.headers.getSetCookie().join('\n')
  return { status: response.status, headers, body: await bodyOf(response), seen: turn.seen }
}

/** Answers `/?name=…` with `{ [placement]: { hono, trieway } }`, each a list of answers. */
export const createRunner = (hono, extra, world) => ({
  async fetch(request, env, ctx) {
    const name = new URL(request.url).searchParams.get('name')
    const setUp = SET_UPS.find((each) => each.name === name)
    const sides = { hono: [honoApp, (app) => app], trieway: [triewayApp, world.inspectable] }
    const results = {}
    for (const placement of PLACEMENTS) {
      if (setUp.places && !setUp.places.includes(placement.place)) continue
      results[placement.name] = { hono: [], trieway: [] }
      for (const [side, [create, listed]] of Object.entries(sides)) {
        turn = { id: `${name} ${placement.name} ${side}`, listed }
        turn.app = create(world, placement, setUp, partsOf(hono, name, extra))
        const root = `${placement.base}/${setUp.folder}`
        for (const ask of setUp.asks)
          results[placement.name][side].push(await answerOf(hono, ask, root, env, ctx))
      }
    }
    return Response.json(results)
  },
})
