import type { Components } from './components.js'
import { labelsOf } from './options.js'
import { fieldParameters, pathParameters } from './parameters.js'
import { requestBodyOf } from './request-body.js'
import { responsesOf } from './responses.js'
import type { JsonObject, Operation } from './types.js'

/** The Operation Object of a route, apart from its security. */
export async function describeOperation(
  operation: Operation,
  operationId: string,
  components: Components,
): Promise<JsonObject> {
  const parameters = await pathParameters(operation, components)
  for (const where of ['query', 'header', 'cookie'] as const) {
    parameters.push(...(await fieldParameters(operation, where, components)))
  }
  const requestBody = await requestBodyOf(operation, components)
  return {
    ...labelsOf(operation),
    operationId,
    parameters: parameters.length ? parameters : undefined,
    requestBody,
    responses: await responsesOf(operation, !!requestBody, components),
  }
}
