import { existsSync } from 'node:fs'
import { basename, extname } from 'node:path'
import { type Report, startOf } from '../diagnostics.js'
import type { AppSettings, Doubt } from '../read/app-settings.js'
import { filesBelow, projectFolderOf, skim } from '../read/project-files.js'
import type { RoutesFolder } from '../read/routes-folder.js'
import { MODULE_EXTENSIONS } from '../read/scan.js'
import { entryOf, type WranglerConfig } from '../read/wrangler.js'

type Options = Doubt['options']

interface Served {
  folder: RoutesFolder
  app: AppSettings
  worker: WranglerConfig | undefined
}

/** Warns of those among `needed` that could not be read in the app, and says what is assumed. */
export function warnOfDoubts(
  served: Served,
  needed: Options,
  hintFor: (options: Options) => string,
  report: Report,
): void {
  const { folder, app } = served
  const names = { access: 'access', basePath: 'base path' }
  const assumed = {
    access: `a route that states no access counts as ${app.access}`,
    basePath: `paths count from ${app.basePath || '/'}`,
  }
  const usesDefault = folder.list.routes.some(({ data }) => !data.access)
  for (const { options: all, reason, place } of app.doubts) {
    const options = all.filter((key) => needed.includes(key) && (key !== 'access' || usesDefault))
    if (!options.length || (!place && !mayHaveApp(served))) continue
    const list = (texts: typeof names): string => options.map((key) => texts[key]).join(' and ')
    report.warn(
      place ?? startOf(folder.root),
      `The app's ${list(names)} cannot be read: ${reason}. So ${list(assumed)}.`,
      hintFor(options),
    )
  }
}

/** A project that is only routes has no settings to get wrong. */
function mayHaveApp({ folder, worker }: Served): boolean {
  const makesApp = (file: string): boolean =>
    MODULE_EXTENSIONS.includes(extname(file)) && /\b(createApp|dispatcher)\b/.test(skim(file))
  return (
    existsSync(entryOf(worker) ?? '') ||
    filesBelow(projectFolderOf(folder.root), (each) => basename(each)[0] !== '.').some(makesApp)
  )
}
