/** What a schema takes: a value of any one of these kinds. */
export type Shape = Kind[]

/** A part of a schema is read when an input reaches it, because a schema may hold itself. */
export type Part = () => Shape

export type Kind =
  | { type: 'text' | 'number' | 'boolean' | 'file' | 'absent' }
  | { type: 'literal'; values: unknown[] }
  /** The schema's own code is given the value as it was sent. It may pass it on to `behind`. */
  | { type: 'any'; behind?: Shape }
  | ListKind
  | ObjectKind

export interface ListKind {
  type: 'list'
  /** The places of a tuple. */
  items: Part[]
  rest?: Part
}

export interface ObjectKind {
  type: 'object'
  fields: Map<string, Part>
  rest?: Part
}

export type Read<Schema> = (schema: Schema) => Shape

/** Gives the shape of one of a library's schemas. `read` gives that of a schema inside it. */
export type Reader<Schema> = (schema: Schema, read: Read<Schema>) => Shape

const ABSENT: Shape = [{ type: 'absent' }]
export const ANY: Shape = [{ type: 'any' }]
/** Of a schema that cannot be read. It might ask for a list. */
export const UNREAD: Shape = [{ type: 'any', behind: [{ type: 'list', items: [] }] }]

/** The schemas that hold no others, by the names that the libraries have for them. */
const LEAVES: [names: string[], shape: Shape][] = [
  [['string', 'template_literal'], [{ type: 'text' }]],
  [['number', 'integer'], [{ type: 'number' }]],
  [['boolean'], [{ type: 'boolean' }]],
  [['file', 'blob', 'instance'], [{ type: 'file' }]],
  [['any', 'unknown', 'custom', 'transform'], ANY],
  [['undefined', 'void'], ABSENT],
  // No text stands for these.
  [['null', 'never', 'date', 'bigint'], []],
]

/** Unions that hold themselves could otherwise multiply with each level of an input. */
const MAX_KINDS = 256

export function has(shape: Shape, type: Kind['type']): boolean {
  return shape.some((kind) => kind.type === type)
}

export function leaf(name: string): Shape {
  return LEAVES.find(([names]) => names.includes(name))?.[1] ?? UNREAD
}

export function behindFunction(behind: Shape): Shape {
  return [{ type: 'any', behind }]
}

export function literal(values: Iterable<unknown>): Shape {
  const all = [...values]
  return [{ type: 'literal', values: all }, ...(all.includes(undefined) ? ABSENT : [])]
}

export function list<Schema>(read: Read<Schema>, items: Schema[], rest?: Schema): Shape {
  return [{ type: 'list', items: items.map((item) => () => read(item)), rest: partOf(read, rest) }]
}

export function object<Schema>(
  read: Read<Schema>,
  entries: Record<string, Schema>,
  rest?: Schema,
): Shape {
  const fields = new Map<string, Part>()
  for (const [name, field] of Object.entries(entries)) fields.set(name, () => read(field))
  return [{ type: 'object', fields, rest: partOf(read, rest) }]
}

function partOf<Schema>(read: Read<Schema>, schema?: Schema): Part | undefined {
  return schema ? () => read(schema) : undefined
}

export function optional(shape: Shape): Shape {
  return either([shape, ABSENT])
}

export function required(shape: Shape): Shape {
  return shape.filter(({ type }) => type !== 'absent')
}

/** The shape of a union. */
export function either(shapes: Shape[]): Shape {
  const kinds = new Set(shapes.flat())
  return kinds.size > MAX_KINDS ? ANY : [...kinds]
}

/** The shape of an intersection. */
export function all(shapes: Shape[]): Shape {
  return shapes.reduce(
    (left, right) => either(left.flatMap((one) => right.map((other) => both(one, other)))),
    ANY,
  )
}

function both(one: Kind, other: Kind): Shape {
  if (one.type === 'any') return [other]
  if (other.type === 'any') return [one]
  if (one.type === 'object' && other.type === 'object') {
    const fields = new Map<string, Part>()
    for (const name of [...one.fields.keys(), ...other.fields.keys()]) {
      const parts = [one, other].map((each) => each.fields.get(name) ?? each.rest)
      fields.set(name, joined(parts) as Part)
    }
    return [{ type: 'object', fields, rest: joined([one.rest, other.rest]) }]
  }
  if (one.type === 'list' && other.type === 'list') {
    const items = (one.items.length ? one : other).items.map(
      (_, i) => joined([one, other].map((each) => each.items[i] ?? each.rest)) as Part,
    )
    return [{ type: 'list', items, rest: joined([one.rest, other.rest]) }]
  }
  if (other.type === 'literal') return [other]
  return one.type === other.type || one.type === 'literal' ? [one] : []
}

/** A side that takes nothing there, as with zod's other keys, leaves the word to the other side. */
function joined([one, other]: (Part | undefined)[]): Part | undefined {
  if (!one || !other) return one ?? other
  return () => all([one(), other()].filter((shape) => shape.length))
}

/** What any of these objects takes under a name. */
export function fieldOf(objects: ObjectKind[], name: string): Shape {
  return merged(objects, ({ fields, rest }) => fields.get(name) ?? rest)
}

/** What any of these lists takes at a place. */
export function itemOf(lists: ListKind[], index: number): Shape {
  return merged(lists, ({ items, rest }) => items[index] ?? rest)
}

function merged<Holder>(holders: Holder[], pick: (holder: Holder) => Part | undefined): Shape {
  return holders.length === 1
    ? (pick(holders[0] as Holder)?.() ?? [])
    : either(holders.map((holder) => pick(holder)?.() ?? []))
}

export function objectsIn(shape: Shape): ObjectKind[] {
  return shape.filter((kind) => kind.type === 'object')
}

export function listsIn(shape: Shape): ListKind[] {
  return shape.filter((kind) => kind.type === 'list')
}
