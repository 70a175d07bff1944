import { closestTo } from '../spelling.js'
import { findChange } from './changes.js'
import { unwrap } from './parsed-module.js'
import { keyOf } from './references.js'
import { Evaluation, type Value } from './values.js'
import { isLocal } from './variables.js'

export interface MissingName {
  name: string
  /** The name that it is a slip away from. */
  meant: string | undefined
}

/** The name that a value looks up in an object literal or a module that plainly lacks it. */
export function missingNameOf(value: Value): MissingName | undefined {
  const node = unwrap(value.node)
  const lookup = node.type === 'ChainExpression' ? node.expression : node
  if (lookup.type !== 'MemberExpression' || isLocal(value)) return undefined
  if (lookup.computed && isLocal({ ...value, node: lookup.property })) return undefined
  const evaluation = new Evaluation()
  const name = evaluation.keyOf({ ...value, node: lookup })
  const owner = evaluation.follow({ ...value, node: lookup.object })
  if (name === undefined || !owner) return undefined

  const { properties, unread } = evaluation.properties(owner)
  const isModule = owner.node.type === 'Program'
  const names = [...(isModule ? owner.parsed.exports : properties).keys()]
  if (names.includes(name)) return undefined
  if (isModule ? owner.parsed.stars.length : unread || findChange(owner, value.parsed.file))
    return undefined
  const meant = closestTo(name, names)
  // A constant as the key is a setting, which a table need not have an entry for.
  return meant || keyOf(lookup) !== undefined ? { name, meant } : undefined
}
