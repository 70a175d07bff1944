import { type Report, startOf } from '../diagnostics.js'
import type { Definition, Modules } from '../module/modules.js'
import { isFunction } from '../module/parsed-module.js'
import type { RoutesFolder } from './routes-folder.js'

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
    if (parsed && node && !isSpent && !isPlainlyNoRoute(modules.definitionOf(parsed, 'default'))) {
      report.error(
        parsed.placeOf(node),
        'The default export cannot be read as routes.',
        `Write export default get('/', handler), or an array of such calls. Middleware goes in _middleware.ts, and a helper's name starts with _.`,
      )
    } else if (!declaring.size && !folder.dependencies.has(file)) {
      report.warn(
        startOf(file),
        'This module declares no route, and no route has it as its target.',
        `Write export default get('/', handler), or start the file's name with _.`,
      )
    }
  }
}

function isPlainlyNoRoute(definition: Definition): boolean {
  if (typeof definition !== 'object') return false
  const { node } = definition
  if (node.type === 'ArrayExpression') return !node.elements.length
  return isFunction(node) || /^(Literal|ObjectExpression|Class\w+)$/.test(node.type)
}
