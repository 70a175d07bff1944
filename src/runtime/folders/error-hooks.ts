import type { Context } from 'hono'
import type { Values } from '../../routing/match/capture.js'
import { MethodNotAllowed, NotFound } from '../errors.js'
import { Entry } from '../hono/entry.js'
import { runningIndex } from '../hono/list.js'
import { asFunction } from '../load/modules.js'
import { toParams } from '../pipeline/links.js'
import type { AppOptions } from '../state/options.js'
import type { RequestState } from '../state/request.js'
import type { FolderTable } from './folder-table.js'
import { loadFolder } from './middleware.js'
import { foldersOfMiss } from './misses.js'

type Hook = NonNullable<AppOptions['handleException']>

/** The folders with a `handleException` that hold the path or the route, the nearest first. */
export function errorHooksOf(
  table: FolderTable,
  state: RequestState,
  isMiss: boolean,
): [number, Values][] {
  const { list } = table
  if (!list.some(([, , hasErrorHook]) => hasErrorHook)) return []
  const around = new Map(
    state.match?.target.folders.map(([folder]): [number, Values] => [folder, {}]),
  )
  try {
    const atPath = isMiss && !state.match ? foldersOfMiss(table, state) : table.at(state.path)
    for (const found of atPath) around.set(...found)
  } catch {
    // The path is past a limit, which is the very error at hand.
  }
  return [...around].filter(([folder]) => list[folder]?.[2]).sort(([a], [b]) => b - a)
}

/** Calls each folder's hook, with the folder's own placeholders, until one answers. */
export async function askErrorHooks(
  table: FolderTable,
  c: Context,
  state: RequestState,
  thrown: unknown,
): Promise<unknown> {
  const { entries } = state.list
  const index = runningIndex(c)
  const isMiss = thrown instanceof NotFound || thrown instanceof MethodNotAllowed
  for (const [folder, values] of errorHooksOf(table, state, isMiss)) {
    let hook: Hook
    try {
      const { file, exports } = await loadFolder(c, state.mount, folder)
      hook = asFunction(exports.handleException, file, 'handleException')
    } catch (error) {
      // The error at hand is that this very module does not load.
      if (error === thrown) continue
      throw error
    }
    const entry = entries[index]
    if (entry) entries[index] = new Entry(entry, { ...entry.params, ...toParams(state, values) })
    const page = await hook(c, thrown)
    if (entry) entries[index] = entry
    if (page) return page
  }
  return undefined
}
