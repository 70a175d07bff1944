import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import type { JsonObject } from './types.js'

/** A request is described by what its schema takes, and a response by what it gives. */
export type Side = 'input' | 'output'

export interface Conversion {
  schema: JsonObject
  /** What the converter could not express. The schema is looser there than the real one. */
  problems: string[]
  hint?: string
}

const TARGET = 'draft-2020-12'
const DATE = { type: 'string', format: 'date-time' }

/** Valibot's actions that leave a value's type as it is. */
const TIDYING = /^(trim(_start|_end)?|to_(lower|upper)_case|normalize|readonly|brand|flavor)$/

/** Asks the schema's own library for its JSON Schema. It never throws. */
export async function convert(schema: StandardSchemaV1, side: Side): Promise<Conversion> {
  try {
    const standard: StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props> =
      schema['~standard']
    if (standard.jsonSchema) return convertStandard(standard.jsonSchema, standard.vendor, side)
    if (standard.vendor === 'valibot') return await convertValibot(schema, side)
    return {
      schema: {},
      problems: [`this ${standard.vendor} schema does not implement Standard JSON Schema`],
      hint: 'Use a schema that does, such as one from zod 4.2 or later (not zod/mini), or from valibot.',
    }
  } catch (error) {
    return { schema: {}, problems: [(error as Error)?.message ?? String(error)] }
  }
}

function convertStandard(
  converter: StandardJSONSchemaV1.Converter,
  vendor: string,
  side: Side,
): Conversion {
  const problems: string[] = []
  // Left to itself, zod gives up the whole schema for one field.
  const unrepresentable = ({ message }: { message: string }): unknown => {
    if (side === 'output' && message.startsWith('Date ')) return DATE
    problems.push(message)
    return 'any'
  }
  const libraryOptions = vendor === 'zod' ? { unrepresentable } : undefined
  return { schema: converter[side]({ target: TARGET, libraryOptions }), problems }
}

async function convertValibot(schema: StandardSchemaV1, side: Side): Promise<Conversion> {
  let converter: typeof import('@valibot/to-json-schema')
  try {
    // Within `try`, bundlers let an optional peer be absent.
    converter = await import('@valibot/to-json-schema')
    if (!converter.toJsonSchema) throw new Error()
  } catch {
    return {
      schema: {},
      problems: ['the converter for valibot is not installed'],
      hint: 'Install it: npm install @valibot/to-json-schema',
    }
  }
  const problems: string[] = []
  const converted = converter.toJsonSchema(schema as never, {
    target: TARGET,
    typeMode: side,
    overrideSchema({ valibotSchema: { type }, jsonSchema, errors }) {
      if (type === 'file' || type === 'blob') return { type: 'string', format: 'binary' }
      if (type === 'date' && side === 'output') return DATE as typeof jsonSchema
      problems.push(...(errors ?? []))
      return errors && jsonSchema
    },
    overrideAction({ valibotAction: action, jsonSchema, errors }) {
      if (!errors) return undefined
      // JSON Schema reads every pattern as if it had the `u` flag.
      const { requirement } = action as { requirement?: RegExp }
      const isUnicode = requirement?.flags === 'u' && requirement.source === jsonSchema.pattern
      if (isUnicode || TIDYING.test(action.type)) return jsonSchema
      problems.push(...errors)
      if (action.kind === 'transformation' && side === 'output') return {}
      // Without its flags, the pattern could refuse what the schema takes.
      const { pattern, ...rest } = jsonSchema
      return requirement?.flags && requirement.source === pattern ? rest : jsonSchema
    },
  })
  return { schema: converted as JsonObject, problems }
}
