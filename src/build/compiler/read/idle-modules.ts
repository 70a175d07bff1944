import { basename } from 'node:path'
import { type Report, startOf } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import { makerOf } from '../module/maker.js'
import type { Definition, Modules } from '../module/modules.js'
import { isFunction } from '../module/parsed-module.js'
import { wrappedCall } from '../module/rewrites.js'
import type { RoutesFolder } from './routes-folder.js'

/** How HonoX, Nuxt and Fresh wrap the handler that a module exports as its default. */
const HANDLER_FACTORY =
  /^(createRoute|(define)?(Cached)?[eE]ventHandler|defineHandler|defineRoute)$/

/**
 * A scanned module that gives nothing to the table is most likely a route that went missing. `used`
 * holds `file#export` for each target.
 */
export function reportIdleModules(
  folder: RoutesFolder,
  used: Set<string>,
  modules: Modules,
  report: Report,
): void {
  for (const [file, { declaring }] of folder.scanned) {
    const parsed = modules.read(file)
    const node = parsed?.exports.get('default')?.node
    const isSpent = declaring.has('default') || used.has(`${file}#default`)
    const definition =
      parsed && node && !isSpent ? modules.definitionOf(parsed, 'default') : undefined
    if (parsed && node && !isSpent && !isPlainlyNoRoute(definition)) {
      // A wrapped declaration has had its own error.
      if (wrappedCall(parsed, new Constants(parsed).resolve(node))) continue
      report.error(parsed.placeOf(node), ...explainDefault(file, definition))
    } else if (!declaring.size && !folder.dependencies.has(file)) {
      if (modules.importersOf(file, file).length) continue
      report.warnVaguely(
        startOf(file),
        'This module declares no route, and no route has it as its target.',
        `Write export default get('/', handler), or start the file's name with _.`,
      )
    }
  }
}

function explainDefault(file: string, definition: Definition): [message: string, hint: string] {
  const maker = typeof definition === 'object' ? makerOf(definition.parsed, definition.node) : ''
  if (/^new \w*Hono$/.test(maker)) {
    return [
      'The default export is a Hono app, and the build cannot read its routes.',
      `Write each app.get(pattern, handler) as get(pattern, handler) in an exported array. To keep the app as it is, rename the file to _${basename(file)} and mount it in the Worker with app.route().`,
    ]
  }
  return [
    'The default export cannot be read as routes.',
    HANDLER_FACTORY.test(maker)
      ? `Write export default get('/', (c) => ...) in place of ${maker}(...).`
      : `Write export default get('/', handler), or an array of such calls. Middleware goes in _middleware.ts, and a helper's name starts with _.`,
  ]
}

function isPlainlyNoRoute(definition: Definition): boolean {
  if (typeof definition !== 'object') return false
  const { node } = definition
  if (node.type === 'ArrayExpression') return !node.elements.length
  return isFunction(node) || /^(Literal|ObjectExpression|Class\w+)$/.test(node.type)
}
