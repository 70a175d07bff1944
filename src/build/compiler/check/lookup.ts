import type { StandardSchemaV1 } from '@standard-schema/spec'
import { createMatcher } from '../../../routing/match/constrained.js'
import type { Matcher } from '../../../routing/match/matcher.js'
import type { Schemas } from '../../../routing/match/variant.js'
import { packTable } from '../../../routing/table/pack.js'
import type { Variant } from '../../../routing/table/route.js'
import type { RouteData, RoutesFolder } from '../read/routes-folder.js'

const ACCEPT_ANY: StandardSchemaV1 = {
  '~standard': { version: 1, vendor: 'trieway', validate: (value) => ({ value }) },
}

/** The real matcher over a folder's routes. A custom type that is not given accepts any text. */
export function variantMatcher(
  { list, types }: Pick<RoutesFolder, 'list' | 'types'>,
  schemas: Schemas = {},
): Matcher<Variant<RouteData>> {
  return createMatcher(
    packTable(list, (variant, order) => [order, variant.route.variants.indexOf(variant)]),
    ([order, index]: [number, number]) => list.routes[order]?.variants[index] as Variant<RouteData>,
    Object.fromEntries(types?.names.map((name) => [name, schemas[name] ?? ACCEPT_ANY]) ?? []),
  )
}
