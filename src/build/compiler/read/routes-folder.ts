import type { Route, Variant } from '../../../routing/table/route.js'
import { describeRoute, type RouteList } from '../../../routing/table/route-list.js'
import type { Access } from '../../../runtime/declare/types.js'
import type { Renames } from '../../../runtime/load/table.js'
import { formatPlace, type Place } from '../diagnostics.js'
import type { RouteModule } from '../module/read-module.js'
import type { AppSettings } from './app-settings.js'
import type { FolderMiddleware } from './middleware.js'
import type { PluginModule } from './plugins.js'
import type { Row } from './row.js'
import type { CustomTypes } from './special-files.js'
import type { StatedAccess } from './stated-access.js'
import type { Target } from './targets.js'

/** What the table records about a route, besides its pattern. */
export interface RouteData {
  place: Place
  /** What the route, its module or a folder states. */
  access: Access | undefined
  /** Where a module or a folder states it. */
  accessFrom?: Place
  target: Target
  row: Row
  declaration: Row['declaration']
  /** Under `files()`, the file's path in its folder. */
  page?: string
}

export interface Cover {
  middleware: FolderMiddleware
  renames: Renames | undefined
}

/** Everything that a routes folder says. */
export interface RoutesFolder {
  root: string
  list: RouteList<RouteData>
  types: CustomTypes | undefined
  /** The name of every type that a pattern may use, built in or custom. */
  typeNames: string[]
  plugins: PluginModule[]
  /** Outermost first. */
  middleware: FolderMiddleware[]
  /** The folders around each variant of a route, outermost first. */
  covers: Map<Variant<RouteData>, Cover[]>
  /** What each scanned module's `export const access` says, by file. */
  moduleAccess: Map<string, StatedAccess>
  /** The modules that were scanned for declarations, by file. */
  scanned: Map<string, RouteModule>
  /** Folders and files outside the scan that the table depends on. */
  dependencies: Set<string>
}

export function accessOf({ data }: Route<RouteData>, app: AppSettings): Access {
  return data.access ?? app.access
}

export function describePlaced(route: Route<RouteData>): string {
  const { place, page } = route.data
  return `${describeRoute(route)} (${page ? `${page}, from ` : ''}${formatPlace(place)})`
}
