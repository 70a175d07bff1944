import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context, MiddlewareHandler } from 'hono'
import type { Args, ParamPath } from './args.js'
import type { AppEnv } from './register.js'

export type Access = 'public' | 'private'

export type MaybePromise<T> = T | Promise<T>

export type OptionalSchema = StandardSchemaV1 | undefined

export interface RouteOptions<
  Query extends OptionalSchema = OptionalSchema,
  Json extends OptionalSchema = OptionalSchema,
  Form extends OptionalSchema = OptionalSchema,
> {
  access?: Access
  /** Hono middleware for this route alone. */
  use?: MiddlewareHandler | readonly MiddlewareHandler[]
  query?: Query
  json?: Json
  form?: Form
}

export type InputSchemas = Pick<RouteOptions, 'query' | 'json' | 'form'>

type Validated<Schemas> = {
  [Key in keyof Schemas as Schemas[Key] extends StandardSchemaV1
    ? Key
    : never]: StandardSchemaV1.InferOutput<Schemas[Key] & StandardSchemaV1>
}

/** A route's handler. `Schemas` types `c.req.valid()`, as in `{ json: typeof NewPost }`. */
export type Handler<
  Pattern extends string | RegExp = string,
  Schemas extends InputSchemas = Record<never, never>,
> = (
  c: Context<AppEnv, ParamPath<Pattern>, { out: Validated<Schemas> }>,
  args: Args<Pattern>,
) => MaybePromise<Response>

/** What `get()` and its kin return. It does nothing until a route module exports it. */
export interface Declaration {
  readonly trieway: 'route' | 'files' | 'base'
}
