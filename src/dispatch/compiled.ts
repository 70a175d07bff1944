import type { MiddlewareHandler } from 'hono'
import type { DeclaredRoute } from '../declare/declarations.js'
import { fingerprint } from '../declare/fingerprint.js'
import type { Access } from '../declare/types.js'
import { LoadError } from '../errors.js'
import { FORMAT_VERSION, type PackedTable } from '../format/packed-table.js'
import { createMatcher, type Matcher } from '../match/matcher.js'
import type { Schemas } from '../match/variant.js'
import type { Action, CompiledRoutes, Endpoint, RouteSource } from './types.js'

type Exports = Record<string, unknown>

/** What `_compiled.js` really exports. */
export interface CompiledTable extends CompiledRoutes, PackedTable {
  hasPrivate: boolean
  types: Schemas
  plugins: RouteSource['plugins']
  /** Only modules that were scanned for declarations have a fingerprint. */
  module(index: number): [file: string, load: () => Promise<Exports>, fingerprint?: number]
}

/** A target record. Modules are given by index. */
export type PackedTarget = [
  controller: string,
  handler: string,
  module: number,
  access?: Access | 0,
  middleware?: number[] | 0,
  /** Where the route is declared, if its handler or its options are needed from there. */
  declaration?: [module: number, index: number] | 0,
  file?: string,
]

interface Loaded {
  file: string
  exports: Exports
  declarations: DeclaredRoute[]
}

const REBUILD = 'Run "trieway build".'

export function compiledSource(routes: CompiledRoutes): RouteSource {
  if (routes?.format !== FORMAT_VERSION) {
    throw new TypeError(
      `These routes are in format ${routes?.format}, but this Trieway reads format ${FORMAT_VERSION}. Rebuild them: ${REBUILD}`,
    )
  }
  const table = routes as CompiledTable
  // Outcomes are cached, never promises: one from a cancelled request may never settle.
  const outcomes: (Loaded | LoadError)[] = []

  const load = async (index: number): Promise<Loaded> => {
    const outcome = outcomes[index] ?? (await loadModule(...table.module(index)))
    outcomes[index] = outcome
    if (outcome instanceof LoadError) throw outcome
    return outcome
  }

  const loadMiddleware = async (indices: number[]): Promise<MiddlewareHandler[]> => {
    const all: MiddlewareHandler[] = []
    for (const index of indices) {
      const { file, exports } = await load(index)
      for (const each of [exports.default].flat()) all.push(asFunction(each, file, 'default'))
    }
    return all
  }

  const toEndpoint = (target: PackedTarget): Endpoint => {
    const [controller, handler, module, access, middleware, declaration, file] = target
    return {
      controller,
      handler,
      access: access || undefined,
      file,
      middleware: middleware ? () => loadMiddleware(middleware) : undefined,
      direct: undefined,
      async load(): Promise<Action> {
        const declared = declaration
          ? (await load(declaration[0])).declarations[declaration[1]]
          : undefined
        const { file, exports } = await load(module)
        const isInline = declared && typeof declared.target !== 'string'
        return toAction(
          asFunction(isInline ? declared.target : exports[handler], file, handler),
          declared?.options,
        )
      },
    }
  }

  let made: Matcher<Endpoint> | undefined
  const matcher = (): Matcher<Endpoint> => {
    made ??= createMatcher(table, table.types, toEndpoint)
    return made
  }
  return { matcher, hasPrivate: table.hasPrivate, plugins: table.plugins }
}

export function toAction(handler: Action['handler'], options: Action['options']): Action {
  return options?.use || options?.query || options?.json || options?.form
    ? { handler, options }
    : { handler }
}

async function loadModule(
  file: string,
  load: () => Promise<Exports>,
  expected?: number,
): Promise<Loaded | LoadError> {
  try {
    const exports = await load()
    const named = Object.keys(exports)
      .sort()
      .flatMap((name) =>
        ([exports[name]].flat(32) as (DeclaredRoute | undefined)[])
          .filter((each) => each?.trieway === 'route' || each?.trieway === 'files')
          .map((each): [string, DeclaredRoute] => [name, each as DeclaredRoute]),
      )
    if (expected !== undefined && fingerprint(named) !== expected) {
      return new LoadError(`The routes in ${file} differ from the compiled table. ${REBUILD}`)
    }
    return { file, exports, declarations: named.map(([, declaration]) => declaration) }
  } catch (cause) {
    return new LoadError(`${file} threw while loading.`, { cause })
  }
}

function asFunction<F>(value: unknown, file: string, name: string): F {
  if (typeof value !== 'function') {
    throw new LoadError(`The export ${name} of ${file} gives no function.`)
  }
  return value as F
}
