import type { Context } from 'hono'

/** On Node, Hono's server swaps the global `Response`, so `instanceof` misses native ones. */
export function isResponse(value: unknown): value is Response {
  try {
    return (
      value instanceof Response || (value as Response & Tagged)[Symbol.toStringTag] === 'Response'
    )
  } catch {
    return false
  }
}

interface Tagged {
  [Symbol.toStringTag]?: string
}

/** Assigning to `c.res` alone would let the old response's headers override the new one's. */
export function replaceResponse(c: Context, response: Response): Response {
  c.res = undefined
  c.res = response
  return response
}

/** A copy whose headers can be changed. An upgrade cannot be copied in every runtime. */
export function mutable(response: Response): Response {
  return response.status < 200 ? response : new Response(response.body, response)
}

/** Adds the headers that the response lacks, and every cookie. */
export function addMissingHeaders(response: Response, headers: Headers): Response {
  const copy = mutable(response)
  const cookies = copy.headers.getSetCookie()
  headers.forEach((value, name) => {
    if (name === 'set-cookie' ? !cookies.includes(value) : !copy.headers.has(name)) {
      copy.headers.append(name, value)
    }
  })
  return copy
}

/** Headers that describe one body or let it be cached. Security policies are not among them. */
const OF_THE_BODY =
  /^(content-(?!security)|(.*cache|surrogate)-control$|(etag|expires|last-modified|location|transfer-encoding)$)/

/** Drops the response so far. Returns the headers that carry over to the next one. */
export function discardResponse(c: Context): Headers {
  const kept = new Headers()
  c.res.headers.forEach((value, name) => {
    if (!OF_THE_BODY.test(name)) kept.append(name, value)
  })
  const { headers } = replaceResponse(c, new Response(null, { headers: kept }))
  c.finalized = false
  c.status(200)
  return headers
}
