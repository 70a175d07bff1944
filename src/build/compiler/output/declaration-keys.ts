import type { Route } from '../../../routing/table/route.js'
import type { AppSettings } from '../read/app-settings.js'
import { accessOf, type RouteData, type RoutesFolder } from '../read/routes-folder.js'
import type { Row } from '../read/row.js'

/** TypeScript gives up on the type of an array with more items of different types. */
const MAX_TYPED_ITEMS = 1000

/** The keys under which `get()` and its kin may have filed a row's types. */
function keysOf({ methods, pattern, statedPattern, isFiles }: Row): string[] {
  if (isFiles) return [`FILES ${pattern}`]
  const written = statedPattern ?? (typeof pattern === 'string' ? pattern : '~')
  return (methods.length ? methods : ['ALL', 'ANY']).map((method) => `${method} ${written}`)
}

/** Rows of one declaration share its types, so one stands for all. */
function rowsByDeclaration({ scanned }: RoutesFolder): Map<Row['declaration'], Row> {
  const rows = new Map<Row['declaration'], Row>()
  for (const module of scanned.values()) {
    for (const row of module.rows) if (row.declaration) rows.set(row.declaration, row)
  }
  return rows
}

/** Gives the keys of a route's declaration. */
export function keyFinder(folder: RoutesFolder): (route: Route<RouteData>) => string[] {
  const rows = rowsByDeclaration(folder)
  return ({ data }) => {
    const row = rows.get(data.declaration)
    return row ? keysOf(row) : []
  }
}

/** The keys of the declarations that have to do without types of their own. */
export function untypedKeys({ scanned }: RoutesFolder): string[] {
  const keys = [...scanned.values()].flatMap(({ rows }) => {
    const counts = new Map<string | undefined, number>()
    return rows.flatMap((row) => {
      // A row with a string target and no schema is not known by its export, and needs no type.
      const name = row.declaration?.exportName
      if (name === undefined) return rows.length < MAX_TYPED_ITEMS ? [] : keysOf(row)
      counts.set(name, (counts.get(name) ?? 0) + 1)
      return (counts.get(name) as number) < MAX_TYPED_ITEMS ? [] : keysOf(row)
    })
  })
  return [...new Set(keys)]
}

/** The keys of the declarations whose access is optional, and whether TypeScript sees them say so. */
export function optionalKeys(folder: RoutesFolder, app: AppSettings): Map<string, string> {
  const rows = rowsByDeclaration(folder)
  const keys = new Map<string, string>()
  for (const route of folder.list.routes) {
    const row = rows.get(route.data.declaration)
    if (!row || accessOf(route, app) !== 'optional') continue
    // A type argument turns inference off.
    const isSeen = row.options?.includes('access') && row.statedPattern === undefined
    for (const key of keysOf(row)) {
      if (keys.get(key) !== 'unseen') keys.set(key, isSeen ? 'seen' : 'unseen')
    }
  }
  return keys
}
