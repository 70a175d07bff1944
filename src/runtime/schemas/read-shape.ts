import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { jsonSchemaOf, jsonSchemaReader } from './libraries/json-schema.js'
import { readValibot, type Valibot } from './libraries/valibot.js'
import { readZod3, readZod4, type Zod3, type Zod4 } from './libraries/zod.js'
import { type Reader, type Shape, UNREAD } from './shape.js'

/** A lazy schema may make new schemas for ever, and an input must not fill memory with them. */
const MAX_REMEMBERED = 4096

/** Valibot's and zod's schemas are plain objects. Other libraries may offer a JSON Schema. */
export function readShape(schema: StandardSchemaV1): Shape {
  const standard = schema['~standard']
  if (standard.vendor === 'valibot') return readWith(readValibot, schema as unknown as Valibot)
  if ('_zod' in schema) return readWith(readZod4, schema as unknown as Zod4)
  if (standard.vendor === 'zod') return readWith(readZod3, schema as unknown as Zod3)
  if (!('jsonSchema' in standard)) return UNREAD
  try {
    const root = jsonSchemaOf(standard as StandardJSONSchemaV1.Props)
    return readWith(jsonSchemaReader(root), root)
  } catch {
    return UNREAD
  }
}

function readWith<Schema>(reader: Reader<Schema>, root: Schema): Shape {
  const known = new Map<Schema, Shape>()
  const read = (schema: Schema): Shape => {
    let shape = known.get(schema)
    if (shape) return shape
    // A union that has itself as a member gains nothing by it.
    known.set(schema, [])
    try {
      shape = reader(schema, read)
    } catch {
      shape = UNREAD
    }
    if (known.size > MAX_REMEMBERED) known.delete(schema)
    else known.set(schema, shape)
    return shape
  }
  return read(root)
}
