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

/** The response, or a copy if its headers cannot be changed. Only workerd can copy an upgrade. */
export function writable(response: Response): Response {
  try {
    response.headers.delete('-')
    return response
  } catch {
    return copyOf(response)
  }
}

export function copyOf(response: Response): Response {
  try {
    return new Response(response.body, response)
  } catch {
    return response
  }
}

export type HeaderList = [name: string, value: string][]

/** The headers that have been set so far. Reading `c.res` would change how Hono merges them. */
export function headersOf(c: Context): HeaderList {
  return [...c.body(null, 200).headers]
}

/** Adds the headers that the response lacks, and every cookie. It copies only if it has to. */
export function addMissingHeaders(response: Response, headers: HeaderList): Response {
  let result = response
  for (const [name, value] of headers) {
    const own = response.headers
    if (name === 'set-cookie' ? own.getSetCookie().includes(value) : own.has(name)) continue
    if (result === response) result = copyOf(response)
    result.headers.append(name, value)
  }
  return result
}

/** Removes headers from the context, and returns them. */
export function takeHeaders(c: Context, test: (header: HeaderList[0]) => boolean): HeaderList {
  const taken = headersOf(c).filter(test)
  for (const [name] of taken) c.header(name, undefined)
  return taken
}

/** Whether a header describes one body or lets it be cached. Security policies are not such. */
export function isOfTheBody([name, value]: HeaderList[0]): boolean {
  return /(cache|surrogate)-control$/.test(name)
    ? !/no-store/i.test(value)
    : /^(content-(?!security)|(etag|expires|last-modified|location|transfer-encoding)$)/.test(name)
}

/** Drops the response so far, and returns the headers that do not carry over to the next one. */
export function discardResponse(c: Context): HeaderList {
  if (c.finalized) replaceResponse(c, new Response(null, { headers: c.res.headers }))
  c.finalized = false
  return takeHeaders(c, isOfTheBody)
}
