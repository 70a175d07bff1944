import { checkedOptions } from '../load/arrival.js'
import { type CompiledTable, type PackedTarget, stemOf, tableOf } from '../load/compiled.js'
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
    const [handler, module, index, access, , declaring, controller, , , written] = target
    return {
      ...entry,
      controller: controller ?? stemOf(table.module(module)[0]),
      handler,
      access: access || undefined,
      types: table.types,
      loadOptions: async () => {
        const { file, declarations } = await load(declaring ?? module)
        return checkedOptions(`${handler} in ${file}`, declarations[index ?? -1]?.options, written)
      },
    }
  })
}
