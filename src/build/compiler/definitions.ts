import { posix, resolve } from 'node:path'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { RouteDefinition } from '../../runtime/router/definition.js'
import { Router } from '../../runtime/router/router.js'
import { type Place, Report, startOf } from './diagnostics.js'
import { assertPlainName, pageParts } from './read/file-names.js'
import { readRows } from './read/route-file.js'
import { isFolder, scanFolder, withSlashes } from './read/scan.js'

interface AddOptions<T> {
  /** A router to add the routes to. On any error, none is added. */
  router?: Router<T>
  /** Leave out a route that conflicts with an earlier one, instead of throwing. */
  skipConflicts?: boolean
}

export interface MapFilesOptions<T> extends AddOptions<T> {
  /** Rewrites a file's parts. It may add `:name` and `*`, or return nothing to leave the file out. */
  parts?: (parts: string[], file: string) => readonly string[] | undefined
  /** Makes the target from the file's path in the folder. Default: that path. */
  target?: (file: string) => T
}

export interface ReadRouteFileOptions<T> extends AddOptions<T> {
  /** Makes the target from its text, such as `Posts#show`. Default: that text. */
  target?: (target: string) => T
  /** Schemas for the type names that the file uses, besides the built-in ones. */
  types?: Record<string, StandardSchemaV1>
}

type Placed<T> = [Place, RouteDefinition<T>]

/** One GET route for each file below a folder. Throws a `BuildError`. */
export function mapFiles<T = string>(
  dir: string,
  options: MapFilesOptions<T> = {},
): RouteDefinition<T>[] {
  const root = resolve(dir)
  const report = new Report()
  const exists = isFolder(root)
  if (!exists) report.error(startOf(root), 'There is no such folder.', 'Give the folder of files.')
  const placed = (exists ? scanFolder(root, report) : []).flatMap(
    ({ file, names }): Placed<T>[] => {
      const path = names.join('/')
      const own = pageParts(names)
      const parts = options.parts ? options.parts([...own], path) : own
      if (!parts) return []
      report.attempt(startOf(file), () =>
        parts.filter((part) => own.includes(part)).forEach(assertPlainName),
      )
      const target = options.target ? options.target(path) : (path as T)
      return [[startOf(file), { method: 'GET', parts, target }]]
    },
  )
  return addAll(placed, options, report)
}

/** The routes of a `.routes` file. Throws a `BuildError`. */
export function readRouteFile<T = string>(
  file: string,
  options: ReadRouteFileOptions<T> = {},
): RouteDefinition<T>[] {
  const report = new Report()
  const types = new Map(Object.entries(options.types ?? {}))
  const placed = readRows(resolve(file), report).map((row): Placed<T> => {
    const text = posix.join(withSlashes(row.base), withSlashes(row.target ?? ''))
    const target = options.target ? options.target(text) : (text as T)
    const constraints = new Map<string, StandardSchemaV1 | string>(row.constraints)
    // A Router knows custom types only as constraints, so `{name=Type}` becomes one.
    const pattern =
      typeof row.pattern === 'string'
        ? row.pattern.replace(
            /(?<!\\)\{([^{}:=?]+)(\??)=([^{}]+)\}/g,
            (whole, name, optional, type) => {
              if (!types.has(type) || constraints.has(name)) return whole
              constraints.set(name, type)
              return `{${name}${optional}}`
            },
          )
        : row.pattern
    const definition: RouteDefinition<T> = { pattern, target }
    if (row.methods.length) definition.method = row.methods
    if (row.access) definition.access = row.access
    if (constraints.size) {
      definition.constraints = Object.fromEntries(
        [...constraints].map(([name, type]) => [name, types.get(type as string) ?? type]),
      )
    }
    return [row.place, definition]
  })
  return addAll(placed, options, report)
}

/** Tries the routes on a copy of the router first, so that an error changes nothing. */
function addAll<T>(
  placed: Placed<T>[],
  { router, skipConflicts }: AddOptions<T>,
  report: Report,
): RouteDefinition<T>[] {
  const trial = new Router<T>()
  for (const { methods, parts, ...route } of router?.orderedRoutes() ?? []) trial.add(route)
  const added = placed
    .filter(([place, definition]) =>
      report.attempt(place, () =>
        skipConflicts ? trial.addUnlessExists(definition) : trial.add(definition),
      ),
    )
    .map(([, definition]) => definition)
  report.finish()
  for (const definition of added) router?.add(definition)
  return added
}
