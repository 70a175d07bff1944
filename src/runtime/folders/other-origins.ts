// Lets a page on another origin read a refusal or a miss, if the folders would let it read an answer.
// Their middleware is asked with a preflight, so it sees no credentials and no body.
import type { Context } from 'hono'
import { siblingContext } from '../hono/context.js'
import { type Entry, setCurrentList } from '../hono/match-result.js'
import { listHeaders } from '../hono/response.js'
import { run } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'
import type { FolderTable } from './lookup.js'
import { middlewareAt, middlewareOf } from './middleware.js'
import { foldersOfMiss } from './misses.js'

type Share = (table: FolderTable, c: Context, state: RequestState) => Promise<void> | undefined

export const shareRefusal: Share = (table, c, state) => {
  if (!isForeign(c)) return undefined
  // What covers a route that was added by hand is listed by now, but has not run.
  const middleware = state.match
    ? middlewareOf(table, state, state.match)
    : middlewareAt(table, { ...state, covering: undefined }, table.at(state.path))
  return copyCorsHeaders(c, state, middleware)
}

export const shareMiss: Share = (table, c, state) =>
  isForeign(c)
    ? copyCorsHeaders(c, state, middlewareAt(table, state, foldersOfMiss(table, state)))
    : undefined

function isForeign({ req }: Context): boolean {
  const origin = req.header('Origin')
  return !!origin && !req.url.startsWith(`${origin}/`)
}

async function copyCorsHeaders(
  c: Context,
  state: RequestState,
  entries: Entry<Step>[],
): Promise<void> {
  if (!entries.length) return
  const { url, method } = c.req
  const probe: RequestState = { ...state, entries, offset: 0, inHook: true }
  entries.push([state.mount.slot, {}, (sibling) => sibling.body(null, 204)])

  const headers = {
    Origin: c.req.header('Origin') as string,
    'Access-Control-Request-Method': method,
  }
  const sibling = siblingContext(c, new Request(url, { method: 'OPTIONS', headers }), entries)
  setCurrentList(sibling, probe)
  for (const [name, value] of listHeaders((await run(sibling, probe, 0)).headers)) {
    if (!/^access-control-(allow-(origin|credentials)|expose-headers)$|^vary$/.test(name)) continue
    c.header(name, value, { append: name === 'vary' })
    state.keepsHeaders = true
  }
}
