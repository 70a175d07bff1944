import type { PackedCapture } from '../../routing/format/packed-table.js'
import type { Components } from './components.js'
import { fieldsOf, styleOf } from './fields.js'
import { capturesIn } from './paths.js'
import type { JsonObject, Operation, Warn } from './types.js'

const BUILT_IN_SCHEMAS: Record<string, JsonObject> = {
  Int: { type: 'integer' },
  Num: { type: 'number' },
  Slug: { type: 'string', pattern: '^[a-z0-9]+(-[a-z0-9]+)*$' },
  Uuid: { type: 'string', format: 'uuid' },
}

export async function pathParameters(
  { path, entry }: Operation,
  components: Components,
): Promise<JsonObject[]> {
  const { parts, types, warn } = entry
  const parameters: JsonObject[] = []
  for (const [i, capture] of capturesIn(parts).entries()) {
    const { type = '', spans } = capture
    const custom = Object.hasOwn(types, type) && types[type]
    const schema = custom
      ? await components.describe(custom, 'input', `the type ${type}`, warn)
      : (BUILT_IN_SCHEMAS[type] ?? textSchemaOf(capture, warn))
    const description = spans ? 'May hold slashes.' : undefined
    parameters.push({ name: path.names[i], in: 'path', required: true, description, schema })
  }
  return parameters
}

function textSchemaOf({ name, regex }: PackedCapture, warn: Warn): JsonObject {
  if (!regex || /^\.[*+]$/.test(regex[0])) return { type: 'string' }
  const pattern = `^(?:${regex[0]})$`
  try {
    new RegExp(pattern, 'u')
    return { type: 'string', pattern }
  } catch {
    warn(
      `has a regex for ${name} that is left out, since JSON Schema reads patterns with the u flag`,
      'Remove the escapes that are not needed, such as \\- outside a class.',
    )
    return { type: 'string' }
  }
}

/** A parameter for each field of a `query`, `header` or `cookie` schema. */
export async function fieldParameters(
  { options, entry: { warn } }: Operation,
  where: 'query' | 'header' | 'cookie',
  components: Components,
): Promise<JsonObject[]> {
  if (!options[where]) return []
  const schema = await components.describe(options[where], 'input', `a ${where} schema`, warn)
  const fields = fieldsOf(schema, components)
  const whole = components.resolve(schema)
  if (!fields.size && !whole.properties && Object.keys(whole).length) {
    // An exploded object stands for a query of any names.
    if (where === 'query' && whole.type === 'object') {
      return [{ name: 'query', in: where, style: 'form', explode: true, schema }]
    }
    warn(
      `has a ${where} schema that is left out, since it names no fields`,
      'Use an object with named fields.',
    )
  }
  return [...fields].map(([name, field]) => ({
    name,
    in: where,
    required: field.isRequired,
    description: field.schema.description,
    ...(where === 'query' && styleOf(field.schema, components)),
    schema: field.schema,
  }))
}
