import type { StandardSchemaV1 } from '@standard-schema/spec'
import { isResponse, replaceResponse } from '../hono/response.js'
import { type StatedResponses, statedResponses } from '../load/responses.js'
import type { CheckResponses } from '../state/request.js'

/** Makes a handler's step send each JSON answer as the schema for its status gives it. */
export const checkResponses: CheckResponses = (callHandler, endpoint, action) => {
  let stated: StatedResponses | undefined
  return async (c, state, index) => {
    stated ??= await statedResponses(state.mount.pipeline.table, endpoint, action, c)
    const result = await callHandler(c, state, index)
    const answer = c.finalized ? c.res : result
    if (!isResponse(answer) || !answer.body) return result
    const { status, headers } = answer
    const schema = stated[status]
    const isJson = /^application\/([\w.-]+\+)?json\b/i.test(headers.get('Content-Type') ?? '')
    if (!isJson || !(status in stated) || schema === null || schema === false) return result

    const checked = new Response(JSON.stringify(await outputOf(schema, answer)), answer)
    checked.headers.delete('Content-Length')
    return c.finalized ? replaceResponse(c, checked) : checked
  }
}

async function outputOf(schema: StandardSchemaV1 | undefined, answer: Response): Promise<unknown> {
  const { status } = answer
  // An import circle can leave a schema undefined, which must not let the whole answer through.
  if (!schema) throw new TypeError(`The schema for the status ${status} is missing.`)
  const body = await answer.json()
  // Trieway's own page may stand in for any error.
  if (status >= 400 && body?.type === 'about:blank') return body
  const holder = { body }
  let result = await schema['~standard'].validate(body)
  if (result.issues?.filter((issue) => reviveDate(holder, ['body', ...keysOf(issue)])).length)
    result = await schema['~standard'].validate(holder.body)
  if (!result.issues) return result.value
  const lines = result.issues
    .slice(0, 10)
    .map((each) => `${keysOf(each).join('.')}: ${each.message}`)
  throw new TypeError(`The schema for the status ${status} refused the answer. ${lines.join('; ')}`)
}

function keysOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return Array.from(path, (step) => String(typeof step === 'object' ? step.key : step))
}

/** JSON has made text of the handler's `Date`, where the schema may ask for the `Date` itself. */
function reviveDate(holder: unknown, [key = '', ...rest]: string[]): boolean {
  const fields = holder as Record<string, unknown> | undefined
  const value = fields?.[key]
  if (rest.length) return reviveDate(value, rest)
  const isDate = typeof value === 'string' && new Date(value).toJSON() === value
  if (isDate && fields) fields[key] = new Date(value)
  return isDate
}
