import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Declaration, Handler, InputSchemas, OptionalSchema, RouteOptions } from './types.js'

/** A declaration as the dispatcher reads it when its module loads. */
export interface DeclaredRoute extends Declaration {
  methods: string | readonly string[]
  /** For `files()`, the folder. */
  pattern: string | RegExp
  target: unknown
  options?: RouteOptions
}

/**
 * Type arguments are for routes below a `[placeholder]` file name, which TypeScript cannot see:
 * the full pattern, then the schemas if there are any. The others are always inferred.
 */
type Declare<Lead extends unknown[] = []> = <
  Full extends string | RegExp = never,
  Stated extends InputSchemas = never,
  const Pattern extends string | RegExp = string | RegExp,
  Query extends OptionalSchema = OptionalSchema,
  Json extends OptionalSchema = OptionalSchema,
  Form extends OptionalSchema = OptionalSchema,
>(
  ...args: [
    ...Lead,
    pattern: Pattern,
    target:
      | string
      | NoInfer<
          Handler<
            [Full] extends [never] ? Pattern : Full,
            [Stated] extends [never] ? { query: Query; json: Json; form: Form } : Stated
          >
        >,
    options?: RouteOptions<Query, Json, Form> &
      NoInfer<[Stated] extends [never] ? unknown : Stated>,
  ]
) => Declaration

export const on: Declare<[methods: string | readonly string[]]> = (
  methods,
  pattern,
  target,
  options,
): DeclaredRoute => ({ trieway: 'route', methods, pattern, target, options })

const forMethod = (methods: string | string[]): Declare =>
  on.bind(undefined, methods) as unknown as Declare

export const get: Declare = /* @__PURE__ */ forMethod('GET')
export const head: Declare = /* @__PURE__ */ forMethod('HEAD')
export const post: Declare = /* @__PURE__ */ forMethod('POST')
export const put: Declare = /* @__PURE__ */ forMethod('PUT')
export const patch: Declare = /* @__PURE__ */ forMethod('PATCH')
export const del: Declare = /* @__PURE__ */ forMethod('DELETE')
export const options: Declare = /* @__PURE__ */ forMethod('OPTIONS')
export const any: Declare = /* @__PURE__ */ forMethod([])

/** Sets the folder in which the targets of the rows below it are found. */
export function base(_folder: string): Declaration {
  return { trieway: 'base' }
}

/** Declares one GET route for each file in a folder. `matched(c).file` tells which. */
export function files<Query extends StandardSchemaV1 | undefined = undefined>(
  folder: string,
  target: string | NoInfer<Handler<string, { query: Query }>>,
  options?: RouteOptions<Query, undefined, undefined>,
): Declaration {
  return { trieway: 'files', methods: 'GET', pattern: folder, target, options } as DeclaredRoute
}
