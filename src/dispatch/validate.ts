import type { Context, HonoRequest } from 'hono'
import type { InputSchemas } from '../declare/types.js'
import { ContentTooLarge, ValidationError } from '../errors.js'

type Target = ValidationError['target']

// Issues quote the input, so without these a page could be many times the size of its request.
const MAX_ISSUES = 100
const MAX_ISSUE_TEXT = 500

/** Runs a route's schemas, and leaves their outputs for `c.req.valid()`. */
export async function validate(
  c: Context,
  schemas: InputSchemas,
  maxBodyBytes = 1024 * 1024,
): Promise<void> {
  for (const target of ['query', 'json', 'form'] as const) {
    const schema = schemas[target]
    if (!schema) continue
    const input =
      target === 'query'
        ? toFields(new URL(c.req.url).searchParams)
        : await readBody(c.req, target, maxBodyBytes)
    const result = await schema['~standard'].validate(input)
    if (result.issues) {
      const issues = result.issues.slice(0, MAX_ISSUES).map(({ path = [], message }) => ({
        path: path
          .map((step) => (typeof step === 'object' ? step.key : step))
          .map((key) => (typeof key === 'number' ? key : String(key).slice(0, MAX_ISSUE_TEXT))),
        message: message.slice(0, MAX_ISSUE_TEXT),
      }))
      throw new ValidationError(target, issues)
    }
    c.req.addValidatedData(target, result.value as object)
  }
}

async function readBody(request: HonoRequest, target: Target, limit: number): Promise<unknown> {
  const refusal = (message: string): Error => new ValidationError(target, [{ path: [], message }])
  const type = request.header('Content-Type') ?? ''
  const isJson = target === 'json'
  const accepted = isJson
    ? /^application\/([\w.-]+\+)?json\s*(;|$)/i
    : /^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i
  if (!accepted.test(type)) {
    throw refusal(`Content-Type must be ${isJson ? 'application/json' : 'that of a form'}.`)
  }

  const bytes = await readBytes(request, limit)
  const body = new Response(bytes, { headers: { 'Content-Type': type } })
  try {
    // Hono 4 keeps no bytes of a form that middleware has parsed.
    return isJson
      ? await body.json()
      : toFields(await (request.bodyCache.formData ?? body.formData()))
  } catch {
    throw refusal(`The body is malformed ${isJson ? 'JSON' : 'form data'}.`)
  }
}

/** Stops at the limit, and leaves the bytes where `c.req.json()` and its kin find them. */
async function readBytes(request: HonoRequest, limit: number): Promise<ArrayBuffer> {
  const check = (size: number): void => {
    if (size > limit) throw new ContentTooLarge(`The body is over ${limit} bytes.`)
  }
  check(Number(request.header('Content-Length')))
  const { body, bodyUsed } = request.raw
  if (body && !bodyUsed) {
    const reader = body.getReader()
    const chunks: Uint8Array<ArrayBuffer>[] = []
    let size = 0
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      size += read.value.length
      check(size)
      chunks.push(read.value)
    }
    Object.assign(request.bodyCache, { arrayBuffer: new Blob(chunks).arrayBuffer() })
  }
  const bytes = await request.arrayBuffer()
  check(bytes.byteLength)
  return bytes
}

/** As in Hono's validator, a name that repeats or ends in `[]` gives an array. */
function toFields(entries: FormData | URLSearchParams): Record<string, unknown> {
  const fields: Record<string, unknown> = Object.create(null)
  entries.forEach((value, name) => {
    const earlier = fields[name]
    if (Array.isArray(earlier)) earlier.push(value)
    else if (earlier !== undefined) fields[name] = [earlier, value]
    else fields[name] = name.endsWith('[]') ? [value] : value
  })
  return fields
}
