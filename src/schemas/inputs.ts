import type { HonoRequest } from 'hono'
import { ContentTooLarge, ValidationError } from '../errors.js'
import { bodyCacheOf } from '../hono/context.js'

export type Fields = Record<string, unknown>

/** Fields inherit nothing, so no name is special. Unlike `Object.create(null)`, they stay fast. */
const NOTHING: object = /* @__PURE__ */ Object.create(null)

/** As in Hono's validator, a name that repeats or ends in `[]` gives an array. */
function addField(fields: Fields, name: string, value: unknown): void {
  const earlier = fields[name]
  if (earlier === undefined) fields[name] = name.endsWith('[]') ? [value] : value
  else if (Array.isArray(earlier)) earlier.push(value)
  else fields[name] = [earlier, value]
}

function toFields(entries: FormData | URLSearchParams, bytes?: ArrayBuffer): Fields {
  const fields: Fields = Object.create(NOTHING)
  let emptyFiles: Set<string> | undefined
  entries.forEach((value, name) => {
    // A browser sends a file input that was left empty as a file with no name. workerd makes empty
    // text of that, which only the bytes tell from a text input's.
    if (value === '' && bytes) {
      emptyFiles ??= new Set(
        new TextDecoder().decode(bytes).match(/(?<= name=")[^"\n]*(?="; filename="")/g),
      )
      if (emptyFiles.has(name)) return
    }
    if (typeof value === 'string' || value.name || value.size) addField(fields, name, value)
  })
  return fields
}

export function readQuery({ url }: HonoRequest): Fields {
  const query = url.slice(url.indexOf('?') + 1 || url.length)
  if (/[%+#]/.test(query)) return toFields(new URL(url).searchParams)
  // Parsing the URL would take longer than most schemas do.
  const fields: Fields = Object.create(NOTHING)
  for (let at = 0, end = 0; at < query.length; at = end + 1) {
    end = query.indexOf('&', at) + 1 || query.length + 1
    const pair = query.slice(at, --end)
    const cut = pair.indexOf('=') + 1 || pair.length + 1
    if (pair) addField(fields, pair.slice(0, cut - 1), pair.slice(cut))
  }
  return fields
}

/** Gives the body, or else why it is none. An empty one may yet suit an optional schema. */
export async function readBody(
  request: HonoRequest,
  target: 'json' | 'form',
  limit: number,
): Promise<[input: unknown, refusal?: Error]> {
  const type = request.header('Content-Type') ?? ''
  const isJson = target === 'json'
  const accepted = isJson
    ? /^application\/([\w.-]+\+)?json\s*(;|$)/i
    : /^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i
  const bytes = await readBytes(request, limit)
  let message = `Content-Type must be ${isJson ? 'application/json' : 'that of a form'}.`
  if (accepted.test(type)) {
    const body = new Response(bytes, { headers: { 'Content-Type': type } })
    try {
      if (isJson) return [await body.json()]
      // Hono 4 keeps no bytes of a form that it has parsed, and cannot always parse one from bytes.
      const cache = bodyCacheOf(request)
      cache.formData ??= body.formData()
      return [toFields(await cache.formData, bytes)]
    } catch {
      message = `The body is malformed ${isJson ? 'JSON' : 'form data'}.`
    }
  }
  const refusal = new ValidationError(target, [{ path: [], message }])
  if (bytes.byteLength) throw refusal
  return [undefined, refusal]
}

/** Stops at the limit, and leaves the bytes where `c.req.json()` and its kin find them. */
async function readBytes(request: HonoRequest, limit: number): Promise<ArrayBuffer> {
  const check = (size: number): void => {
    if (size > limit) throw new ContentTooLarge(`The body is over ${limit} bytes.`)
  }
  check(Number(request.header('Content-Length')))
  const { body, bodyUsed } = request.raw
  if (!body) return new ArrayBuffer(0)
  if (!bodyUsed) {
    const reader = body.getReader()
    const chunks: Uint8Array<ArrayBuffer>[] = []
    let size = 0
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      size += read.value.length
      check(size)
      chunks.push(read.value)
    }
    bodyCacheOf(request).arrayBuffer = new Blob(chunks).arrayBuffer()
  }
  const bytes = await request.arrayBuffer().catch((error: unknown) => {
    // Of a body that middleware has failed to parse, older Hono keeps only that failure.
    if (!(error instanceof SyntaxError)) throw error
    if (request.header('Content-Length') === '0') return new ArrayBuffer(0)
    throw new ValidationError('json', [{ path: [], message: 'The body is malformed JSON.' }])
  })
  check(bytes.byteLength)
  return bytes
}
