import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { RouteOptions } from '../declare/types.js'
import type { Components } from './components.js'
import { fieldParameters, pathParameters } from './parameters.js'
import type { Path } from './paths.js'
import { responsesOf } from './responses.js'
import type { JsonObject, RouteEntry, Warn } from './types.js'

export interface Operation {
  method: string
  path: Path
  entry: RouteEntry
  isPrivate: boolean
}

/** The Operation Object of a route, apart from its id and its security. It loads the route's module. */
export async function describeOperation(
  { method, path, entry, isPrivate }: Operation,
  components: Components,
  warn: Warn,
): Promise<JsonObject> {
  const options = (await entry.loadOptions()) ?? {}
  const parameters = await pathParameters(entry, path.names, components, warn)
  for (const where of ['query', 'header', 'cookie'] as const) {
    const stated = options[where]
    if (!stated) continue
    const schema = await components.describe(stated, 'input', `a ${where} schema`, warn)
    parameters.push(...fieldParameters(where, schema, components, warn))
  }
  const canHaveBody = method !== 'GET' && method !== 'HEAD'
  return {
    ...proseOf(options, warn),
    parameters: parameters.length ? parameters : undefined,
    requestBody: canHaveBody ? await requestBodyOf(options, components, warn) : undefined,
    responses: await responsesOf(options, isPrivate, components, warn),
  }
}

/** JavaScript can give these any value, and a wrong one would make the document invalid. */
function proseOf({ summary, description, tags }: RouteOptions, warn: Warn): JsonObject {
  const isText = (value: unknown): boolean => typeof value === 'string'
  const checked = (name: string, value: unknown, isRight: boolean, right: string): unknown => {
    if (isRight || value === undefined) return value
    warn(`has a value for ${name} that is left out`, `Give ${right}.`)
    return undefined
  }
  return {
    summary: checked('summary', summary, isText(summary), 'a string'),
    description: checked('description', description, isText(description), 'a string'),
    tags: checked('tags', tags, Array.isArray(tags) && tags.every(isText), 'an array of strings'),
  }
}

async function requestBodyOf(
  { json, form }: RouteOptions,
  components: Components,
  warn: Warn,
): Promise<JsonObject | undefined> {
  const stated = json ?? form
  if (!stated) return undefined
  const schema = await components.describe(
    stated,
    'input',
    `a ${json ? 'json' : 'form'} schema`,
    warn,
  )
  if (json)
    return { required: !(await takesNothing(json)), content: { 'application/json': { schema } } }
  const hasFile = JSON.stringify(components.resolve(schema)).includes('"format":"binary"')
  return {
    required: true,
    content: {
      ...(!hasFile && { 'application/x-www-form-urlencoded': { schema } }),
      'multipart/form-data': { schema },
    },
  }
}

/** JSON Schema cannot say that a whole value may be missing, so the schema is asked. */
async function takesNothing(schema: StandardSchemaV1): Promise<boolean> {
  try {
    return !(await schema['~standard'].validate(undefined)).issues
  } catch {
    return false
  }
}
