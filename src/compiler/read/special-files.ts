import { join } from 'node:path'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import type { Modules } from '../module/modules.js'
import { isFunction } from '../module/parsed-module.js'
import { isFolder, moduleStem, scanFolder } from './scan.js'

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

export function reportTwin(file: string, twin: string, report: Report): void {
  report.error(startOf(file), `This has the same job as ${shownPath(twin)}.`, 'Keep one of them.')
}
