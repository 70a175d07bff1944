import * as shapes from '../shape.js'

/** The members that are read. A schema has those of its `type`. */
export interface Valibot {
  kind: string
  type: string
  pipe?: Valibot[]
  fallback?: unknown
  wrapped: Valibot
  entries: Record<string, Valibot>
  item: Valibot
  items: Valibot[]
  rest?: Valibot
  value: Valibot
  options: Valibot[]
  literal: unknown
  getter: () => Valibot
}

const UNKNOWN = { type: 'unknown' } as Valibot

export const readValibot: shapes.Reader<Valibot> = (schema, read) => {
  const shape = readType(schema, read)
  return schema.fallback === undefined ? shape : shapes.optional(shape)
}

const readType: shapes.Reader<Valibot> = (schema, read) => {
  switch (schema.type) {
    case 'literal':
      return shapes.literal([schema.literal])
    case 'picklist':
    case 'enum':
      return shapes.literal(schema.options)
    case 'array':
      return shapes.list(read, [], schema.item)
    case 'tuple':
    case 'strict_tuple':
    case 'tuple_with_rest':
      return shapes.list(read, schema.items, schema.rest)
    case 'loose_tuple':
      return shapes.list(read, schema.items, UNKNOWN)
    case 'object':
    case 'strict_object':
    case 'object_with_rest':
      return shapes.object(read, schema.entries, schema.rest)
    case 'loose_object':
      return shapes.object(read, schema.entries, UNKNOWN)
    case 'record':
      return shapes.object(read, {}, schema.value)
    case 'union':
    case 'variant':
      return shapes.either(schema.options.map(read))
    case 'intersect':
      return shapes.all(schema.options.map(read))
    case 'optional':
    case 'exact_optional':
    case 'nullish':
    case 'undefinedable':
      return shapes.optional(read(schema.wrapped))
    case 'nullable':
    case 'non_nullable':
      return read(schema.wrapped)
    case 'non_optional':
    case 'non_nullish':
      return shapes.required(read(schema.wrapped))
    case 'lazy':
      // A getter that looks at the input has no one shape.
      return schema.getter.length ? shapes.UNREAD : read(schema.getter())
    case 'any':
    case 'unknown':
    case 'custom':
      return readPipe(schema, read)
    default:
      return shapes.leaf(schema.type)
  }
}

/** A pipe that starts by taking anything asks for what its next schema does. */
const readPipe: shapes.Reader<Valibot> = (schema, read) => {
  const steps = stepsOf(schema).slice(1)
  const next = steps.find(({ kind }) => kind === 'schema')
  if (!next) return shapes.ANY
  const isChanged = steps
    .slice(0, steps.indexOf(next))
    .some(({ kind }) => kind === 'transformation')
  return isChanged ? shapes.behindFunction(read(next)) : read(next)
}

function stepsOf(schema: Valibot): Valibot[] {
  const [first, ...others] = schema.pipe ?? []
  return first ? [...stepsOf(first), ...others] : [schema]
}
