import type { Access } from '../../declare/types.js'
import type { Route } from '../../table/route.js'
import { describeRoute, type RouteList } from '../../table/route-list.js'
import { formatPlace, type Place } from '../diagnostics.js'
import type { RouteModule } from '../module/read-module.js'
import type { AppSettings } from './app-settings.js'
import type { Row } from './row.js'
import type { FoundFile } from './scan.js'
import type { CustomTypes, PluginModule } from './special-files.js'
import type { Target } from './targets.js'

/** What the table records about a route, besides its pattern. */
export interface RouteData {
  place: Place
  access: Access | undefined
  target: Target
  declaration: Row['declaration']
  /** Under `files()`, the file's path in its folder. */
  page?: string
}

/** Everything that a routes folder says. */
export interface RoutesFolder {
  root: string
  list: RouteList<RouteData>
  types: CustomTypes | undefined
  /** The name of every type that a pattern may use, built in or custom. */
  typeNames: string[]
  plugins: PluginModule[]
  middleware: FoundFile[]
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
