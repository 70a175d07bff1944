import type { PackedTable } from '../../routing/format/packed-table.js'
import type { Schemas } from '../../routing/match/variant.js'
import { cover } from '../by-hand/cover.js'
import { askErrorHooks, errorHooksOf } from '../folders/error-hooks.js'
import { createFolderTable, type PackedFolder } from '../folders/folder-table.js'
import { linkOf, middlewareOf } from '../folders/middleware.js'
import { shareRefusal } from '../folders/other-origins.js'
import { takeRouteAmong } from '../folders/take-route.js'
import type { Folders } from '../state/request.js'

/** What `_compiled.js` calls if any folder has a `_middleware` module. */
export function folders(list: PackedFolder[], paths: PackedTable, types: Schemas): Folders {
  const table = createFolderTable(list, paths, types)

  return {
    entriesOf: (state, match) => middlewareOf(table, state, match),
    slotsOf: (mount, endpoint) =>
      endpoint.folders.flatMap(([folder]) => linkOf(table, mount, folder).slots),
    cover: (...args) => cover(table, ...args),
    accessAt: (path) => table.accessOf(table.at(path)),
    hasErrorHook: (state) => errorHooksOf(table, state, true).length > 0,
    askErrorHooks: (...args) => askErrorHooks(table, ...args),
    takeRoute: takeRouteAmong(table),
    shareRefusal: (...args) => shareRefusal(table, ...args),
  }
}
