import type { Values } from '../../routing/match/capture.js'
import type { RequestState } from '../state/request.js'
import type { FolderTable } from './folder-table.js'

/**
 * The folders that a 404 or a 405 belongs to, outermost first: those that hold its path, and those
 * of the routes that take the path under another method.
 */
export function foldersOfMiss(
  table: FolderTable,
  { mount, path }: RequestState,
): Map<number, Values> {
  const found = table.at(path, true)
  for (const { target, params } of path ? mount.pipeline.table.matcher().findAll(path) : []) {
    for (const [folder, renames] of target.folders) {
      if (!found.has(folder) && renames === undefined) found.set(folder, params)
    }
  }
  return new Map([...found].sort(([a], [b]) => a - b))
}
