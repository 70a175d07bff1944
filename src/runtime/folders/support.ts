import type { PackedTable } from '../../routing/format/packed-table.js'
import type { Schemas } from '../../routing/match/variant.js'
import type { Folders } from '../state/request.js'
import { askErrorHooks, errorHooksOf } from './error-hooks.js'
import { cover } from './hand-routes.js'
import { createFolderTable, type PackedFolder } from './lookup.js'
import { middlewareOf } from './middleware.js'
import { shareMiss, shareRefusal } from './other-origins.js'
import { answerPreflight } from './preflight.js'

/** What `_compiled.js` calls if any folder has a `_middleware` module. */
export function folders(list: PackedFolder[], paths: PackedTable, types: Schemas): Folders {
  const table = createFolderTable(list, paths, types)

  return {
    entriesOf: (state, match) => middlewareOf(table, state, match),
    cover: (...args) => cover(table, ...args),
    accessAt: (path) => table.accessOf(table.at(path)),
    hasErrorHook: (state) => errorHooksOf(table, state, true).length > 0,
    askErrorHooks: (...args) => askErrorHooks(table, ...args),
    answerPreflight: (...args) => answerPreflight(table, ...args),
    shareRefusal: (...args) => shareRefusal(table, ...args),
    shareMiss: (...args) => shareMiss(table, ...args),
  }
}
