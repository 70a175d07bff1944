import { join, relative, sep } from 'node:path'
import { createRoute, type Route } from '../../../routing/table/route.js'
import { type Report, startOf } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import type { ParsedModule } from '../module/parsed-module.js'
import { isGroup, mountOf } from './file-names.js'
import { type FoundFile, moduleStem } from './scan.js'
import { reportTwin } from './special-files.js'
import { readStatedAccess, type StatedAccess } from './stated-access.js'

/** Also the names that are one slip away, so that they can be reported. */
export const MIDDLEWARE = /^_middlewares?(\.(m?[jt]s|[jt]sx))?$/i

/** A `_middleware` module, and what it says about its folder. */
export interface FolderMiddleware extends FoundFile {
  /** The folder's path. Absent at the root. */
  path: Route<unknown> | undefined
  /** The folder itself. */
  directory: string
  /** The innermost group that holds the module. Routes from outside it are not covered. */
  group: string | undefined
  stated: StatedAccess | undefined
  hasErrorHook: boolean
  hasResponses: boolean
  /** Whether it has middleware, or is private. */
  isGuard: boolean
}

/** Checks the files that are named like middleware, and returns those that are, outermost first. */
export function readMiddleware(
  root: string,
  files: FoundFile[],
  typeNames: string[],
  modules: Modules,
  report: Report,
): FolderMiddleware[] {
  const byFolder = new Map<string, FolderMiddleware>()
  for (const { file, names } of files.flatMap(asMiddleware)) {
    const parsed = modules.read(file)
    const hasDefault = !parsed || modules.definitionOf(parsed, 'default')
    if (!/^_middleware(\.|$)/.test(names.at(-1) ?? '')) {
      if (hasDefault)
        report.error(
          startOf(file),
          'This middleware would not run.',
          'Name it _middleware, or give it no default export.',
        )
      continue
    }
    const stated = parsed && readStatedAccess(parsed, modules, report)
    const hasErrorHook = !!parsed && exportsName(parsed, 'handleException', modules)
    const hasResponses = !!parsed && exportsName(parsed, 'responses', modules)
    if (!hasDefault && stated === undefined && !hasErrorHook && !hasResponses) {
      report.error(
        startOf(file),
        'This middleware has no default export.',
        'Export one Hono middleware, or an array of them, as the default. Or export access, handleException or responses.',
      )
    }

    const folders = names.slice(0, -1)
    const twin = byFolder.get(folders.join('/'))
    if (twin) reportTwin(file, twin.file, report)
    const groupDepth = folders.findLastIndex(isGroup) + 1
    const directoryAt = (depth: number): string =>
      join(root, ...relative(root, file).split(sep).slice(0, depth))
    report.attempt(startOf(file), () => {
      const pattern = mountOf(folders)
      const path = pattern ? folderRoute(pattern, typeNames, undefined) : undefined
      byFolder.set(folders.join('/'), {
        file,
        names,
        path,
        directory: directoryAt(folders.length),
        group: groupDepth ? directoryAt(groupDepth) : undefined,
        stated: stated ?? undefined,
        hasErrorHook,
        hasResponses,
        isGuard: !!hasDefault || stated?.access === 'private',
      })
    })
  }

  // The last statement of access wins, so among equally near ones a private one comes last.
  const depthOf = ({ path }: FolderMiddleware): number => path?.variants[0]?.segments.length ?? 0
  const isPrivate = ({ stated }: FolderMiddleware): number => Number(stated?.access === 'private')
  return [...byFolder.values()].sort(
    (a, b) =>
      depthOf(a) - depthOf(b) || a.names.length - b.names.length || isPrivate(a) - isPrivate(b),
  )
}

export function folderRoute<T>(pattern: string, typeNames: string[], data: T): Route<T> {
  return createRoute(
    { methods: [], mount: '', pattern, constraints: new Map(), fileIndex: 0 },
    typeNames,
    data,
  )
}

/** A star from a package could give any name, and is not taken to give this one. */
function exportsName(parsed: ParsedModule, name: string, modules: Modules): boolean {
  return parsed.exports.has(name) || typeof modules.definitionOf(parsed, name) === 'object'
}

/** `_middleware/index.ts` stands for `_middleware.ts`. The rest of that folder is its helpers. */
function asMiddleware({ file, names }: FoundFile): FoundFile[] {
  const depth = names.findIndex((name) => MIDDLEWARE.test(name)) + 1
  const [inner, deeper] = names.slice(depth)
  const isModule = inner ? !deeper && moduleStem(inner) === 'index' : moduleStem(names.at(-1) ?? '')
  return isModule ? [{ file, names: names.slice(0, depth) }] : []
}
