import type { RouteOptions } from '../declare/types.js'
import { titleOf } from '../failure/titles.js'
import type { Components } from './components.js'
import type { JsonObject, Warn } from './types.js'

/** The JSON form of a status page. */
const PROBLEM = {
  type: 'object',
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    issues: {
      type: 'array',
      items: {
        type: 'object',
        properties: {
          path: { type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'number' }] } },
          message: { type: 'string' },
        },
        required: ['path', 'message'],
      },
    },
  },
  required: ['type', 'title', 'status'],
}

/** What the route states, and the refusals that Trieway itself sends for it. */
export async function responsesOf(
  options: RouteOptions,
  isPrivate: boolean,
  components: Components,
  warn: Warn,
): Promise<JsonObject> {
  const responses: Record<string, { description: unknown; content?: JsonObject }> = {}
  for (const [status, stated] of Object.entries(options.responses ?? {})) {
    if (!/^[1-5]\d\d$/.test(status)) {
      warn(`has the key ${status} in responses, which is left out`, 'Use statuses from 100 to 599.')
      continue
    }
    const schema =
      stated && (await components.describe(stated, 'output', `a schema for ${status}`, warn))
    const { description = titleOf(+status), type } = schema
      ? components.resolve(schema)
      : ({} as JsonObject)
    const content = schema && {
      'application/json': { schema },
      ...(type === 'string' && { 'text/plain': { schema } }),
    }
    responses[status] = { description, content: content || undefined }
  }
  if (!Object.keys(responses).length)
    responses.default = { description: 'The answer of the route.' }

  const hasBody = options.json || options.form
  const refusals: [status: number, isSent: unknown, description: string][] = [
    [400, hasBody || options.query || options.header || options.cookie, 'The input is not valid.'],
    [403, isPrivate, 'The route is private, and the caller was not admitted.'],
    [413, hasBody, 'The body is too large.'],
  ]
  for (const [status, isSent, description] of refusals) {
    if (!isSent) continue
    const page = {
      'application/problem+json': { schema: components.add('Problem', PROBLEM) },
      'text/plain': { schema: { type: 'string' } },
    }
    responses[status] = {
      description,
      ...responses[status],
      content: { ...page, ...responses[status]?.content },
    }
  }
  return responses
}
