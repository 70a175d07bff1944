import { listEntries } from '../../routing/match/list-entries.js'
import { checkedOptions } from '../load/arrival.js'
import { type CompiledTable, type PackedTarget, stemOf, tableOf } from '../load/compiled.js'
import type { Loader } from '../load/modules.js'
import { statedResponses } from '../load/responses.js'
import type { CompiledRoutes } from '../load/table.js'
import type { RouteEntry } from './types.js'

/** The entries of `_compiled.js`, in the order of precedence. */
export function compiledEntries(routes: CompiledRoutes): RouteEntry[] {
  // This refuses a table in another format.
  const served = tableOf(routes)
  const table = routes as CompiledTable
  const load = served.load as Loader
  return listEntries<PackedTarget>(table).map(({ target, ...entry }) => {
    const [handler, module, index, access, folders, declaring, controller, , , written] = target
    return {
      ...entry,
      controller: controller ?? stemOf(table.module(module)[0]),
      handler,
      access: access || undefined,
      types: table.types,
      async load(routeAccess) {
        const { file, declarations } = await load(declaring ?? module)
        const given = declarations[index ?? -1]?.options
        const options = checkedOptions(`${handler} in ${file}`, given, written)
        return {
          options,
          stated: await statedResponses(served, folders ?? [], options, routeAccess),
        }
      },
    }
  })
}
