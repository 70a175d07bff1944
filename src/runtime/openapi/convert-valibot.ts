import type { StandardSchemaV1 } from '@standard-schema/spec'
import { DATE, isFile, schemaOfClass } from './json-schema.js'
import type { JsonObject, Side } from './types.js'

/** Actions that leave a value's type as it is. */
const TIDYING = /^(trim(_start|_end)?|to_(lower|upper)_case|normalize|readonly|brand|flavor)$/

/** What is read here of a schema or an action. */
interface Part {
  kind: string
  type: string
  class?: unknown
  requirement?: unknown
  metadata?: JsonObject
  pipe?: Part[]
  entries?: Record<string, Part>
  getter?(input: undefined): Part
}

export async function convertValibot(
  schema: StandardSchemaV1,
  side: Side,
  report: (problem: string) => void,
): Promise<JsonObject | undefined> {
  let converter: typeof import('@valibot/to-json-schema')
  try {
    // Within `try`, bundlers let an optional peer be absent.
    converter = await import('@valibot/to-json-schema')
  } catch {
    return undefined
  }
  return converter.toJsonSchema?.(schema as never, {
    target: 'draft-2020-12',
    typeMode: side,
    definitions: { ...converter.getGlobalDefs(), ...(schemasWithIds(schema) as object) },
    overrideSchema({ valibotSchema, jsonSchema, errors }) {
      if (!errors) return undefined
      const { type, class: kind } = valibotSchema as Part
      const known = schemaOfClass({ file: File, blob: Blob, date: Date }[type] ?? kind, side)
      if (!known) errors.forEach(report)
      return known ?? jsonSchema
    },
    overrideAction({ valibotAction, jsonSchema, errors }) {
      const action = valibotAction as Part
      const known = applyAction(action, jsonSchema as JsonObject)
      if (known || !errors) return known
      errors.forEach(report)
      if (action.kind === 'transformation' && side === 'output') return {}
      // Without its flags, the pattern could refuse what the schema takes.
      const { flags, source } = (action.requirement ?? {}) as RegExp
      const { pattern, ...rest } = jsonSchema
      return flags && source === pattern ? rest : jsonSchema
    },
  }) as JsonObject
}

/** The result of an action that the converter refuses or gets wrong, where there is an exact one. */
function applyAction({ type, requirement }: Part, schema: JsonObject): JsonObject | undefined {
  if (type === 'metadata') {
    const { id, ...rest } = schema
    return rest
  }
  if (type === 'to_date') return { ...DATE }
  if (isFile(schema) && type === 'mime_type') {
    const choices = (requirement as string[]).map((contentMediaType) => ({
      type: 'string',
      contentMediaType,
    }))
    return { ...schema, ...(choices.length === 1 ? choices[0] : { anyOf: choices }) }
  }
  if (isFile(schema) && /^(min|max)_size$/.test(type)) {
    return { ...schema, [`${type.slice(0, 3)}Length`]: requirement }
  }
  // JSON Schema reads every pattern as if it had the `u` flag.
  const { flags, source } = (requirement ?? {}) as RegExp
  return TIDYING.test(type) || (flags === 'u' && source === schema.pattern) ? schema : undefined
}

/** The schemas within one that have `metadata({ id })`. Spaces at its end keep a repeated id apart. */
function schemasWithIds(root: unknown): Record<string, Part> {
  const found = new Map<string, Part>()
  const parts = new Set([root as Part])
  const getters = new Set<unknown>()
  for (const part of parts) {
    let id = part.pipe?.findLast((action) => action.metadata?.id)?.metadata?.id
    while (found.has(id as string)) id += ' '
    if (typeof id === 'string') found.set(id, part)
    const inner = [...Object.values(part).flat(), ...Object.values(part.entries ?? {})]
    // A getter may make a new schema each time.
    if (part.getter && !getters.has(part.getter)) inner.push(part.getter(undefined))
    getters.add(part.getter)
    for (const each of inner) if (each?.kind === 'schema') parts.add(each)
  }
  return Object.fromEntries(found)
}
