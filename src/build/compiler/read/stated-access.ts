import type { Node } from 'oxc-parser'
import { ACCESS } from '../../../runtime/declare/option-names.js'
import type { Access } from '../../../runtime/declare/types.js'
import type { Place, Report } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import type { Modules } from '../module/modules.js'
import { isFunction, type ParsedModule, unwrap } from '../module/parsed-module.js'

export interface StatedAccess {
  access: Access
  place: Place
}

/**
 * What `export const access` says, or null for a mistake that is reported. An export of that name
 * that is a function or an object says nothing.
 */
export function readStatedAccess(
  parsed: ParsedModule,
  modules: Modules,
  report: Report,
): StatedAccess | null | undefined {
  const exported = parsed.exports.get('access')
  const definition = modules.definitionOf(parsed, 'access')
  const defined = typeof definition === 'object' ? definition : undefined
  if (!exported && !defined) return undefined
  const place = parsed.placeOf(exported?.node ?? parsed.stars[0]?.node ?? parsed.program)
  if (defined && isObject(defined.parsed, defined.node, modules)) return undefined

  const access = defined && new Constants(defined.parsed).string(defined.node)
  if (ACCESS.includes(access)) return { access: access as Access, place }
  report.error(
    place,
    access === undefined
      ? 'The export access is computed, and the build does not run modules.'
      : `The access '${access}' is unknown.`,
    `Write export const access = 'private' or 'public', or give this export another name. For a user who may be absent, write 'optional'.`,
  )
  return null
}

/** A guess that turns out wrong is caught when the module loads, and opens nothing. */
function isObject(parsed: ParsedModule, node: Node, modules: Modules): boolean {
  const isWrittenOut = (each: Node): boolean =>
    isFunction(each) || /^(Object|Array|New)Expression$|^Class|^TSEnum/.test(each.type)
  if (node.type !== 'CallExpression') return isWrittenOut(node)

  // Such a call makes a schema, a middleware or a handler.
  let head: Node = node
  while (head.type === 'CallExpression' || head.type === 'MemberExpression') {
    head = unwrap(head.type === 'CallExpression' ? head.callee : head.object)
  }
  const imported = head.type === 'Identifier' ? parsed.imports.get(head.name) : undefined
  const isLibrary =
    imported && !/^([.~#$]|@\/)|:/.test(imported.from) && !modules.follow(parsed, imported.from)
  return !!isLibrary || node.arguments.some((each) => isWrittenOut(unwrap(each)))
}
