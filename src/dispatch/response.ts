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

/** A copy whose headers can be changed. Only workerd can copy an upgrade. */
export function mutable(response: Response): Response {
  try {
    return new Response(response.body, response)
  } catch {
    return response
  }
}

/** Adds the headers that the response lacks, and every cookie. It copies only if it has to. */
export function addMissingHeaders(response: Response, headers: Headers): Response {
  let result = response
  headers.forEach((value, name) => {
    const own = response.headers
    if (name === 'set-cookie' ? own.getSetCookie().includes(value) : own.has(name)) return
    if (result === response) result = mutable(response)
    result.headers.append(name, value)
  })
  return result
}

/** Headers that describe one body or let it be cached. Security policies are not among them. */
const OF_THE_BODY =
  /^(content-(?!security)|(.*cache|surrogate)-control$|(etag|expires|last-modified|location|transfer-encoding)$)/

/** Drops the response so far. Returns the headers that carry over to the next one. */
export function discardResponse(c: Context): Headers {
  if (c.finalized) replaceResponse(c, new Response(null, { headers: c.res.headers }))
  c.finalized = false
  c.status(200)
  return dropHeaders(c, (name) => OF_THE_BODY.test(name))
}

export function dropHeaders(
  { res: { headers } }: Context,
  test: (name: string) => boolean,
): Headers {
  const names: string[] = []
  headers.forEach((_, name) => {
    if (test(name)) names.push(name)
  })
  for (const name of names) headers.delete(name)
  return headers
}
