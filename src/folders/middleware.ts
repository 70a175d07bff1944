import type { Context } from 'hono'
import type { MaybePromise } from '../declare/types.js'
import { NotFound } from '../errors.js'
import { type Entry, partsOf, type Slot } from '../hono/match-result.js'
import { andThen } from '../load/and-then.js'
import { asFunction, type Loaded, type Loader } from '../load/modules.js'
import type { Endpoint, Renames } from '../load/table.js'
import type { Values } from '../match/capture.js'
import type { Match } from '../match/matcher.js'
import { append, lazyLink, slotMaker } from '../pipeline/links.js'
import { toParams } from '../state/params.js'
import type { Link, Mount, RequestState, Step } from '../state/request.js'
import type { FolderTable } from './lookup.js'

export function loadFolder(c: Context, { pipeline }: Mount, folder: number): MaybePromise<Loaded> {
  return (pipeline.table.load as Loader)(folder, c)
}

function linkOf({ list }: FolderTable, mount: Mount, folder: number): Link {
  mount.folderLinks[folder] ??= createLink(mount, folder, `${list[folder]?.[0]}/*`)
  return mount.folderLinks[folder]
}

function createLink(mount: Mount, folder: number, path: string): Link {
  const toSlot = slotMaker(mount, 'ALL', path)
  return lazyLink({}, toSlot, (c) =>
    andThen(loadFolder(c, mount, folder), ({ file, exports }) =>
      ('default' in exports ? [exports.default].flat() : [])
        .flatMap((each) => partsOf(asFunction(each, file, 'default')))
        .map((each): [Slot] => [toSlot(each)]),
    ),
  )
}

/** The middleware of a route's folders, or else of those that cover a route added by hand. */
export function middlewareOf(
  table: FolderTable,
  state: RequestState,
  match?: Match<Endpoint>,
): Entry<Step>[] {
  const { mount, covering } = state
  const entries: Entry<Step>[] = []
  if (!match) {
    for (const [folder, values] of covering ?? [])
      append(entries, linkOf(table, mount, folder), toParams(state, values))
    return entries
  }
  for (const [folder, renames] of match.target.folders) {
    if (covering?.has(folder)) continue
    const values =
      renames === undefined
        ? match.params
        : { ...match.params, ...valuesOf(table, state.path, folder, renames, match.params) }
    append(entries, linkOf(table, mount, folder), toParams(state, values))
  }
  return entries
}

/** The values of a folder's placeholders, under the folder's own names. */
function valuesOf(
  table: FolderTable,
  path: string,
  folder: number,
  renames: Renames,
  params: Values,
): Values {
  const values: Values | undefined = renames ? {} : table.at(path).get(folder)
  // A guard must not run without its values.
  if (!values) throw new NotFound()
  for (const [name, from] of Object.entries(renames)) {
    values[name] =
      typeof from === 'string' ? params[from] : decodeURIComponent(path.split('/')[from + 1] ?? '')
  }
  return values
}
