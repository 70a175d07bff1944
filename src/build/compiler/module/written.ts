// What the source says that an object of options or hooks holds, for the Worker to hold against it.
import type { Node } from 'oxc-parser'
import {
  bodyCalledBy,
  choicesIn,
  endsEmpty,
  mayBeLeftOut,
  outcomesOf,
  resultsOf,
} from './left-out.js'
import { isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import { keyOf } from './references.js'
import { parentsIn, usesOf } from './syntax-tree.js'
import { Evaluation, type Value } from './values.js'

export interface Written {
  /** Every key that the object may have, with its last value. */
  keys: Map<string, Value>
  /** The keys that must have a value at run time. */
  required: Set<string>
  /** The spreads and computed keys that could not be read. */
  unread: Value[]
}

export interface Expected {
  /** The keys that the Worker insists on. */
  required: string[]
  /** The values of which the Worker cannot know whether they should be there. */
  unchecked: Value[]
}

/** Reads through constants, spreads, the project's own functions and both sides of a condition. */
export function readWritten(start: Value): Written {
  const evaluation = new Evaluation()
  const written: Written = { keys: new Map(), required: new Set(), unread: [] }

  const visit = (given: Value, isSure: boolean, above: Node[]): void => {
    const value = isLocal(given) ? undefined : evaluation.follow(given)
    const object = value?.node
    if (!value || object?.type !== 'ObjectExpression' || above.includes(object)) {
      if (isSure || above.at(-1)?.type !== 'LogicalExpression') written.unread.push(given)
      if (!object || above.includes(object)) return
      const body = bodyCalledBy(evaluation, value)
      const results = body ? resultsOf(body.node) : []
      for (const node of results) {
        const isOnly = results.length === 1 && !endsEmpty((body as Value).node)
        visit({ ...(body as Value), node }, isSure && isOnly, [...above, object])
      }
      for (const node of outcomesOf(object)) visit({ ...value, node }, false, [...above, object])
      return
    }
    for (const each of object.properties) {
      if (each.type === 'SpreadElement') {
        visit({ ...value, node: each.argument }, isSure, [...above, object])
        continue
      }
      const key = keyOf(each) ?? evaluation.primitive({ ...value, node: each.key })?.toString()
      if (key === undefined || key === '__proto__') {
        written.unread.push({ ...value, node: each })
        continue
      }
      const inner = { ...value, node: each.value }
      written.keys.set(key, inner)
      if (isLocal(inner) || mayBeLeftOut(evaluation, inner)) written.required.delete(key)
      else if (isSure) written.required.add(key)
    }
  }
  visit(start, true, [])
  start.parsed.links?.consulted(evaluation.files, true)
  return written
}

/** Whether a value is, or is looked up in, a function's parameter or variable. */
function isLocal({ node: start, parsed }: Value): boolean {
  let node = unwrap(start)
  while (node.type === 'MemberExpression') node = unwrap(node.object)
  if (node.type !== 'Identifier' || usesOf(parsed, node.name).includes(node)) return false
  const parents = parentsIn(parsed)
  for (let at = parents.get(node); at; at = parents.get(at)) if (isFunction(at)) return true
  return false
}

/** The same for some of a module's own exports. */
export function writtenOf(parsed: ParsedModule, names: string[]): Written {
  const keys = new Map<string, Value>()
  for (const name of names) {
    const { node, imported } = parsed.exports.get(name) ?? {}
    const value = node && !imported ? parsed.bindings.get(nameOf(node))?.value : undefined
    if (value) keys.set(name, { node: value, parsed, reach: 'named' })
  }
  const required = [...keys].filter(([, value]) => !mayBeLeftOut(new Evaluation(), value))
  return { keys, required: new Set(required.map(([name]) => name)), unread: [] }
}

/** What to expect of the keys that matter. */
export function expectedOf(
  { keys, required, unread }: Written,
  names: readonly string[],
): Expected {
  return {
    required: names.filter((name) => required.has(name)),
    unchecked: [
      ...unread,
      ...[...keys].flatMap(([name, value]) =>
        !names.includes(name) ? [] : required.has(name) ? choicesIn(value) : value,
      ),
    ],
  }
}
