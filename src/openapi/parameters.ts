import type { PackedCapture } from '../format/packed-table.js'
import type { Components } from './components.js'
import { capturesIn } from './paths.js'
import type { JsonObject, RouteEntry, Warn } from './types.js'

const BUILT_IN_SCHEMAS: Record<string, JsonObject> = {
  Int: { type: 'integer' },
  Num: { type: 'number' },
  Slug: { type: 'string', pattern: '^[a-z0-9]+(-[a-z0-9]+)*$' },
  Uuid: { type: 'string', format: 'uuid' },
}

export async function pathParameters(
  { parts, types }: RouteEntry,
  names: string[],
  components: Components,
  warn: Warn,
): Promise<JsonObject[]> {
  const parameters: JsonObject[] = []
  for (const [i, capture] of capturesIn(parts).entries()) {
    const { type = '', spans } = capture
    const custom = Object.hasOwn(types, type) && types[type]
    const schema = custom
      ? await components.describe(custom, 'input', `the type ${type}`, warn)
      : (BUILT_IN_SCHEMAS[type] ?? textSchemaOf(capture, warn))
    const description = spans ? 'May hold slashes.' : undefined
    parameters.push({ name: names[i], in: 'path', required: true, description, schema })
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

interface Field {
  schemas: JsonObject[]
  isRequired: boolean
}

/** A parameter for each field of a `query`, `header` or `cookie` schema. */
export function fieldParameters(
  where: 'query' | 'header' | 'cookie',
  schema: JsonObject,
  components: Components,
  warn: Warn,
): JsonObject[] {
  const fields = fieldsOf(schema, components, [])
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
  return [...fields].map(([name, { schemas, isRequired }]) => ({
    name,
    in: where,
    required: isRequired,
    description: schemas[0]?.description,
    schema: schemas.length > 1 ? { anyOf: schemas } : schemas[0],
  }))
}

/** A field of a union is required only if every member requires it. */
function fieldsOf(
  start: JsonObject,
  components: Components,
  above: JsonObject[],
): Map<string, Field> {
  const schema = components.resolve(start)
  const fields = new Map<string, Field>()
  if (above.includes(schema)) return fields
  const add = (name: string, schemas: JsonObject[], isRequired: boolean): void => {
    const known = fields.get(name)
    const all = [...(known?.schemas ?? []), ...schemas]
    fields.set(name, {
      schemas: [...new Map(all.map((each) => [JSON.stringify(each), each])).values()],
      isRequired: isRequired || !!known?.isRequired,
    })
  }
  const membersOf = (list: unknown): Map<string, Field>[] =>
    ((list ?? []) as JsonObject[]).map((each) => fieldsOf(each, components, [...above, schema]))

  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    add(name, [field], !!(schema.required as string[] | undefined)?.includes(name))
  }
  for (const member of membersOf(schema.allOf)) {
    for (const [name, { schemas, isRequired }] of member) add(name, schemas, isRequired)
  }
  const choices = membersOf(schema.anyOf ?? schema.oneOf)
  for (const [name, { schemas }] of choices.flatMap((choice) => [...choice])) {
    add(
      name,
      schemas,
      choices.every((choice) => choice.get(name)?.isRequired),
    )
  }
  return fields
}
