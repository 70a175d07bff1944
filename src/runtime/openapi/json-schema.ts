import type { JsonObject, Side } from './types.js'

/** Keywords whose values are data, in which no key is a keyword. */
const DATA = ['const', 'default', 'enum', 'example', 'examples']
/** Keywords whose keys are the user's names. */
const NAMED = ['properties', 'patternProperties', 'dependentSchemas', '$defs']

/** A copy of a schema, in which `map` has replaced each schema, the innermost first. */
export function mapSchemas(
  node: unknown,
  map: (schema: JsonObject) => JsonObject,
  isNamed = false,
): unknown {
  if (Array.isArray(node)) return node.map((each) => mapSchemas(each, map))
  if (!node || typeof node !== 'object') return node
  const copy = Object.fromEntries(
    Object.entries(node).map(([key, value]) => [
      key,
      !isNamed && DATA.includes(key)
        ? value
        : mapSchemas(value, map, !isNamed && NAMED.includes(key)),
    ]),
  )
  return isNamed ? copy : map(copy)
}

export function mapRefs(node: unknown, map: (ref: string) => string): unknown {
  return mapSchemas(node, (schema) =>
    typeof schema.$ref === 'string' ? { ...schema, $ref: map(schema.$ref) } : schema,
  )
}

export const DATE = { type: 'string', format: 'date-time' }

/** How an instance of a class is sent. No request holds a `Date`, but JSON makes text of one. */
export function schemaOfClass(kind: unknown, side: Side): JsonObject | undefined {
  if (kind === File || kind === Blob) return { type: 'string', format: 'binary' }
  return kind === Date && side === 'output' ? { ...DATE } : undefined
}

export function isFile({ format }: JsonObject): boolean {
  return format === 'binary'
}
