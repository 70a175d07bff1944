import type { HonoRequest } from 'hono'
import { ContentTooLarge } from '../errors.js'
import { bodyCacheOf } from '../hono/context.js'
import { addField, type Fields, newFields } from './fields.js'
import { MAX_DEPTH, refusedWhole, tooDeep } from './refusals.js'

function toFields(entries: FormData | URLSearchParams, bytes?: ArrayBuffer): Fields {
  const fields = newFields()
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
  const fields = newFields()
  for (let at = 0, end = 0; at < query.length; at = end + 1) {
    end = query.indexOf('&', at) + 1 || query.length + 1
    const pair = query.slice(at, --end)
    const cut = pair.indexOf('=') + 1 || pair.length + 1
    if (pair) addField(fields, pair.slice(0, cut - 1), pair.slice(cut))
  }
  return fields
}

export type BodyTarget = 'json' | 'form'

const BODY_TYPES = {
  json: /^application\/([\w.-]+\+)?json\s*(;|$)/i,
  form: /^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i,
}
const TYPE_NAMES = { json: 'application/json', form: 'that of a form' }

/**
 * Gives the body as the one of `targets` that `Content-Type` names, or else why it is none. An empty
 * one may yet suit an optional schema.
 */
export async function readBody(
  request: HonoRequest,
  targets: BodyTarget[],
  limit: number,
): Promise<[target: BodyTarget, input: unknown, refusal?: Error]> {
  const type = request.header('Content-Type') ?? ''
  const named = targets.find((each) => BODY_TYPES[each].test(type))
  const bytes = await readBytes(request, limit)
  if (named === 'json' && isTooDeep(new Uint8Array(bytes))) throw tooDeep(named)
  let message: string
  if (named) {
    const body = new Response(bytes, { headers: { 'Content-Type': type } })
    try {
      if (named === 'json') return [named, await body.json()]
      const cache = bodyCacheOf(request)
      cache.formData ??= body.formData()
      return [named, toFields(await cache.formData, bytes)]
    } catch {
      message = `The body is malformed ${named === 'json' ? 'JSON' : 'form data'}.`
    }
  } else message = `Content-Type must be ${targets.map((each) => TYPE_NAMES[each]).join(' or ')}.`
  const target = named ?? (targets[0] as BodyTarget)
  const refusal = refusedWhole(target, message)
  if (bytes.byteLength) throw refusal
  return [target, undefined, refusal]
}

const QUOTE = 0x22
const BACKSLASH = 0x5c
const OPEN_BRACKET = 0x5b
const CLOSE_BRACKET = 0x5d
const OPEN_BRACE = 0x7b
const CLOSE_BRACE = 0x7d

/** Counts the brackets outside strings, so that JSON past the limit is not even parsed. */
function isTooDeep(json: Uint8Array): boolean {
  if (json.length <= 2 * MAX_DEPTH) return false
  for (let at = 0, depth = 0; at < json.length; at++) {
    const byte = json[at]
    if (byte === QUOTE) {
      while (++at < json.length && json[at] !== QUOTE) if (json[at] === BACKSLASH) at++
    } else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) depth--
    else if ((byte === OPEN_BRACKET || byte === OPEN_BRACE) && ++depth > MAX_DEPTH) return true
  }
  return false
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
    throw refusedWhole('json', 'The body is malformed JSON.')
  })
  check(bytes.byteLength)
  return bytes
}
