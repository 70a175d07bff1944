import type { PackedTable } from '../../routing/format/packed-table.js'
import type { Values } from '../../routing/match/capture.js'
import { createMatcher } from '../../routing/match/constrained.js'
import type { Matcher } from '../../routing/match/matcher.js'
import type { Schemas } from '../../routing/match/variant.js'
import type { Access } from '../declare/types.js'

/** The path is in Hono's spelling, and empty at the root. A folder's module has the same index. */
export type PackedFolder = [
  path: string,
  access: Access | 0,
  hasErrorHook: boolean,
  names: string[],
  isInGroup?: boolean,
]

export interface FolderTable {
  /** Outermost first. */
  list: PackedFolder[]
  /**
   * The folders that hold a path, in that order, with their placeholders' values. One in a group
   * covers no route from elsewhere, and so is left out unless it is asked for.
   */
  at(path: string, withGroups?: boolean): Map<number, Values>
  /** What the nearest of these folders states for a route that was added by hand. */
  accessOf(folders: Map<number, Values>): Access | undefined
}

/** `paths` has a route for each folder's path and one for all below it, with its index as target. */
export function createFolderTable(
  list: PackedFolder[],
  paths: PackedTable,
  types: Schemas,
): FolderTable {
  let matcher: Matcher<number> | undefined
  return {
    list,
    accessOf(folders) {
      let nearest: Access | undefined
      for (const index of folders.keys()) {
        const [, access, , names] = list[index] as PackedFolder
        // A folder with a placeholder fits paths that were never meant to be its, so it opens none.
        if (access === 'private' || (access && !names.length)) nearest = access
      }
      return nearest
    },
    at(path, withGroups) {
      matcher ??= createMatcher(paths, Number, types)
      // A malformed escape leaves a path in its folder all the same.
      const matches = path ? matcher.findAll(path.replace(/%(?!2[35F]|3F|0[AD])/g, '%25')) : []
      const found = new Map<number, Values>()
      for (const { target, params, variant } of matches.sort((a, b) => a.target - b.target)) {
        const { '*': below, ...own } = params
        // A catch-all takes the whole rest of the path, and leaves nothing below it.
        const isBetter = !found.has(target) || (below === undefined && variant.tail)
        if (isBetter && (withGroups || !list[target]?.[4])) found.set(target, own)
      }
      return found
    },
  }
}
