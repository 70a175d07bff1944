import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context, MiddlewareHandler } from 'hono'
import type { Args, ParamPath } from './args.js'
import type { AppEnv } from './register.js'
import type { AllowedAnswer, ExactAnswers, ResponseSchemas } from './responses.js'

export type Access = 'public' | 'optional' | 'private'

export type MaybePromise<T> = T | Promise<T>

export type OptionalSchema = StandardSchemaV1 | undefined

export type OptionalResponses = ResponseSchemas | undefined

export interface RouteOptions<
  Query extends OptionalSchema = OptionalSchema,
  Json extends OptionalSchema = OptionalSchema,
  Form extends OptionalSchema = OptionalSchema,
  Header extends OptionalSchema = OptionalSchema,
  Cookie extends OptionalSchema = OptionalSchema,
  Responses extends OptionalResponses = OptionalResponses,
> {
  access?: Access
  /** Hono middleware for this route alone. */
  use?: MiddlewareHandler | readonly MiddlewareHandler[]
  query?: Query
  json?: Json
  form?: Form
  /** The schema gets the headers by their names in lower case. */
  header?: Header
  cookie?: Cookie
  /** What the handler answers. It is checked by TypeScript, and not at run time. */
  responses?: Responses
  /** The most that is read for `json` or `form`. Default: the app's `maxBodyBytes`. */
  maxBodyBytes?: number
  /** One line for the OpenAPI document. */
  summary?: string
  /** A longer text for the OpenAPI document, in Markdown. */
  description?: string
  tags?: readonly string[]
  /** The operation's name in the OpenAPI document, after which generators name their functions. */
  operationId?: string
  deprecated?: boolean
}

export type InputTarget = 'query' | 'json' | 'form' | 'header' | 'cookie'

export type InputSchemas = Pick<RouteOptions, InputTarget>

export type RouteSchemas = Pick<RouteOptions, InputTarget | 'responses'>

// A project that emits declarations cannot name these types, so each is a conditional type, whose
// result TypeScript spells out.

export type Validated<Schemas> = Schemas extends unknown
  ? {
      [Key in keyof Schemas as Schemas[Key] extends StandardSchemaV1
        ? Key
        : never]: StandardSchemaV1.InferOutput<Schemas[Key] & StandardSchemaV1>
    }
  : never

/** The schemas that a declaration was given, without the others. */
export type GivenSchemas<Schemas> = Schemas extends unknown
  ? { [Key in keyof Schemas as undefined extends Schemas[Key] ? never : Key]: Schemas[Key] }
  : never

export type HandlerContext<Pattern extends string | RegExp, Schemas, Responses> = [
  Responses,
] extends [ResponseSchemas]
  ? ExactAnswers<Responses> & Context<AppEnv, ParamPath<Pattern>, { out: Validated<Schemas> }>
  : Context<AppEnv, ParamPath<Pattern>, { out: Validated<Schemas> }>

export type HandlerResult<Schemas> = Schemas extends { responses: ResponseSchemas }
  ? AllowedAnswer<Schemas['responses']> | Promise<AllowedAnswer<Schemas['responses']>>
  : Response | Promise<Response>

// biome-ignore lint/suspicious/noEmptyInterface: with no member, it makes no handler unassignable
interface Hint<_Pattern, _Schemas> {}

/** Lets a generic wrapper, as in `get(pattern, logged((c, args) => ...))`, infer these from its route. */
export interface HandlerFor<Pattern, Schemas> {
  readonly '~route'?: Hint<Pattern, Schemas>
}

/**
 * A route's handler. `Schemas` types `c.req.valid()`, as in `{ json: typeof NewPost }`, and
 * `Responses` is the type of the option `responses`.
 */
export type Handler<
  Pattern extends string | RegExp = string,
  Schemas extends InputSchemas = Record<never, never>,
  Responses extends OptionalResponses = undefined,
> = ((
  c: HandlerContext<Pattern, Schemas, Responses>,
  args: Args<Pattern>,
) => HandlerResult<{ responses: Responses }>) &
  HandlerFor<Pattern, Schemas>

/** What `get()` and its kin return. It does nothing until a route module exports it. */
export interface Declaration {
  readonly trieway: 'route' | 'files' | 'base'
}

/** A declaration that carries, in its type alone, what `Api` needs to know. */
export interface TypedDeclaration<Key, Schemas, Answer, Input> extends Declaration {
  /** The method and the pattern as they were written, which tell the items of an array apart. */
  readonly '~key': Key
  /** As a function it is invariant, so that an array's type keeps every item. */
  readonly '~types': (types: [Key, Schemas, Answer, Input]) => [Key, Schemas, Answer, Input]
}
