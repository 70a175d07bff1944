import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context, Env } from 'hono'
import type { Args, ParamPath } from './args.js'
import type { AppEnv } from './register.js'
import type { AllowedAnswer, ExactAnswers, ResponseSchemas, WrittenResponses } from './responses.js'
import type { UseOption } from './use.js'

export type Access = 'public' | 'optional' | 'private'

export type MaybePromise<T> = T | Promise<T>

export type OptionalSchema = StandardSchemaV1 | undefined

export type OptionalResponses = WrittenResponses | undefined

export interface RouteOptions<
  Query extends OptionalSchema = OptionalSchema,
  Json extends OptionalSchema = OptionalSchema,
  Form extends OptionalSchema = OptionalSchema,
  Header extends OptionalSchema = OptionalSchema,
  Cookie extends OptionalSchema = OptionalSchema,
  Responses extends OptionalResponses = ResponseSchemas | undefined,
> {
  access?: Access
  /** Hono middleware for this route alone. */
  use?: UseOption | undefined
  query?: Query
  json?: Json
  form?: Form
  /** The schema may spell a header's name in any case. */
  header?: Header
  cookie?: Cookie
  /** What the handler answers. TypeScript checks it, and so does the app with `checkResponses`. */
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

/** The options that a type argument may state. */
export type StatedOptions = Pick<RouteOptions, InputTarget | 'access' | 'use'> & {
  responses?: OptionalResponses
}

/** TypeScript puts `never`, or the type of any schema, where it has inferred nothing. */
type IsGiven<Schema> = [Schema] extends [never]
  ? false
  : StandardSchemaV1 extends Schema
    ? false
    : true

/** Whether the target is one of two bodies, of which a request brings only one. */
export type IsEitherBody<Schemas, Target> = Target extends 'json' | 'form'
  ? Schemas extends {
      json: infer Json extends StandardSchemaV1
      form: infer Form extends StandardSchemaV1
    }
    ? IsGiven<Json> | IsGiven<Form> extends true
      ? true
      : false
    : false
  : false

// A project that emits declarations cannot name these types, so each is a conditional type, whose
// result TypeScript spells out.

export type Validated<Schemas> = Schemas extends unknown
  ? {
      [Key in keyof Schemas as Schemas[Key] extends StandardSchemaV1 ? Key : never]:
        | StandardSchemaV1.InferOutput<Schemas[Key] & StandardSchemaV1>
        | (IsEitherBody<Schemas, Key> extends true ? undefined : never)
    }
  : never

/** The schemas that a declaration was given, without the others. */
export type GivenSchemas<Schemas> = Schemas extends unknown
  ? {
      [Key in keyof Schemas as undefined extends Schemas[Key]
        ? never
        : Exclude<Key, 'access' | 'use'>]: Schemas[Key]
    }
  : never

export type HandlerContext<
  Pattern extends string | RegExp,
  Schemas,
  Responses,
  E extends Env,
  Added = unknown,
> = [Responses] extends [WrittenResponses]
  ? ExactAnswers<Responses> & Added & Context<E, ParamPath<Pattern>, { out: Validated<Schemas> }>
  : Added & Context<E, ParamPath<Pattern>, { out: Validated<Schemas> }>

export type HandlerResult<Schemas> = Schemas extends { responses: WrittenResponses }
  ? AllowedAnswer<Schemas['responses']> | Promise<AllowedAnswer<Schemas['responses']>>
  : Response | Promise<Response>

// biome-ignore lint/suspicious/noEmptyInterface: with no member, it makes no handler unassignable
interface Hint<_Pattern, _Schemas> {}

/** Lets a generic wrapper, as in `get(pattern, logged((c, args) => ...))`, infer these from its route. */
export interface HandlerFor<Pattern, Schemas> {
  readonly '~route'?: Hint<Pattern, Schemas>
}

/**
 * A route's handler. `Schemas` types `c.req.valid()`, as in `{ json: typeof NewPost }`,
 * `Responses` is the type of the option `responses`, and `E` is its Hono `Env`.
 */
export type Handler<
  Pattern extends string | RegExp = string,
  Schemas extends InputSchemas = Record<never, never>,
  Responses extends OptionalResponses = undefined,
  E extends Env = AppEnv,
> = ((
  c: HandlerContext<Pattern, Schemas, Responses, E>,
  args: Args<Pattern>,
) => HandlerResult<{ responses: Responses }>) &
  HandlerFor<Pattern, Schemas>

/** What `get()` and its kin return. It does nothing until a route module exports it. */
export interface Declaration {
  readonly trieway: 'route' | 'files' | 'base'
}

/** A declaration that carries, in its type alone, what `Api` needs to know. */
export interface TypedDeclaration<Key, Schemas, Answer, Input, Use = unknown> extends Declaration {
  /** The method and the pattern as they were written, which tell the items of an array apart. */
  readonly '~key': Key
  /** As a function it is invariant, so that an array's type keeps every item. */
  readonly '~types': (
    types: [Key, Schemas, Answer, Input, Use],
  ) => [Key, Schemas, Answer, Input, Use]
}
