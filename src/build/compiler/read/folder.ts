import { dirname, resolve } from 'node:path'
import { BUILT_IN_TYPES } from '../../../routing/match/types.js'
import { escapeText } from '../../../routing/pattern/parse.js'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { createRoute, type Route } from '../../../routing/table/route.js'
import { describeRoute, RouteList } from '../../../routing/table/route-list.js'
import { capturesOf } from '../../../routing/table/segments.js'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import { readModule } from '../module/read-module.js'
import { coverRoutes } from './coverage.js'
import { assertPlainName, mountOf, pageParts } from './file-names.js'
import { reportIdleModules } from './idle-modules.js'
import { MIDDLEWARE, readMiddleware } from './middleware.js'
import { readPlugins } from './plugins.js'
import { readRows } from './route-file.js'
import { describePlaced, type RouteData, type RoutesFolder } from './routes-folder.js'
import type { Row } from './row.js'
import { type FoundFile, isFolder, moduleStem, scanFolder, withSlashes } from './scan.js'
import { readTypes } from './special-files.js'
import { readStatedAccess } from './stated-access.js'
import { resolveTarget } from './targets.js'

export function readFolder(root: string, modules: Modules, report: Report): RoutesFolder {
  const found = scanFolder(root, report, MIDDLEWARE)
  const isMiddleware = ({ names }: FoundFile): boolean =>
    names.some((name) => MIDDLEWARE.test(name))
  const types = readTypes(root, modules, report)
  const typeNames = [...new Set([...Object.keys(BUILT_IN_TYPES), ...(types?.names ?? [])])]
  const folder: RoutesFolder = {
    root,
    list: new RouteList(),
    types,
    typeNames,
    plugins: readPlugins(root, modules, report),
    middleware: readMiddleware(root, found.filter(isMiddleware), typeNames, modules, report),
    covers: new Map(),
    moduleAccess: new Map(),
    scanned: new Map(),
    dependencies: new Set(),
  }
  const used = new Set<string>()

  for (const [fileIndex, { file, names }] of found
    .filter((each) => !isMiddleware(each))
    .entries()) {
    const name = names.at(-1) ?? ''
    const folders = names.slice(0, -1)
    const stem = moduleStem(name)
    const parsed = stem ? modules.read(file) : undefined
    const module = parsed && readModule(parsed, modules, report)
    if (module) folder.scanned.set(file, module)
    const stated =
      module && !module.declaring.has('access')
        ? readStatedAccess(parsed, modules, report)
        : undefined
    if (stated) folder.moduleAccess.set(file, stated)
    const rows = /\.routes$/i.test(name) ? readRows(file, report) : module?.rows
    const mount = rows?.length
      ? report.attempt(startOf(file), () => mountOf(folders, stem))
      : undefined
    if (mount === undefined) continue

    for (const row of rows ?? []) {
      const { target: written, declaration, place } = row
      const inline = {
        controller: [...folders, stem].join('/'),
        handler: declaration?.exportName ?? '',
        file,
      }
      const target =
        written === undefined
          ? inline
          : report.attempt(place, () => resolveTarget(row, written, modules))
      if (target) {
        folder.dependencies.add(target.file)
        used.add(`${target.file}#${target.handler}`)
      }
      // A row with a broken target still has its pattern checked.
      const access = row.access ?? stated?.access
      const accessFrom = row.access ? undefined : stated?.place
      const data = { place, access, accessFrom, row, declaration, target: target ?? inline }
      report.attempt(place, () => addRow(folder, row, { mount, fileIndex, data }, report))
    }
  }

  coverRoutes(folder, report)
  reportIdleModules(folder, used, modules, report)
  return folder
}

interface Placement {
  mount: string
  fileIndex: number
  data: RouteData
}

function addRow(
  folder: RoutesFolder,
  row: Row,
  { mount, fileIndex, data }: Placement,
  report: Report,
): void {
  const { methods, constraints = new Map(), statedPattern } = row
  const toRoute = (pattern: string | RegExp, at: string, page?: string): Route<RouteData> =>
    createRoute({ methods, mount: at, pattern, constraints, fileIndex }, folder.typeNames, {
      ...data,
      page,
    })

  if (!row.isFiles) {
    const route = toRoute(row.pattern, mount)
    if (
      statedPattern !== undefined &&
      spellingOf(toRoute(statedPattern, '')) !== spellingOf(route)
    ) {
      const right =
        route.fileIndex === undefined ? `'${route.pattern.replace(/[\\']/g, '\\$&')}'` : 'RegExp'
      throw new RouteError(
        `The type argument '${statedPattern}' is not this route's full pattern.`,
        `Write <${right}>.`,
      )
    }
    insert(folder.list, route)
    return
  }

  const pages = resolve(dirname(row.place.file), withSlashes(row.pattern as string))
  if (!isFolder(pages)) {
    throw new RouteError(
      `files() finds no folder at ${shownPath(pages)}.`,
      'Give its path from this file.',
    )
  }
  folder.dependencies.add(pages)
  for (const { file, names } of scanFolder(pages, report)) {
    report.attempt(startOf(file), () => {
      names.forEach(assertPlainName)
      insert(
        folder.list,
        toRoute(`/${pageParts(names).map(escapeText).join('/')}`, mount, names.join('/')),
      )
    })
  }
}

/** Equal for two spellings of one pattern, such as `/:id` and `/{id}`. */
function spellingOf({ variants }: Route<unknown>): string {
  return JSON.stringify(
    variants.map(({ shape, segments }) => [shape, capturesOf(segments).map(({ name }) => name)]),
  )
}

function insert(list: RouteList<RouteData>, route: Route<RouteData>): void {
  const rival = list.add(route)
  if (!rival) return
  throw new RouteError(
    `${describeRoute(route)} conflicts with ${describePlaced(rival)}: both have the same shape for the same method.`,
    'Remove one, or tell them apart by method, text or constraint.',
  )
}
