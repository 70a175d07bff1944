import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Components } from './components.js'
import { fieldsOf, styleOf } from './fields.js'
import { isFile } from './json-schema.js'
import type { JsonObject, Operation } from './types.js'

export async function requestBodyOf(
  { method, options: { json, form }, entry: { warn } }: Operation,
  components: Components,
): Promise<JsonObject | undefined> {
  // A request without a body is put to the first of the two.
  const first = json ?? form
  if (!first || method === 'GET' || method === 'HEAD') return undefined
  const content: JsonObject = {}
  if (json) {
    const schema = await components.describe(json, 'input', 'a json schema', warn)
    if (components.holds(schema, isFile)) {
      warn('has a file in its json schema, which JSON cannot carry', 'Take files with form.')
    }
    content['application/json'] = { schema }
  }
  if (form) {
    const schema = await components.describe(form, 'input', 'a form schema', warn)
    // Unless it is told otherwise, a client sends a nested object as JSON.
    const styles = [...fieldsOf(schema, components)]
      .map(([name, field]) => [name, styleOf(field.schema, components)])
      .filter(([, style]) => style)
    const media = { schema, encoding: styles.length ? Object.fromEntries(styles) : undefined }
    if (!components.holds(schema, isFile)) content['application/x-www-form-urlencoded'] = media
    content['multipart/form-data'] = media
  }
  return { required: !(await takesNothing(first)), content }
}

/** JSON Schema cannot say that a whole value may be missing, so the schema is asked. */
async function takesNothing(schema: StandardSchemaV1): Promise<boolean> {
  try {
    return !(await schema['~standard'].validate(undefined)).issues
  } catch {
    return false
  }
}
