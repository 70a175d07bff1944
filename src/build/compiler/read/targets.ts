import { dirname, resolve } from 'node:path'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { shownPath } from '../diagnostics.js'
import { isDeclaration } from '../module/declarer.js'
import type { Modules } from '../module/modules.js'
import { isData } from '../module/reading.js'
import type { Row } from './row.js'
import { withSlashes } from './scan.js'

export interface Target {
  controller: string
  /** The name of the export. */
  handler: string
  file: string
  /** The module that defines the handler, which `file` may only pass on. */
  definedIn?: string
}

/** A target's leading slash is ignored, and without `#` it names the default export. */
function splitTarget(target: string): [controller: string, handler: string] {
  const [controller = '', ...actions] = withSlashes(target).replace(/^\/+/, '').split('#')
  const [handler = 'default', extra] = actions
  if (!controller || !handler || extra !== undefined) {
    throw new RouteError(
      `The target ${target} is malformed.`,
      'Write Controller#action, or Controller for its default export.',
    )
  }
  return [controller, handler]
}

/** Finds the module and the export that a row's target names. Throws a `RouteError`. */
export function resolveTarget({ place, base }: Row, target: string, modules: Modules): Target {
  const [controller, handler] = splitTarget(target)
  const path = resolve(dirname(place.file), withSlashes(base), controller)
  const [file, other] = modules.find(path)
  if (!file) {
    throw new RouteError(
      `The target ${target} has no module at ${shownPath(path)}.`,
      `Create ${shownPath(path)}.ts, or correct the name or the base above this row.`,
    )
  }
  if (other) {
    throw new RouteError(
      `The target ${target} could be ${shownPath(file)} or ${shownPath(other)}.`,
      'Remove one of them, or write the extension in the target.',
    )
  }

  const parsed = modules.read(file)
  const definition = parsed ? modules.definitionOf(parsed, handler) : 'unknown'
  if (!definition) {
    const names = [...(parsed?.exports.keys() ?? [])].join(', ')
    throw new RouteError(
      `The target ${target} is missing: ${shownPath(file)} has no export named ${handler}.`,
      `Export a handler by that name${names && `, or use one of ${names}`}.`,
    )
  }
  if (
    definition !== 'unknown' &&
    (isData(definition.node) || isDeclaration(definition.parsed, definition.node))
  ) {
    throw new RouteError(
      `The target ${target} is not a handler.`,
      `Make the export ${handler} of ${shownPath(file)} a function of (c, args).`,
    )
  }
  const definedIn = definition === 'unknown' ? undefined : definition.parsed.file
  return { controller, handler, file, definedIn }
}
