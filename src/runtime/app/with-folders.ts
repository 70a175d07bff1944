import type { PackedTable } from '../../routing/format/packed-table.js'
import type { Schemas } from '../../routing/match/variant.js'
import { cover } from '../by-hand/cover.js'
import { askErrorHooks, errorHooksOf } from '../folders/error-hooks.js'
import { createFolderTable, type PackedFolder } from '../folders/folder-table.js'
import { middlewareOf } from '../folders/middleware.js'
import { corsOfMiss, corsOfRefusal } from '../folders/other-origins.js'
import { answerPreflight } from '../folders/preflight.js'
import type { Folders } from '../state/request.js'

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
    corsOfRefusal: (...args) => corsOfRefusal(table, ...args),
    corsOfMiss: (...args) => corsOfMiss(table, ...args),
  }
}
