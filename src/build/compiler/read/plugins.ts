import { join } from 'node:path'
import { HOOKS } from '../../../runtime/declare/option-names.js'
import { type Place, type Report, startOf } from '../diagnostics.js'
import { findChange } from '../module/changes.js'
import { makerOf } from '../module/maker.js'
import type { Modules } from '../module/modules.js'
import { isFunction, type ParsedModule } from '../module/parsed-module.js'
import { isData } from '../module/reading.js'
import type { Value } from '../module/values.js'
import { type Expected, expectedOf, readWritten, writtenOf } from '../module/written.js'
import { closestTo } from '../spelling.js'
import { isFolder, moduleStem, scanFolder } from './scan.js'

export interface PluginModule extends Partial<Expected> {
  file: string
  name: string
  /** Whether the plugin is the default export, or the module's named exports. */
  isDefault: boolean
}

const PLUGIN_FORM = `Export a default object with any of ${HOOKS.join(', ')}.`

export function readPlugins(root: string, modules: Modules, report: Report): PluginModule[] {
  const folder = join(root, '_plugins')
  return (isFolder(folder) ? scanFolder(folder, report) : []).flatMap(({ file, names }) => {
    const stem = moduleStem(names.at(-1) ?? '')
    const parsed = stem && modules.read(file)
    if (!parsed) return []
    return {
      file,
      name: [...names.slice(0, -1), stem].join('/'),
      isDefault: !!modules.definitionOf(parsed, 'default'),
      ...readHooks(parsed, modules, report),
    }
  })
}

/** Reports a plugin that can run no hook. */
function readHooks(parsed: ParsedModule, modules: Modules, report: Report): Expected | undefined {
  const definition = modules.definitionOf(parsed, 'default')
  const named = HOOKS.filter((hook) => modules.definitionOf(parsed, hook))
  const refuse = (problem: string, hint: string): undefined =>
    report.error(
      parsed.placeOf(parsed.exports.get('default')?.node ?? { start: 0 }),
      `This module is in _plugins, but exports no plugin${problem}.`,
      hint,
    )
  if (definition === 'unknown') return undefined
  if (!definition) {
    if (!named.length) return refuse('', `${PLUGIN_FORM} A helper's name starts with _.`)
    return expectedOf(writtenOf(parsed, named), HOOKS)
  }

  const { node } = definition
  if (node.type === 'ArrayExpression')
    return refuse(
      ': its default export is a list',
      `Give each plugin a file of its own. ${PLUGIN_FORM}`,
    )
  const isApp = /^new \w*Hono$/.test(makerOf(definition.parsed, node))
  if (isApp || isFunction(node) || (isData(node) && node.type !== 'ObjectExpression'))
    return refuse(
      '',
      `${PLUGIN_FORM} Middleware goes in _middleware.ts, and a helper's name starts with _.`,
    )

  const plugin: Value = { ...definition, reach: 'named' }
  const written = readWritten(plugin)
  const { keys, unread } = written
  // The Worker checks a plugin that may be given its hooks out of the build's sight.
  const hasHook =
    HOOKS.some((hook) => keys.has(hook)) || unread.length > 0 || !!findChange(plugin, parsed.file)
  const others = [...keys].filter(([key]) => key !== 'name' && key !== 'order')
  const placeOf = (value: Value): Place => value.parsed.placeOf(value.node)
  let isExplained = false
  for (const [key, value] of others) {
    const meant = closestTo(key, HOOKS)
    if (meant && !keys.has(meant)) {
      report.add(
        hasHook ? 'warning' : 'error',
        placeOf(value),
        `A plugin has no hook ${key}.`,
        `Name it ${meant}.`,
      )
      isExplained = true
    } else if (meant === key && written.required.has(key) && isData(value.node)) {
      report.error(placeOf(value), `The hook ${key} is no function.`, 'Give it one function.')
    }
  }
  if (!hasHook && !isExplained && others.length)
    refuse(`: none of ${others.map(([key]) => key).join(', ')} is a hook`, PLUGIN_FORM)
  // Hooks that are exported beside the default are reported as unread exports.
  else if (!hasHook && !isExplained && !named.length)
    report.warn(startOf(parsed.file), 'This plugin has no hook, so it does nothing.', PLUGIN_FORM)
  return expectedOf(written, HOOKS)
}
