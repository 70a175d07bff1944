import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { convertValibot } from './convert-valibot.js'
import { DATE, schemaOfClass } from './json-schema.js'
import type { JsonObject, Side, Warn } from './types.js'

/** A schema as JSON Schema, which is looser where it warns. Nothing if its library has no converter. */
export async function convert(
  schema: StandardSchemaV1,
  side: Side,
  warn: Warn,
): Promise<JsonObject | undefined> {
  const report = (problem: string): void =>
    warn(
      `that cannot be converted in full: ${problem.replace(/\.$/, '')}`,
      'The document allows more there than the schema does. To be exact, use what JSON Schema can express.',
    )
  try {
    const { vendor, jsonSchema }: StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props> =
      schema['~standard']
    if (!jsonSchema)
      return vendor === 'valibot' ? await convertValibot(schema, side, report) : undefined
    const libraryOptions = LIBRARY_OPTIONS.get(vendor)?.(side, report)
    return jsonSchema[side]({ target: 'draft-2020-12', libraryOptions })
  } catch (error) {
    report((error as Error)?.message ?? String(error))
    return {}
  }
}

export function warnOfNoConverter(vendor: string, warn: Warn): void {
  const result = 'that allows any value, as do all others like it'
  if (vendor === 'valibot') {
    warn(
      `${result}: the converter for valibot is not installed`,
      'Install it: npm install @valibot/to-json-schema',
    )
  } else {
    warn(
      `${result}: this ${vendor} schema does not implement Standard JSON Schema`,
      'Use a schema that does, such as one from zod 4.2 or later (not zod/mini), or from valibot.',
    )
  }
}

/** Left to themselves, these libraries give up the whole schema for one field. */
const LIBRARY_OPTIONS = new Map([
  ['zod', zodOptions],
  ['arktype', arkTypeOptions],
])

interface ZodPart {
  zodSchema: {
    _zod: { def: { type: string; coerce?: boolean; catchall?: unknown }; bag: { Class?: unknown } }
  }
  jsonSchema: JsonObject
  message: string
}

function zodOptions(side: Side, report: (problem: string) => void): JsonObject {
  return {
    unrepresentable({ zodSchema, message }: ZodPart): unknown {
      const { def, bag } = zodSchema._zod
      const isDate = def.type === 'date'
      const known = isDate && def.coerce ? DATE : schemaOfClass(isDate ? Date : bag.Class, side)
      if (!known) report(message)
      return known ?? 'any'
    },
    override({ zodSchema, jsonSchema }: ZodPart): void {
      const { type, catchall } = zodSchema._zod.def
      // zod closes every object that it gives. Only a strict one promises that no other field is
      // sent, and closed halves would leave no value that fits an intersection.
      if (type === 'object' && !catchall) delete jsonSchema.additionalProperties
      // A generator takes a choice of MIME type that has no `type` for any value.
      const choices = (type === 'file' && jsonSchema.anyOf) || []
      for (const choice of choices as JsonObject[]) choice.type = 'string'
    },
  }
}

interface ArkTypePart {
  code: string
  base: JsonObject
  proto?: unknown
  out?: JsonObject | null
}

function arkTypeOptions(side: Side, report: (problem: string) => void): JsonObject {
  return {
    fallback({ code, base, proto, out }: ArkTypePart): unknown {
      const known = code === 'morph' ? out : schemaOfClass(code === 'date' ? Date : proto, side)
      if (!known) report(`JSON Schema has nothing for ArkType's ${code}`)
      return known ?? base
    },
  }
}
