import type { PackedParts } from '../../routing/format/packed-table.js'
import { BUILT_IN_TYPES } from '../../routing/match/types.js'
import { createRoute, methodKeysOf } from '../../routing/table/route.js'
import type { CheckedSegment } from '../../routing/table/segments.js'
import type { RouterRoute } from '../router/router.js'
import type { RouteEntry } from './types.js'

export interface ListedRouter {
  orderedRoutes(): RouterRoute<unknown>[]
}

/** The entries of a `Router`, in the order of precedence. */
export function routerEntries(router: ListedRouter): RouteEntry[] {
  return router.orderedRoutes().flatMap((definition) => {
    const { methods, pattern, access, target } = definition
    const types: RouteEntry['types'] = {}
    const constraints = new Map<string, string>()
    for (const [name, constraint] of Object.entries(definition.constraints ?? {})) {
      const type = typeof constraint === 'string' ? constraint : `of ${name}`
      if (typeof constraint !== 'string') types[type] = constraint
      constraints.set(name, type)
    }
    const route = createRoute(
      { methods, mount: '', pattern, constraints, fileIndex: 0 },
      Object.keys({ ...BUILT_IN_TYPES, ...types }),
      undefined,
    )
    return route.variants.flatMap(({ segments }) =>
      methodKeysOf(route).map((method) => ({
        method,
        pattern: route.pattern,
        access,
        controller: 'Router',
        handler: (typeof target === 'function' && target.name) || 'target',
        parts: segments.flatMap(partsOf),
        types,
        load: async () => ({ options: definition, stated: { ...definition.responses } }),
      })),
    )
  })
}

function partsOf({ parts }: CheckedSegment): PackedParts {
  return ['/', ...parts].map((part) => {
    if (typeof part === 'string') return part
    const { name, type, regex } = part
    return {
      name,
      type,
      regex: regex && [regex.source, regex.flags],
      spans: regex?.matchesSlash ? 1 : undefined,
    }
  })
}
