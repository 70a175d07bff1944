import type { Report } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import type { AppSettings } from '../read/app-settings.js'
import type { RoutesFolder } from '../read/routes-folder.js'

/** What a check may look at, and where it reports. */
export interface Project {
  folder: RoutesFolder
  app: AppSettings
  modules: Modules
  report: Report
}
