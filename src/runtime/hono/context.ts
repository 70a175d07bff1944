// What Trieway needs of Hono's context beyond its public methods.
import type { Context, ErrorHandler, HonoRequest } from 'hono'

/**
 * Hono has getters where Trieway needs values of its own, so a plain assignment would throw. The
 * fields of a subclass of this one are defined on `target`. `defineProperty` in its place adds
 * 15% to a request in a host.
 */
export class FieldsOn {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is how `target` gets the fields
    return target
  }
}

class OwnHeader extends FieldsOn {
  header: unknown
}

class OwnNotFound extends FieldsOn {
  notFound: unknown
}

/**
 * Tells of each call of `c.header()`, until the function that it returns is called. Hono shows its
 * headers only on a new response, which would add 70% to a private request that sets none.
 */
export function watchHeaders(c: Context, onSet: () => void): () => void {
  const { header } = c
  const own = new OwnHeader(c)
  own.header = (...args: Parameters<typeof header>) => {
    onSet()
    header(...args)
  }
  return () => {
    own.header = header
  }
}

export function setNotFoundMethod(c: Context, notFound: unknown): void {
  new OwnNotFound(c).notFound = notFound
}

/** The host's `onError`. Hono 4 does not hand it out. */
export function hostErrorHandler(c: Context): ErrorHandler | undefined {
  return (c as { errorHandler?: ErrorHandler }).errorHandler
}

function executionContextOf(c: Context): Context['executionCtx'] | undefined {
  try {
    return c.executionCtx
  } catch {
    return undefined
  }
}

/**
 * Lets a load finish after its request has ended, where the runtime can. A module runs once, so one
 * that was cut off while it awaited something would never finish.
 */
export function keepAlive<T>(c: Context | undefined, loading: Promise<T>): Promise<T> {
  if (c) executionContextOf(c)?.waitUntil?.(loading)
  return loading
}

/** A context for another request to the same path, with the same bindings and nothing else. */
export function siblingContext(c: Context, request: Request): Context {
  const options = { path: c.req.path, env: c.env, executionCtx: executionContextOf(c) }
  return new (c.constructor as typeof Context)(request, options)
}

/**
 * Where `c.req.json()` and its kin look for a body that has been read already. A form has to be kept
 * too, since Hono 4 keeps no bytes of one that it has parsed, and cannot always parse one from bytes.
 */
export function bodyCacheOf(request: HonoRequest): {
  arrayBuffer?: Promise<ArrayBuffer>
  formData?: Promise<FormData>
} {
  return request.bodyCache as object
}
