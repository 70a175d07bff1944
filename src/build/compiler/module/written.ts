// What the source says that an object of options or hooks holds, for the Worker to hold against it.
import type { Node } from 'oxc-parser'
import { choicesIn, mayBeLeftOut } from './left-out.js'
import { outcomesOf, resultsOf } from './outcomes.js'
import { nameOf, type ParsedModule } from './parsed-module.js'
import { Evaluation, type Value } from './values.js'
import { isLocal } from './variables.js'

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
      const { values = [], mayEndEmpty } = resultsOf(evaluation, value) ?? {}
      const isOnly = values.length === 1 && !mayEndEmpty
      for (const result of values) visit(result, isSure && isOnly, [...above, object])
      for (const node of outcomesOf(object)) visit({ ...value, node }, false, [...above, object])
      return
    }
    for (const each of object.properties) {
      if (each.type === 'SpreadElement') {
        visit({ ...value, node: each.argument }, isSure, [...above, object])
        continue
      }
      const key = evaluation.keyOf({ ...value, node: each })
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

/** What some of a module's own exports are written to hold. */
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
