import type { StandardJSONSchemaV1 } from '@standard-schema/spec'
import * as shapes from '../shape.js'

export type JsonSchema = boolean | Keywords

interface Keywords {
  $ref?: string
  type?: string | string[]
  const?: unknown
  enum?: unknown[]
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
  properties?: Record<string, JsonSchema>
  required?: string[]
  patternProperties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema
  prefixItems?: JsonSchema[]
  items?: JsonSchema
}

/** ArkType 2 throws at what JSON Schema cannot say, such as a file, unless it is told what to put. */
const ARKTYPE_OPTIONS = {
  fallback: ({ code, base }: { code: string; base: JsonSchema }): JsonSchema =>
    code === 'unit' ? { enum: [] } : base,
}

export function jsonSchemaOf({ vendor, jsonSchema }: StandardJSONSchemaV1.Props): JsonSchema {
  const libraryOptions = vendor === 'arktype' ? ARKTYPE_OPTIONS : undefined
  return jsonSchema.input({ target: 'draft-2020-12', libraryOptions })
}

export function jsonSchemaReader(root: JsonSchema): shapes.Reader<JsonSchema> {
  return (schema, read) => {
    if (typeof schema === 'boolean') return schema ? shapes.ANY : []
    const { $ref, type, anyOf, oneOf, allOf = [] } = schema
    const values = 'const' in schema ? [schema.const] : schema.enum
    if (values) return shapes.literal(values)
    const demands = allOf.map(read)
    if ($ref) demands.push(read(follow(root, $ref)))
    if (type) demands.push(shapes.either([type].flat().map((name) => readType(name, schema, read))))
    for (const members of [anyOf, oneOf])
      if (members) demands.push(shapes.either(members.map(read)))
    return shapes.all(demands)
  }
}

function follow(root: JsonSchema, reference: string): JsonSchema {
  let found: unknown = root
  for (const step of reference.split('/').slice(1)) {
    const key = decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~')
    found = (found as Record<string, unknown>)[key]
  }
  return found as JsonSchema
}

function readType(type: string, schema: Keywords, read: shapes.Read<JsonSchema>): shapes.Shape {
  if (type === 'array') return shapes.list(read, schema.prefixItems ?? [], schema.items ?? true)
  if (type !== 'object') return shapes.leaf(type)
  const fields = new Map<string, shapes.Part>()
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    const isRequired = schema.required?.includes(name)
    fields.set(name, () => (isRequired ? read(field) : shapes.optional(read(field))))
  }
  const patterned = Object.values(schema.patternProperties ?? {})
  const others = [...patterned, schema.additionalProperties ?? !patterned.length]
  return [{ type: 'object', fields, rest: () => shapes.either(others.map(read)) }]
}
