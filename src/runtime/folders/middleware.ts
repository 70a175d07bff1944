import type { Context } from 'hono'
import type { Values } from '../../routing/match/capture.js'
import type { Match } from '../../routing/match/matcher.js'
import { andThen } from '../and-then.js'
import type { MaybePromise } from '../declare/types.js'
import { NotFound } from '../errors.js'
import { Entry, type Params } from '../hono/entry.js'
import { partsOf } from '../hono/handler.js'
import { asFunction, type Loaded, type Loader } from '../load/modules.js'
import type { Endpoint, Renames } from '../load/table.js'
import { append, loadOnFirstUse, slotMaker, toParams } from '../pipeline/links.js'
import { nextOf, ONWARD } from '../pipeline/run.js'
import type { Link, Mount, RequestState, Step } from '../state/request.js'
import type { FolderTable } from './folder-table.js'

export function loadFolder(c: Context, { pipeline }: Mount, folder: number): MaybePromise<Loaded> {
  return (pipeline.table.load as Loader)(folder, c)
}

/** For each mount, the link of each folder. It is made on first use. */
const linksOf = /* @__PURE__ */ new WeakMap<Mount, Link[]>()

export function linkOf({ list }: FolderTable, mount: Mount, folder: number): Link {
  const links = linksOf.get(mount) ?? []
  const known = links[folder]
  if (known) return known
  const link: Link = { slots: [] }
  const toSlot = slotMaker(mount.basePath, 'ALL', `${list[folder]?.[0]}/*`)
  loadOnFirstUse(link, toSlot, (c) =>
    andThen(loadFolder(c, mount, folder), ({ file, exports }) =>
      ('default' in exports ? [exports.default].flat() : [])
        .flatMap((each) => partsOf(asFunction(each, file, 'default')))
        .map((each) => toSlot(each)),
    ),
  )
  links[folder] = link
  linksOf.set(mount, links)
  return link
}

/** The folders that are listed ahead of a request's route, each with the params that it runs with. */
const listedAhead = /* @__PURE__ */ new WeakMap<RequestState, Map<number, Params>>()

/** A folder that was listed `ahead` is left out from then on, unless it is asked for `again`. */
type Turn = 'ahead' | 'again'

function isDue(
  table: FolderTable,
  state: RequestState,
  folder: number,
  own: Params,
  turn?: Turn,
): boolean {
  const listed = listedAhead.get(state)
  const earlier = turn === 'again' ? undefined : listed?.get(folder)
  // A guard that has passed for other values has not passed for these.
  if (earlier && !table.list[folder]?.[3].some((name) => earlier[name] !== own[name])) return false
  if (turn === 'ahead') listedAhead.set(state, new Map(listed).set(folder, own))
  return true
}

/** The middleware of these folders. */
export function middlewareAt(
  table: FolderTable,
  state: RequestState,
  folders: Map<number, Values>,
  turn?: Turn,
): Entry<Step>[] {
  const entries: Entry<Step>[] = []
  for (const [folder, values] of folders) {
    const own = ownParams(table, state, folder, values)
    if (isDue(table, state, folder, own, turn))
      append(entries, linkOf(table, state.mount, folder).slots, own)
  }
  return entries
}

/** A placeholder of the folder that is left out has no value, even if a mount has its name. */
function ownParams(
  table: FolderTable,
  state: RequestState,
  folder: number,
  values: Values,
): Params {
  const own = table.list[folder]?.[3].map((name) => [name, values[name]]) ?? []
  return toParams(state, Object.fromEntries(own))
}

/** The middleware of a route's folders. */
export function middlewareOf(
  table: FolderTable,
  state: RequestState,
  match: Match<Endpoint>,
  turn?: Turn,
): Entry<Step>[] {
  const { mount } = state
  const entries: Entry<Step>[] = []
  const params = toParams(state, match.params)
  let differs = false
  for (const [folder, renames] of match.target.folders) {
    const own =
      renames === undefined && !state.baseParams
        ? params
        : paramsOf(table, state, folder, renames, match.params)
    if (!isDue(table, state, folder, own, turn)) continue
    differs ||= own !== params && Object.keys(params).some((name) => own[name] !== params[name])
    append(entries, linkOf(table, mount, folder).slots, own)
  }
  return differs
    ? [
        new Entry(mount.slot, params, giveBack),
        ...entries,
        new Entry(mount.slot, params, stopIfAnswered),
      ]
    : entries
}

// A request has one running entry at a time. These two matter where a name means one thing to a
// folder and another to the route, and some code runs out of turn.

/** A stream that the handler goes on writing finds the route's params again. */
const giveBack: Step = (c, state, index) => nextOf(c, state, index)()

/** A guard that has outlasted a timeout may have read the route's params for its own. */
const stopIfAnswered: Step = (c) => (c.finalized ? c.res : ONWARD)

/** The folder's own names win, then those of the base path, and last the route's. */
function paramsOf(
  table: FolderTable,
  state: RequestState,
  folder: number,
  renames: Renames | undefined,
  params: Values,
): Params {
  const values =
    renames === undefined ? params : valuesOf(table, state.path, folder, renames, params)
  return { ...toParams(state, params), ...ownParams(table, state, folder, values) }
}

/** The values of a folder's placeholders, under the folder's own names. */
function valuesOf(
  table: FolderTable,
  path: string,
  folder: number,
  renames: Renames,
  params: Values,
): Values {
  const values: Values | undefined = renames ? {} : table.at(path, true).get(folder)
  // A guard must not run without its values.
  if (!values) throw new NotFound()
  for (const [name, from] of Object.entries(renames)) {
    values[name] = typeof from === 'string' ? params[from] : textAt(path, from)
  }
  return values
}

/** One segment of a path, or for a negative index all of them from `~index` on. */
function textAt(path: string, index: number): string {
  const segments = path.split('/').slice(1)
  return decodeURIComponent(index < 0 ? segments.slice(~index).join('/') : (segments[index] ?? ''))
}
