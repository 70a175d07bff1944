import { FORMAT_VERSION, type PackedTable } from '../../routing/format/packed-table.js'
import { createBareMatcher } from '../../routing/match/matcher.js'
import type { Schemas } from '../../routing/match/variant.js'
import { andThen } from '../and-then.js'
import type { Access } from '../declare/types.js'
import { checkedOptions } from './arrival.js'
import { asFunction, createLoader, type ModuleRecord, REBUILD } from './modules.js'
import {
  type CompiledRoutes,
  type Endpoint,
  type Renames,
  type ServedRouter,
  TABLE,
  type Table,
} from './table.js'

/** What `_compiled.js` really exports. */
export interface CompiledTable extends CompiledRoutes, PackedTable {
  hasPrivate: boolean
  types: Schemas
  plugins: Table['plugins']
  module(index: number): ModuleRecord
  features: Table['features']
}

/** A target record, with what most routes leave out at its end. Modules and folders are indices. */
export type PackedTarget = [
  handler: string,
  module: number,
  /** The place of the route's declaration in its module, if a module declares it. */
  declaration?: number | null,
  access?: Access | null,
  folders?: [folder: number, renames?: Renames][] | null,
  /** The module that declares the route, if that is another one and has to be loaded. */
  declaring?: number | null,
  /** Left out where it is the module's path without its extension. */
  controller?: string | null,
  file?: string | null,
  path?: string | null,
  /** The guards and schemas that the declaration is written with. */
  written?: string[] | null,
]

export function stemOf(file: string): string {
  return file.slice(0, file.lastIndexOf('.'))
}

export function tableOf(routes: CompiledRoutes | ServedRouter): Table {
  return (routes as ServedRouter)?.[TABLE]?.() ?? readCompiled(routes as CompiledTable)
}

function readCompiled(compiled: CompiledTable): Table {
  if (compiled?.format !== FORMAT_VERSION) {
    throw new TypeError(
      `These routes are in format ${compiled?.format}, but this Trieway reads format ${FORMAT_VERSION}. Rebuild them: ${REBUILD}`,
    )
  }
  const { types, features, hasPrivate, plugins } = compiled
  const load = createLoader((index) => compiled.module(index))

  const toEndpoint = (target: PackedTarget): Endpoint => {
    const [handler, module, index, access, around, declaring, controller, file, path, written] =
      target
    return {
      controller: controller ?? stemOf(compiled.module(module)[0]),
      handler,
      access,
      file,
      path,
      folders: around ?? [],
      load: (c, route) =>
        andThen(load(declaring ?? module, c), ({ declarations }) =>
          andThen(load(module, c), ({ file, exports }) => {
            const { target = '', options } = declarations[index ?? -1] ?? {}
            const found = typeof target === 'string' ? exports[handler] : target
            return {
              handler: asFunction(found, file, handler),
              options:
                options !== undefined || written
                  ? checkedOptions(route, options, written)
                  : undefined,
            }
          }),
        ),
    }
  }

  const matcher =
    features.constraints?.createMatcher(compiled, toEndpoint, types) ??
    createBareMatcher(compiled, toEndpoint)
  return {
    matcher: () => matcher,
    isPure: !Object.keys(types).length,
    hasPrivate,
    plugins,
    load,
    features,
  }
}
