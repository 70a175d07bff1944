import type { Components } from './components.js'
import type { JsonObject } from './types.js'

export interface Field {
  schema: JsonObject
  isRequired: boolean
}

/**
 * The named fields of an object, or of the objects in a union or an intersection. A field has to
 * meet each half of an intersection, and is required in a union only if every member requires it.
 */
export function fieldsOf(
  start: JsonObject,
  components: Components,
  above: unknown[] = [],
): Map<string, Field> {
  if (start.$ref && above.includes(start.$ref)) return new Map()
  const { properties, required, allOf, anyOf, oneOf } = components.resolve(start)
  const membersOf = (list: unknown): Map<string, Field>[] =>
    ((list ?? []) as JsonObject[]).map((each) => fieldsOf(each, components, [...above, start.$ref]))
  const own = Object.entries(properties ?? {}).map(([name, schema]): [string, Field] => [
    name,
    { schema, isRequired: !!(required as string[] | undefined)?.includes(name) },
  ])
  return join('allOf', [
    new Map(own),
    ...membersOf(allOf),
    join('anyOf', membersOf(anyOf ?? oneOf)),
  ])
}

function join(keyword: 'allOf' | 'anyOf', members: Map<string, Field>[]): Map<string, Field> {
  const joined = new Map<string, Field>()
  for (const name of new Set(members.flatMap((member) => [...member.keys()]))) {
    const fields = members.map((member) => member.get(name))
    const all = fields.flatMap((field) => (field ? [field.schema] : []))
    const schemas = [...new Map(all.map((each) => [JSON.stringify(each), each])).values()]
    const description = all.find((each) => each.description)?.description
    joined.set(name, {
      schema: schemas.length > 1 ? { description, [keyword]: schemas } : (schemas[0] as JsonObject),
      isRequired: fields[keyword === 'allOf' ? 'some' : 'every']((field) => field?.isRequired),
    })
  }
  return joined
}

/** For a field that is an object, the style that spells it `where[colour]=red`. */
export function styleOf(schema: JsonObject, components: Components): JsonObject | undefined {
  const members = new Set([schema])
  for (const member of members) {
    const { type, allOf, anyOf, oneOf } = components.resolve(member)
    if (type === 'object') return { style: 'deepObject', explode: true }
    for (const each of [allOf, anyOf, oneOf].flat()) if (each) members.add(each as JsonObject)
  }
  return undefined
}
