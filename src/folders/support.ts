import type { Access } from '../declare/types.js'
import type { PackedTable } from '../format/packed-table.js'
import type { Entry } from '../hono/match-result.js'
import type { Schemas } from '../match/variant.js'
import { lookup } from '../pipeline/lookup.js'
import type { Folders } from '../state/request.js'
import { askErrorHooks, errorHooksOf } from './error-hooks.js'
import { createFolderTable, type PackedFolder } from './lookup.js'
import { middlewareOf } from './middleware.js'
import { answerPreflight, shareRefusal } from './preflight.js'

/** What `_compiled.js` calls if any folder has a `_middleware` module. */
export function folders(list: PackedFolder[], paths: PackedTable, types: Schemas): Folders {
  const table = createFolderTable(list, paths, types)

  /** A folder with a placeholder fits paths that were never meant to be its, so it opens none. */
  const nearestAccess = (indices: Iterable<number>): Access | undefined => {
    let nearest: Access | undefined
    for (const index of indices) {
      const [path, access] = list[index] as PackedFolder
      if (access === 'private' || (access && !path.includes(':'))) nearest = access
    }
    return nearest
  }

  return {
    entriesOf: (state, match) => middlewareOf(table, state, match),
    cover(c, state, index) {
      const { entries, mount } = state
      const { isPrivate } = mount.pipeline
      const [[, route]] = entries[index + 1] as Entry
      state.covering = table.at(state.path)
      entries.splice(index + 1, 0, ...middlewareOf(table, state))
      // A sub-app's middleware may lead on to a private route, whose folders expect a user.
      const mayLeadOn = state.covering.size && route.method === 'ALL' && route.handler.length > 1
      const later = mayLeadOn ? lookup(c, { ...state }) : undefined
      return (
        isPrivate({ access: nearestAccess(state.covering.keys()) }) ||
        (!!later && isPrivate(later.target))
      )
    },
    accessAt: (path) => nearestAccess(table.at(path).keys()),
    hasErrorHook: (state) => errorHooksOf(table, state).length > 0,
    askErrorHooks: (...args) => askErrorHooks(table, ...args),
    answerPreflight: (...args) => answerPreflight(table, ...args),
    shareRefusal: (...args) => shareRefusal(table, ...args),
  }
}
