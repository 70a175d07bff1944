import { titleOf } from '../failure/titles.js'
import type { Components } from './components.js'
import { isFile } from './json-schema.js'
import type { JsonObject, Operation, Warn } from './types.js'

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

/** What the route and its folders state, and the refusals that Trieway itself sends for it. */
export async function responsesOf(
  { options, stated, entry }: Operation,
  hasBody: boolean,
  components: Components,
): Promise<JsonObject> {
  const { access, warn } = entry
  const responses: Record<string, { description: unknown; content?: JsonObject }> = {}
  for (const [status, body] of Object.entries(stated)) {
    if (!/^[1-5]\d\d$/.test(status)) {
      warn(
        `has the key ${status} in responses, which is left out`,
        'Use statuses from 100 to 599. A folder may put them under input, body, optional or private.',
      )
    } else if (body !== false) {
      const schema =
        body && (await components.describe(body, 'output', `a schema for ${status}`, warn))
      responses[status] = {
        description: (schema && components.resolve(schema).description) ?? titleOf(+status),
        content: schema ? contentOf(schema, status, components, warn) : undefined,
      }
    }
  }
  // A folder's errors say nothing of what the handler answers.
  const isHandlers = (status: string): boolean =>
    status[0] === '2' || Object.hasOwn(options.responses ?? {}, status)
  if (!Object.keys(responses).some(isHandlers))
    responses.default = { description: 'The answer of the route.' }

  const { json, form, query, header, cookie, maxBodyBytes } = options
  const size = maxBodyBytes === undefined ? 'too large' : `over ${maxBodyBytes} bytes`
  const refusals: [status: number, isSent: unknown, description: string][] = [
    [400, json || form || query || header || cookie, 'The input is not valid.'],
    [403, access === 'private', 'The route is private, and the caller was not admitted.'],
    [413, hasBody, `The body is ${size}.`],
  ]
  for (const [status, isSent, description] of refusals) {
    // A statement takes the page's place, unless it is `null`, which describes no body.
    if (!isSent || (stated[status] ?? null) !== null) continue
    const content = {
      'application/problem+json': { schema: components.add('Problem', PROBLEM) },
      'text/plain': { schema: { type: 'string' } },
    }
    responses[status] = { description, content }
  }
  return responses
}

function contentOf(
  schema: JsonObject,
  status: string,
  components: Components,
  warn: Warn,
): JsonObject {
  const whole = components.resolve(schema)
  const choices = ((whole.anyOf ?? [whole]) as JsonObject[]).map((each) => components.resolve(each))
  if (isFile(whole) || choices.every(isFile)) {
    return Object.fromEntries(
      choices.map((each) => [each.contentMediaType ?? 'application/octet-stream', { schema }]),
    )
  }
  if (components.holds(schema, isFile)) {
    warn(
      `has a file within its schema for ${status}, which JSON cannot carry`,
      'Answer with the file alone, or with its URL.',
    )
  }
  return {
    'application/json': { schema },
    ...(whole.type === 'string' && { 'text/plain': { schema } }),
  }
}
