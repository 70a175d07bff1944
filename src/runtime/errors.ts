import { HTTPException } from 'hono/http-exception'

export { BadRequest, UriTooLong } from '../routing/errors.js'

export interface ValidationIssue {
  /** The keys that lead to the value. Empty for the whole input. */
  path: (string | number)[]
  message: string
}

/** 400: an input that a route has a schema for is malformed, or the schema refused it. */
export class ValidationError extends HTTPException {
  override name = 'ValidationError'
  declare readonly target: 'query' | 'json' | 'form' | 'header' | 'cookie'
  declare readonly issues: ValidationIssue[]
  constructor(target: ValidationError['target'], issues: ValidationIssue[]) {
    super(400, { message: `The ${target} input is not valid.` })
    Object.assign(this, { target, issues })
  }

  /** The issues for a client. For a header or a cookie, a library's message may quote a secret. */
  get safeIssues(): ValidationIssue[] {
    return this.target === 'header' || this.target === 'cookie'
      ? this.issues.map(({ path }) => ({ path, message: 'Missing or not valid.' }))
      : this.issues
  }
}

/** 403: the route is private and nobody was admitted. */
export class Forbidden extends HTTPException {
  override name = 'Forbidden'
  constructor(message = 'Forbidden') {
    super(403, { message })
  }
}

/** 404: no route accepts the path, or a handler called `c.notFound()`. */
export class NotFound extends HTTPException {
  override name = 'NotFound'
  constructor(message = 'Not Found') {
    super(404, { message })
  }
}

/** 405: routes accept the path, but under other methods. */
export class MethodNotAllowed extends HTTPException {
  override name = 'MethodNotAllowed'
  declare readonly allowed: string[]
  constructor(allowed: string[]) {
    super(405, { message: 'Method Not Allowed' })
    this.allowed = allowed
  }
}

/** 413: a body that a schema has to read is over `maxBodyBytes`. */
export class ContentTooLarge extends HTTPException {
  override name = 'ContentTooLarge'
  constructor(message = 'Content Too Large') {
    super(413, { message })
  }
}

/** 500: a module threw while loading (see `cause`), or no longer agrees with the table. */
export class LoadError extends HTTPException {
  override name = 'LoadError'
  constructor(message?: string, options?: { cause?: unknown }) {
    super(500, { message, ...options })
  }

  /** Hono's own `onError` sends this. The message names files, and is for hooks and the log. */
  override getResponse(): Response {
    return new Response('Internal Server Error', { status: 500 })
  }
}
