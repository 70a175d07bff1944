import { type CompiledTable, type PackedTarget, tableOf } from '../load/compiled.js'
import { createLoader } from '../load/modules.js'
import type { CompiledRoutes } from '../load/table.js'
import { listEntries } from '../match/list-entries.js'
import type { RouteEntry } from './types.js'

/** The entries of `_compiled.js`, in the order of precedence. */
export function compiledEntries(routes: CompiledRoutes): RouteEntry[] {
  // This refuses a table in another format.
  tableOf(routes)
  const table = routes as CompiledTable
  const load = createLoader((index) => table.module(index))
  return listEntries<PackedTarget>(table).map(({ target, ...entry }) => {
    const [controller, handler, module, access, , declaration] = target
    const [declaring = module, index = -1] = declaration || []
    return {
      ...entry,
      controller,
      handler,
      access: access || undefined,
      types: table.types,
      loadOptions: async () => (await load(declaring)).declarations[index]?.options,
    }
  })
}
