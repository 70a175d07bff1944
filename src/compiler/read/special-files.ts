import { join } from 'node:path'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import { isFunction } from '../module/parsed-module.js'
import { type FoundFile, isFolder, moduleStem, scanFolder } from './scan.js'

export interface CustomTypes {
  file: string
  names: string[]
}

export interface PluginModule {
  file: string
  name: string
  /** Whether the plugin is the default export, or the module's named exports. */
  isDefault: boolean
}

/** Also the names that are one slip away, so that they can be reported. */
export const MIDDLEWARE = /^_middlewares?(\.(m?[jt]s|[jt]sx))?$/i

const HOOKS = ['onRequest', 'onMatch', 'onResponse', 'onError']

/** The types that `_types.ts` exports. */
export function readTypes(root: string, modules: Modules, report: Report): CustomTypes | undefined {
  const [file, other] = modules.find(join(root, '_types'))
  if (!file) return undefined
  if (other) reportTwin(other, file, report)
  const names = new Set<string>()
  const parsedModules = new Set([modules.read(file)])
  for (const parsed of parsedModules) {
    for (const name of parsed?.exports.keys() ?? []) names.add(name)
    for (const { from, node } of parsed?.stars ?? []) {
      const next = parsed && modules.follow(parsed, from)
      if (next) parsedModules.add(next)
      else if (parsed) {
        report.error(
          parsed.placeOf(node),
          'These types cannot be listed.',
          'Export each by its name.',
        )
      }
    }
  }
  names.delete('default')
  if (names.has('Str'))
    report.error(startOf(file), 'The type Str means no constraint.', 'Rename this export.')
  return { file, names: [...names].sort() }
}

export function readPlugins(root: string, modules: Modules, report: Report): PluginModule[] {
  const folder = join(root, '_plugins')
  return (isFolder(folder) ? scanFolder(folder, report) : []).flatMap(({ file, names }) => {
    const stem = moduleStem(names.at(-1) ?? '')
    const parsed = stem && modules.read(file)
    if (!parsed) return []
    const definition = modules.definitionOf(parsed, 'default')
    const isPlugin = definition
      ? definition === 'unknown' || !isFunction(definition.node)
      : HOOKS.some((hook) => modules.definitionOf(parsed, hook))
    if (!isPlugin) {
      report.error(
        startOf(file),
        'This module is in _plugins, but exports no plugin.',
        `Export a default object with any of ${HOOKS.join(', ')}. A helper's name starts with _.`,
      )
    }
    return { file, name: [...names.slice(0, -1), stem].join('/'), isDefault: !!definition }
  })
}

/** Checks the files that are named like middleware, and returns those that are. */
export function readMiddleware(files: FoundFile[], modules: Modules, report: Report): FoundFile[] {
  const byFolder = new Map<string, FoundFile>()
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
    if (!hasDefault) {
      report.error(
        startOf(file),
        'This middleware has no default export.',
        'Export one Hono middleware, or an array of them, as the default.',
      )
    }
    const folder = names.slice(0, -1).join('/')
    const twin = byFolder.get(folder)
    if (twin) reportTwin(file, twin.file, report)
    byFolder.set(folder, { file, names })
  }
  return [...byFolder.values()]
}

/** `_middleware/index.ts` stands for `_middleware.ts`. The rest of that folder is its helpers. */
function asMiddleware({ file, names }: FoundFile): FoundFile[] {
  const depth = names.findIndex((name) => MIDDLEWARE.test(name)) + 1
  const [inner, deeper] = names.slice(depth)
  const isModule = inner ? !deeper && moduleStem(inner) === 'index' : moduleStem(names.at(-1) ?? '')
  return isModule ? [{ file, names: names.slice(0, depth) }] : []
}

function reportTwin(file: string, twin: string, report: Report): void {
  report.error(startOf(file), `This has the same job as ${shownPath(twin)}.`, 'Keep one of them.')
}
