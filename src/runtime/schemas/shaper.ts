import { type Fields, newFields } from './fields.js'
import { fieldsIn, itemsIn, Nest, nestNames, respell } from './names.js'
import { MAX_DEPTH, type Target, tooDeep } from './refusals.js'
import {
  fieldOf,
  has,
  itemOf,
  type Kind,
  listsIn,
  type ObjectKind,
  objectsIn,
  type Shape,
} from './shape.js'

/** The inputs that arrive as text. */
export type TextTarget = Exclude<Target, 'json'>

/** A number as JSON or a number input writes it. */
const NUMERAL = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i

/**
 * Makes the function that gives a schema its lists, numbers, booleans and objects. What the schema
 * takes as it was sent is left so, and so is what it cannot take at all, for the schema to refuse.
 */
export function shaperFor(shape: Shape, target: TextTarget): (sent: Fields) => Fields {
  const objects = objectsIn(shape)
  if (!objects.length || has(shape, 'any')) return (sent) => sent
  // Going through fields that all stay text would add 9% to a request.
  if (target !== 'header' && objects.every(takesOnlyText)) return (sent) => sent
  const readNames = target === 'header' ? respell : target === 'cookie' ? undefined : nestNames
  return (sent) => shapeFields(readNames?.(sent, objects, target) ?? sent, objects, target, 1)
}

function takesOnlyText({ fields, rest }: ObjectKind): boolean {
  const isText = (kind: Kind): boolean =>
    kind.type === 'literal'
      ? kind.values.every((value) => typeof value === 'string')
      : kind.type === 'text' || kind.type === 'absent'
  return [...fields.values(), rest].every((part) => part?.().every(isText) ?? true)
}

function shapeFields(
  fields: Fields,
  union: ObjectKind[],
  target: TextTarget,
  depth: number,
): Fields {
  const meant = union.length > 1 ? union.filter((each) => suits(each, fields, target)) : union
  const objects = meant.length ? meant : union
  for (const name in fields) {
    const shape = fieldOf(objects, name)
    if (target === 'form' && fields[name] === '' && isBlankNumber(shape)) delete fields[name]
    else fields[name] = shapeValue(fields[name], shape, target, depth)
  }
  if (target === 'form') addUntickedBoxes(fields, objects)
  return fields
}

function shapeValue(value: unknown, shape: Shape, target: TextTarget, depth: number): unknown {
  const isNest = value instanceof Nest
  if (!isNest && (!shape.length || takes(shape, value))) return value
  const lists = listsIn(shape)
  if (!isNest && !Array.isArray(value)) {
    const converted = convert(value, shape)
    if (!lists.length) return converted ?? value
    if (converted !== undefined && !takes(itemOf(lists, 0), value)) return converted
  }
  if (depth >= MAX_DEPTH) throw tooDeep(target)
  const shapeItem = (item: unknown, i: number): unknown =>
    shapeValue(item, itemOf(lists, i), target, depth + 1)
  if (!isNest) return itemsOf(value, target).map(shapeItem)

  const isTuple = lists.some(({ items }) => items.length)
  const items = lists.length ? itemsIn(value, isTuple) : undefined
  if (items) return items.map(shapeItem)
  const objects = objectsIn(shape)
  return shapeFields(fieldsIn(value, objects), objects, target, depth + 1)
}

/** HTTP writes a header's list with commas, and joins repeated headers in the same way. */
function itemsOf(value: unknown, target: TextTarget): unknown[] {
  if (Array.isArray(value)) return value
  if (target !== 'header') return [value]
  return (value as string)
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
}

/** Whether a value is of a kind that the schema takes, just as it is. */
function takes(shape: Shape, value: unknown): boolean {
  const type = typeof value === 'string' ? 'text' : value instanceof Blob ? 'file' : typeof value
  for (const kind of shape) {
    if (kind.type === 'any' || (kind.type === type && type !== 'object')) return true
    if (kind.type === 'literal' && kind.values.includes(value)) return true
  }
  return false
}

/** The number or boolean that a text stands for, if the schema takes it. */
function convert(value: unknown, shape: Shape): number | boolean | undefined {
  if (typeof value !== 'string') return undefined
  const meaning =
    value === 'true' || value === 'on' || (value === 'false' ? false : toNumber(value))
  return meaning !== undefined && takes(shape, meaning) ? meaning : undefined
}

function toNumber(text: string): number | undefined {
  if (!NUMERAL.test(text)) return undefined
  const number = Number(text)
  // A long id must not be rounded to its neighbour.
  const isExact = /[.e]/i.test(text) ? Number.isFinite(number) : Number.isSafeInteger(number)
  return isExact ? number : undefined
}

/** Tells the members of a union apart by the fields that they require, and by their literals. */
function suits({ fields }: ObjectKind, sent: Fields, target: TextTarget): boolean {
  for (const [name, part] of fields) {
    const shape = part()
    const value = sent[name]
    if (has(shape, 'absent') || has(shape, 'any')) continue
    if (value === undefined) {
      if (target !== 'form' || unticked(shape) === undefined) return false
    } else if (shape.every(({ type }) => type === 'literal')) {
      if (!takes(shape, value) && convert(value, shape) === undefined) return false
    }
  }
  return true
}

/** A browser sends a number input that was left empty as empty text. */
function isBlankNumber(shape: Shape): boolean {
  return has(shape, 'number') && !has(shape, 'list') && !takes(shape, '')
}

/** A browser sends nothing for a box that is not ticked. */
function addUntickedBoxes(fields: Fields, objects: ObjectKind[], depth = 0): void {
  for (const name of objects[0]?.fields.keys() ?? []) {
    if (name in fields || !objects.every((each) => each.fields.has(name))) continue
    const value = unticked(fieldOf(objects, name), depth)
    if (value !== undefined) fields[name] = value
  }
}

/** A schema that requires itself would otherwise be followed for ever. */
const MAX_GROUPS = 4

/** What stands for a required boolean, or a required group with some, of which nothing was sent. */
function unticked(shape: Shape, depth = 0): false | Fields | undefined {
  if (has(shape, 'absent') || has(shape, 'any')) return undefined
  if (takes(shape, false)) return false
  if (depth === MAX_GROUPS) return undefined
  const group = newFields()
  addUntickedBoxes(group, objectsIn(shape), depth + 1)
  return Object.keys(group).length ? group : undefined
}
