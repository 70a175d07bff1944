import type { Route } from '../../routing/table/route.js'
import type { Access } from '../../runtime/declare/types.js'
import { formatPlace, shownPath } from '../compiler/diagnostics.js'
import type { AppSettings } from '../compiler/read/app-settings.js'
import { accessOf, type RouteData } from '../compiler/read/routes-folder.js'

/** A route as `--json` prints it. */
export interface RouteSummary {
  /** Empty for a route that takes any method. */
  methods: string[]
  pattern: string
  access: Access
  /** The module or folder that states the access, or `app`. Absent if the route itself or nothing does. */
  accessFrom?: string
  controller: string
  handler: string
  file: string
  line: number
}

export function summarise(route: Route<RouteData>, app: AppSettings): RouteSummary {
  const { methods, pattern, data } = route
  return {
    methods,
    pattern,
    access: accessOf(route, app),
    accessFrom: data.accessFrom
      ? formatPlace(data.accessFrom)
      : !data.access && app.access !== 'public'
        ? 'app'
        : undefined,
    controller: data.target.controller,
    handler: data.target.handler,
    file: shownPath(data.place.file),
    line: data.place.line,
  }
}

export function toCells({
  methods,
  pattern,
  access,
  accessFrom,
  controller,
  handler,
  file,
  line,
}: RouteSummary): string[] {
  return [
    methods.join(',') || 'ANY',
    pattern,
    accessFrom ? `${access} (${accessFrom})` : access,
    `${controller}#${handler}`,
    `${file}:${line}`,
  ]
}
