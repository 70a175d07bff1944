import {
  ABSENT,
  ANY,
  all,
  BOOLEAN,
  either,
  FILE,
  list,
  literal,
  NUMBER,
  object,
  optional,
  type Reader,
  required,
  TEXT,
  UNREAD,
} from '../shape.js'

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

export const readValibot: Reader<Valibot> = (schema, read) => {
  const shape = readType(schema, read)
  return schema.fallback === undefined ? shape : optional(shape)
}

const readType: Reader<Valibot> = (schema, read) => {
  switch (schema.type) {
    case 'string':
      return TEXT
    case 'number':
      return NUMBER
    case 'boolean':
      return BOOLEAN
    case 'file':
    case 'blob':
    case 'instance':
      return FILE
    case 'literal':
      return literal([schema.literal])
    case 'picklist':
    case 'enum':
      return literal(schema.options)
    case 'array':
      return list(read, [], schema.item)
    case 'tuple':
    case 'strict_tuple':
    case 'tuple_with_rest':
      return list(read, schema.items, schema.rest)
    case 'loose_tuple':
      return list(read, schema.items, UNKNOWN)
    case 'object':
    case 'strict_object':
    case 'object_with_rest':
      return object(read, schema.entries, schema.rest)
    case 'loose_object':
      return object(read, schema.entries, UNKNOWN)
    case 'record':
      return object(read, {}, schema.value)
    case 'union':
    case 'variant':
      return either(schema.options.map(read))
    case 'intersect':
      return all(schema.options.map(read))
    case 'optional':
    case 'exact_optional':
    case 'nullish':
    case 'undefinedable':
      return optional(read(schema.wrapped))
    case 'nullable':
    case 'non_nullable':
      return read(schema.wrapped)
    case 'non_optional':
    case 'non_nullish':
      return required(read(schema.wrapped))
    case 'lazy':
      // A getter that looks at the input has no one shape.
      return schema.getter.length ? UNREAD : read(schema.getter())
    case 'any':
    case 'unknown':
    case 'custom':
      return readPipe(schema, read)
    case 'undefined':
    case 'void':
      return ABSENT
    case 'null':
    case 'never':
    case 'date':
    case 'bigint':
      return []
    default:
      return UNREAD
  }
}

/** A pipe that starts by taking anything asks for what its next schema does. */
const readPipe: Reader<Valibot> = (schema, read) => {
  const steps = stepsOf(schema).slice(1)
  const next = steps.find(({ kind }) => kind === 'schema')
  if (!next) return ANY
  const isChanged = steps
    .slice(0, steps.indexOf(next))
    .some(({ kind }) => kind === 'transformation')
  return isChanged ? [{ type: 'any', behind: read(next) }] : read(next)
}

function stepsOf(schema: Valibot): Valibot[] {
  const [first, ...others] = schema.pipe ?? []
  return first ? [...stepsOf(first), ...others] : [schema]
}
