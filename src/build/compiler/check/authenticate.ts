import type { Report } from '../diagnostics.js'
import type { AppSettings } from '../read/app-settings.js'
import { describePlaced, type RoutesFolder } from '../read/routes-folder.js'

/** Says ahead of time, and with a place, what the Worker would say when it fails to start. */
export function checkAuthenticate({ list }: RoutesFolder, app: AppSettings, report: Report): void {
  const route = list.routes.find(({ data }) => (data.access ?? 'public') !== 'public')
  if (!route || !app.lacksAuthenticate) return
  report.warn(
    app.lacksAuthenticate,
    `The Worker will not start: ${describePlaced(route)} is ${route.data.access}, and nothing authenticates.`,
    'Add the option authenticate: (c) => the user, or nothing to refuse the request.',
  )
}
