import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { DATE, schemaOfClass } from './class-schemas.js'
import { convertValibot } from './convert-valibot.js'
import type { Conversion, JsonObject, Side } from './types.js'

/** Asks the schema's own library for its JSON Schema. It never throws. */
export async function convert(schema: StandardSchemaV1, side: Side): Promise<Conversion> {
  try {
    const { vendor, jsonSchema }: StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props> =
      schema['~standard']
    if (jsonSchema) {
      const problems: string[] = []
      const libraryOptions = LIBRARY_OPTIONS.get(vendor)?.(side, problems)
      return { schema: jsonSchema[side]({ target: 'draft-2020-12', libraryOptions }), problems }
    }
    if (vendor === 'valibot') return await convertValibot(schema, side)
    const missing = {
      vendor,
      problem: `this ${vendor} schema does not implement Standard JSON Schema`,
      hint: 'Use a schema that does, such as one from zod 4.2 or later (not zod/mini), or from valibot.',
    }
    return { schema: {}, problems: [], missing }
  } catch (error) {
    return { schema: {}, problems: [(error as Error)?.message ?? String(error)] }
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

function zodOptions(side: Side, problems: string[]): JsonObject {
  return {
    unrepresentable({ zodSchema, message }: ZodPart): unknown {
      const { def, bag } = zodSchema._zod
      const isDate = def.type === 'date'
      const known = isDate && def.coerce ? DATE : schemaOfClass(isDate ? Date : bag.Class, side)
      if (!known) problems.push(message)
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

function arkTypeOptions(side: Side, problems: string[]): JsonObject {
  return {
    fallback({ code, base, proto, out }: ArkTypePart): unknown {
      const known = code === 'morph' ? out : schemaOfClass(code === 'date' ? Date : proto, side)
      if (!known) problems.push(`JSON Schema has nothing for ArkType's ${code}`)
      return known ?? base
    },
  }
}
