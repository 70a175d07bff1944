import type { Untyped } from './register.js'
import type { InputOfContext, Target } from './target.js'
import type {
  Declaration,
  GivenSchemas,
  HandlerResult,
  OptionalResponses,
  OptionalSchema,
  RouteOptions,
  RouteSchemas,
  TypedDeclaration,
} from './types.js'

type Or<Stated, Inferred> = [Stated] extends [never] ? Inferred : Stated

type KeyOf<Method extends string, Pattern> = `${Uppercase<Method>} ${Pattern extends string
  ? Pattern
  : '~'}`

/** TypeScript refuses an array of over 1,000 types, so the build names those that must share one. */
type Declared<Key, Schemas, Result, StatedContext> = [Key] extends [keyof Untyped]
  ? Declaration
  : TypedDeclaration<Key, GivenSchemas<Schemas>, Result, InputOfContext<StatedContext>>

type SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses> = Or<
  Stated,
  { query: Query; json: Json; form: Form; header: Header; cookie: Cookie; responses: Responses }
>

/**
 * Type arguments are for routes below a `[placeholder]` file name, which TypeScript cannot see:
 * the full pattern, then the schemas if there are any. The others are always inferred. A route
 * without options has a signature of its own, which is quicker to check.
 */
export type Declare<Method extends string> = {
  <
    Full extends string | RegExp = never,
    Stated extends RouteSchemas = never,
    const Pattern extends string | RegExp = string | RegExp,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<unknown> = never,
  >(
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<Or<Stated, unknown>>,
      StatedContext,
      Second,
      Result
    >,
  ): NoInfer<Declared<KeyOf<Method, Or<Full, Pattern>>, unknown, Result, StatedContext>>
  <
    Full extends string | RegExp = never,
    Stated extends RouteSchemas = never,
    const Pattern extends string | RegExp = string | RegExp,
    Query extends OptionalSchema = OptionalSchema,
    Json extends OptionalSchema = OptionalSchema,
    Form extends OptionalSchema = OptionalSchema,
    Header extends OptionalSchema = OptionalSchema,
    Cookie extends OptionalSchema = OptionalSchema,
    Responses extends OptionalResponses = OptionalResponses,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<{ responses: Responses }> = never,
  >(
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>>,
      StatedContext,
      Second,
      Result
    >,
    options:
      | (RouteOptions<Query, Json, Form, Header, Cookie, Responses> & NoInfer<Or<Stated, unknown>>)
      | undefined,
  ): NoInfer<
    Declared<
      KeyOf<Method, Or<Full, Pattern>>,
      SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>,
      Result,
      StatedContext
    >
  >
}

/** The same, with the methods first. Sharing the signatures through a rest tuple checks slower. */
export type On = {
  <
    Full extends string | RegExp = never,
    Stated extends RouteSchemas = never,
    const Pattern extends string | RegExp = string | RegExp,
    const Given extends string = string,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<unknown> = never,
  >(
    methods: Given | readonly Given[],
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<Or<Stated, unknown>>,
      StatedContext,
      Second,
      Result
    >,
  ): NoInfer<Declared<KeyOf<Given, Or<Full, Pattern>>, unknown, Result, StatedContext>>
  <
    Full extends string | RegExp = never,
    Stated extends RouteSchemas = never,
    const Pattern extends string | RegExp = string | RegExp,
    Query extends OptionalSchema = OptionalSchema,
    Json extends OptionalSchema = OptionalSchema,
    Form extends OptionalSchema = OptionalSchema,
    Header extends OptionalSchema = OptionalSchema,
    Cookie extends OptionalSchema = OptionalSchema,
    Responses extends OptionalResponses = OptionalResponses,
    const Given extends string = string,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<{ responses: Responses }> = never,
  >(
    methods: Given | readonly Given[],
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>>,
      StatedContext,
      Second,
      Result
    >,
    options:
      | (RouteOptions<Query, Json, Form, Header, Cookie, Responses> & NoInfer<Or<Stated, unknown>>)
      | undefined,
  ): NoInfer<
    Declared<
      KeyOf<Given, Or<Full, Pattern>>,
      SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>,
      Result,
      StatedContext
    >
  >
}
