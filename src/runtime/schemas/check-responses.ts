import type { StandardSchemaV1 } from '@standard-schema/spec'
import { isResponse, replaceResponse } from '../hono/response.js'
import { type StatedResponses, statedResponses } from '../load/responses.js'
import type { CheckResponses } from '../state/request.js'
import { keysOf } from './refusals.js'

/** Makes a handler's step send each JSON answer as the schema for its status gives it. */
export const checkResponses: CheckResponses = (callHandler, endpoint, action) => {
  let stated: StatedResponses | undefined
  return async (c, state, index) => {
    const { table, accessOf } = state.mount.pipeline
    stated ??= await statedResponses(table, endpoint.folders, action.options, accessOf(endpoint), c)
    const result = await callHandler(c, state, index)
    const answer = c.finalized ? c.res : result
    if (!isResponse(answer) || !answer.body) return result
    const { status, headers } = answer
    const schema = stated[status]
    const isJson = /^application\/([\w.-]+\+)?json\b/i.test(headers.get('Content-Type') ?? '')
    if (!isJson || schema === null) return result
    if (!(status in stated) || schema === false) {
      if (!answer.ok || !listsSuccess(stated)) return result
      throw new TypeError(`The handler answered with ${status}, which responses does not list.`)
    }

    const checked = new Response(JSON.stringify(await outputOf(schema, answer)), answer)
    checked.headers.delete('Content-Length')
    return c.finalized ? replaceResponse(c, checked) : checked
  }
}

function listsSuccess(stated: StatedResponses): boolean {
  return Object.keys(stated).some((status) => status[0] === '2' && stated[status] !== false)
}

/** Trieway's own page may stand in for any error. A problem with other fields is the handler's. */
function isStatusPage(body: Record<string, unknown> | null): boolean {
  const isOfThePage = (key: string): boolean => /^(type|title|status|detail|issues)$/.test(key)
  return body?.type === 'about:blank' && Object.keys(body).every(isOfThePage)
}

async function outputOf(schema: StandardSchemaV1 | undefined, answer: Response): Promise<unknown> {
  const { status } = answer
  // An import circle can leave a schema undefined, which must not let the whole answer through.
  if (!schema) throw new TypeError(`The schema for the status ${status} is missing.`)
  const body = await answer.json()
  if (status >= 400 && isStatusPage(body)) return body
  const holder = { body }
  let result = await schema['~standard'].validate(body)
  if (result.issues?.filter((issue) => reviveDates(holder, ['body', ...keysOf(issue)])).length)
    result = await schema['~standard'].validate(holder.body)
  if (!result.issues) return result.value
  const lines = result.issues
    .slice(0, 10)
    .map((each) => `${keysOf(each).join('.')}: ${each.message}`)
  throw new TypeError(`The schema for the status ${status} refused the answer. ${lines.join('; ')}`)
}

/**
 * JSON has made text of the handler's `Date`, where the schema may ask for the `Date` itself. A union
 * refuses an object as a whole, so all the dates in a refused object are restored.
 */
function reviveDates(holder: unknown, [key = '', ...rest]: (string | number)[]): boolean {
  const fields = holder as Record<string, unknown> | undefined
  const value = fields?.[key]
  if (rest.length) return reviveDates(value, rest)
  if (value && typeof value === 'object')
    return Object.keys(value).filter((inner) => reviveDates(value, [inner])).length > 0
  const isDate = typeof value === 'string' && new Date(value).toJSON() === value
  if (isDate && fields) fields[key] = new Date(value)
  return isDate
}
