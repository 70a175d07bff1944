import type { Files } from './files-signature.js'
import type { Declare, On } from './signatures.js'
import type { Declaration, RouteOptions } from './types.js'

/** A declaration as the Worker reads it when its module loads. */
export interface DeclaredRoute extends Declaration {
  methods: string | readonly string[]
  /** For `files()`, the folder. */
  pattern: string | RegExp | readonly (string | RegExp)[]
  target: unknown
  options?: RouteOptions
}

const declare = (
  methods: DeclaredRoute['methods'],
  pattern: DeclaredRoute['pattern'],
  target: unknown,
  options?: RouteOptions,
): DeclaredRoute => ({ trieway: 'route', methods, pattern, target, options })

export const on = declare as unknown as On

const forMethod = <Method extends string>(methods: Method | []): Declare<Method> =>
  declare.bind(undefined, methods) as unknown as Declare<Method>

export const get: Declare<'GET'> = /* @__PURE__ */ forMethod('GET')
export const head: Declare<'HEAD'> = /* @__PURE__ */ forMethod('HEAD')
export const post: Declare<'POST'> = /* @__PURE__ */ forMethod('POST')
export const put: Declare<'PUT'> = /* @__PURE__ */ forMethod('PUT')
export const patch: Declare<'PATCH'> = /* @__PURE__ */ forMethod('PATCH')
export const del: Declare<'DELETE'> = /* @__PURE__ */ forMethod('DELETE')
export const options: Declare<'OPTIONS'> = /* @__PURE__ */ forMethod('OPTIONS')
export const any: Declare<'ALL'> = /* @__PURE__ */ forMethod<'ALL'>([])

/** Sets the folder in which the targets of the rows below it are found. */
export function base(_folder: string): Declaration {
  return { trieway: 'base' }
}

/** Declares one GET route for each file in a folder. `matched(c).file` tells which. */
export const files = ((folder: string, target: unknown, options?: RouteOptions): DeclaredRoute => ({
  ...declare('GET', folder, target, options),
  trieway: 'files',
})) as unknown as Files
