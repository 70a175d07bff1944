// Lets a page on another origin read a refusal or a miss, if the folders would let it read an answer.
// Their middleware must not see a caller who was refused, and only it knows whether it is `cors()`.
// So it is asked with a twin of the request: a preflight, which has no credentials and no body.
import type { Context } from 'hono'
import { silenceHooks } from '../failure/fail.js'
import { siblingContext } from '../hono/context.js'
import { Entry, NO_PARAMS } from '../hono/entry.js'
import { run } from '../pipeline/run.js'
import type { RequestState, Step } from '../state/request.js'
import type { FolderTable } from './folder-table.js'
import { middlewareAt, middlewareOf } from './middleware.js'
import { foldersOfMiss } from './misses.js'

type Ask = (table: FolderTable, c: Context, state: RequestState) => Promise<void> | undefined

export const shareRefusal: Ask = (table, c, state) => {
  if (!isForeign(c)) return undefined
  // What covers a route that was added by hand is listed by now, but has not run.
  const middleware = state.match
    ? middlewareOf(table, state, state.match)
    : middlewareAt(table, state, table.at(state.path), 'again')
  return askTwin(c, state, middleware)
}

export const shareMiss: Ask = (table, c, state) =>
  isForeign(c)
    ? askTwin(c, state, middlewareAt(table, state, foldersOfMiss(table, state)))
    : undefined

function isForeign({ req }: Context): boolean {
  const origin = req.header('Origin')
  return !!origin && !req.url.startsWith(`${origin}/`)
}

async function askTwin(c: Context, state: RequestState, entries: Entry<Step>[]): Promise<void> {
  if (!entries.length) return
  const { url, method } = c.req
  const twin: RequestState = { ...state, list: { entries, offset: 0, owner: undefined } }
  twin.list.owner = twin
  silenceHooks(twin)
  entries.push(new Entry<Step>(state.mount.slot, NO_PARAMS, (sibling) => sibling.body(null, 204)))

  const headers = {
    Origin: c.req.header('Origin') as string,
    'Access-Control-Request-Method': method,
  }
  const sibling = siblingContext(c, new Request(url, { method: 'OPTIONS', headers }))
  for (const [name, value] of (await run(sibling, twin, 0)).headers) {
    if (!/^access-control-(allow-(origin|credentials)|expose-headers)$|^vary$/.test(name)) continue
    c.header(name, value, { append: name === 'vary' })
    state.keepsHeaders = true
  }
}
