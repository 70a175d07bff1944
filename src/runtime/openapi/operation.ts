import type { RouteOptions } from '../declare/types.js'
import type { Components } from './components.js'
import { fieldParameters, pathParameters } from './parameters.js'
import { requestBodyOf } from './request-body.js'
import { responsesOf } from './responses.js'
import type { JsonObject, Operation, Warn } from './types.js'

/** The Operation Object of a route, apart from its id and its security. */
export async function describeOperation(
  operation: Operation,
  components: Components,
  warn: Warn,
): Promise<JsonObject> {
  const { method, path, entry, options } = operation
  const parameters = await pathParameters(entry, path.names, components, warn)
  for (const where of ['query', 'header', 'cookie'] as const) {
    const stated = options[where]
    if (!stated) continue
    const schema = await components.describe(stated, 'input', `a ${where} schema`, warn)
    parameters.push(...fieldParameters(where, schema, components, warn))
  }
  const canHaveBody = method !== 'GET' && method !== 'HEAD'
  const requestBody = canHaveBody ? await requestBodyOf(options, components, warn) : undefined
  return {
    ...labelsOf(options, warn),
    parameters: parameters.length ? parameters : undefined,
    requestBody,
    responses: await responsesOf(operation, !!requestBody, components, warn),
  }
}

/** JavaScript can give these any value, and a wrong one would make the document invalid. */
function labelsOf(options: RouteOptions, warn: Warn): JsonObject {
  const { operationId, summary, description, tags, deprecated } = options
  const isText = (value: unknown): boolean => typeof value === 'string'
  const checked = (name: keyof RouteOptions, isRight: boolean, right: string): unknown => {
    if (isRight || options[name] === undefined) return options[name]
    warn(`has a value for ${name} that is left out`, `Give ${right}.`)
    return undefined
  }
  checked('operationId', isText(operationId) && operationId !== '', 'a name')
  return {
    summary: checked('summary', isText(summary), 'a string'),
    description: checked('description', isText(description), 'a string'),
    tags: checked('tags', Array.isArray(tags) && tags.every(isText), 'an array of strings'),
    deprecated: checked('deprecated', typeof deprecated === 'boolean', 'true or false'),
  }
}
