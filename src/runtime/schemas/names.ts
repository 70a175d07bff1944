import { addField, type Fields, newFields } from './fields.js'
import { refusedWhole, type Target } from './refusals.js'
import { fieldOf, has, itemOf, listsIn, type ObjectKind, type Shape } from './shape.js'

/** A value with its name cut in two: `ship[to].town` has the key `ship` and the tail `[to].town`. */
type Entry = [key: string, tail: string, value: unknown]

/** The values whose names start with one key, each with the rest of its name. */
export class Nest {
  readonly entries: Entry[] = []

  add(tail: string, value: unknown): void {
    const [step, bracketed, dotted] = /^\[([^\]]*)\](?=$|[.[])|^\.([^.[]*)/.exec(tail) ?? [tail]
    this.entries.push([bracketed ?? dotted ?? tail, tail.slice(step.length), value])
  }
}

const SEPARATOR = /[.[]/
/** Each nested key costs far more to follow than its few bytes cost to send. */
const MAX_STEPS = 20_000
/** Code that copies an object key by key could reach a prototype through these. */
const INHERITED = ['__proto__', 'constructor', 'prototype']

/** Gathers names such as `where[colour]` and `ship.town` under the field that they fill. */
export function nestNames(sent: Fields, objects: ObjectKind[], target: Target): Fields {
  const names = Object.keys(sent)
  if (!names.some((name) => SEPARATOR.test(name))) return sent
  const entries = names.map((name): Entry => {
    const [key = ''] = name.split(SEPARATOR, 1)
    return [key, name.slice(key.length), sent[name]]
  })
  let steps = 0
  return gather(entries, (key, tail) => {
    if (!fillsField(objects, key, tail)) return false
    steps += tail.split(SEPARATOR, MAX_STEPS + 2).length - 1
    if (steps <= MAX_STEPS) return true
    throw refusedWhole(target, `The names have more than ${MAX_STEPS} nested keys in all.`)
  })
}

export function fieldsIn({ entries }: Nest, objects: ObjectKind[]): Fields {
  return gather(
    entries.filter(([key]) => key !== '__proto__'),
    (key, tail) => fillsField(objects, key, tail),
  )
}

/**
 * The items of `tags[]`, or of `rows[0]` and its kin in the order of their numbers. Gaps are
 * closed, so that a large number costs nothing, except in a tuple, whose places mean something.
 */
export function itemsIn({ entries }: Nest, isTuple: boolean): unknown[] | undefined {
  if (entries.every(([key, tail]) => !key && !tail)) return entries.flatMap(([, , value]) => value)
  if (!entries.every(([key]) => /^(0|[1-9]\d{0,8})$/.test(key))) return undefined
  // An object lists such keys in the order of their numbers, and any others after them.
  const items = gather(entries, () => true)
  const isWhole = Object.keys(items).every((key, i) => (isTuple ? +key === i : +key >= 0))
  return isWhole ? Object.values(items) : undefined
}

/** A name stays whole if it fills nothing, or if its key has a value of its own. */
function gather(entries: Entry[], fills: (key: string, tail: string) => boolean): Fields {
  const fields = newFields()
  const plain = new Set(entries.filter(([, tail]) => !tail).map(([key]) => key))
  for (const [key, tail, value] of entries) {
    const name = key + tail
    if (tail && !plain.has(key) && fills(key, tail)) {
      const nest = fields[key] instanceof Nest ? fields[key] : new Nest()
      nest.add(tail, value)
      fields[key] = nest
    } else if (fields[name] === undefined) fields[name] = value
    // `a[b]` and `a.b` are one name, which repeats.
    else for (const each of [value].flat()) addField(fields, name, each)
  }
  return fields
}

function fillsField(objects: ObjectKind[], key: string, tail: string): boolean {
  const isNamed = (name: string): boolean => objects.some(({ fields }) => fields.has(name))
  if (isNamed(key + tail)) return false
  const shape = fieldOf(objects, key)
  if (isNamed(key)) return has(shape, 'object') || (has(shape, 'list') && /^\[\]$|^.\d/.test(tail))
  // To a record of plain values, or of lists of them, `a.b` is a key like any other.
  const inner = [...shape, ...itemOf(listsIn(shape), 0)]
  return has(inner, 'object') && !takesPlainValue(inner) && !INHERITED.includes(key)
}

function takesPlainValue(shape: Shape): boolean {
  return shape.some(({ type }) => type !== 'object' && type !== 'list' && type !== 'absent')
}

/** Headers arrive in lower case. This moves each to the name that the schema spells it with. */
export function respell(sent: Fields, objects: ObjectKind[]): Fields {
  let spelled = sent
  for (const { fields } of objects) {
    for (const name of fields.keys()) {
      const lower = name.toLowerCase()
      if (lower === name || !Object.hasOwn(sent, lower)) continue
      if (spelled === sent) spelled = Object.assign(newFields(), sent)
      spelled[name] = sent[lower]
      if (!objects.some((each) => each.fields.has(lower))) delete spelled[lower]
    }
  }
  return spelled
}
