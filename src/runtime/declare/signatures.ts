import type { Untyped } from './register.js'
import type { AnyTarget, InputOfContext, Target } from './target.js'
import type {
  Access,
  Declaration,
  GivenSchemas,
  HandlerResult,
  OptionalResponses,
  OptionalSchema,
  RouteOptions,
  StatedOptions,
  TypedDeclaration,
} from './types.js'
import type { InferUse, UseForClient, UseInAdvance } from './use.js'
import type { EnvFor, InferAccess } from './user.js'

type Or<Stated, Inferred> = [Stated] extends [never] ? Inferred : Stated

/** One option from the type argument that states it, or else as it was inferred. */
type OptionOf<Stated, Name extends string, Inferred> = [Stated] extends [never]
  ? Inferred
  : Stated extends Record<Name, infer Option>
    ? Option
    : Inferred

type KeyOf<Method extends string, Pattern> = `${Uppercase<Method>} ${Pattern extends string
  ? Pattern
  : '~'}`

/** TypeScript refuses an array of over 1,000 types, so the build names those that must share one. */
type Declared<Key, Schemas, Result, StatedContext, Use = unknown> = [Key] extends [keyof Untyped]
  ? Declaration
  : TypedDeclaration<
      Key,
      GivenSchemas<Schemas>,
      Result,
      InputOfContext<StatedContext>,
      UseForClient<Use>
    >

type SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses> = Or<
  Stated,
  { query: Query; json: Json; form: Form; header: Header; cookie: Cookie; responses: Responses }
>

/**
 * Type arguments are for routes below a `[placeholder]` file name, which TypeScript cannot see:
 * the full pattern, then the options if they type the handler. The others are always inferred. A
 * route without options has a signature of its own, which is quicker to check. No call matches
 * the second signature: see `UseInAdvance`.
 */
export type Declare<Method extends string> = {
  <
    Full extends string | RegExp = never,
    Stated extends StatedOptions = never,
    const Pattern extends string | RegExp = string | RegExp,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<unknown> = never,
  >(
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<Or<Stated, unknown>>,
      EnvFor<KeyOf<Method, Or<Full, Pattern>>, never>,
      unknown,
      StatedContext,
      Second,
      Result
    >,
  ): NoInfer<Declared<KeyOf<Method, Or<Full, Pattern>>, unknown, Result, StatedContext>>
  <const Pattern extends string | RegExp, _NotForTypeArguments, _NorForTwo>(
    pattern: Pattern | readonly Pattern[],
    target: AnyTarget<Pattern, KeyOf<Method, Pattern>>,
    options: UseInAdvance,
  ): never
  <
    Full extends string | RegExp = never,
    Stated extends StatedOptions = never,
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
    Level extends Access = never,
    const EarlyUse = unknown,
    const Use = unknown,
  >(
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>>,
      EnvFor<KeyOf<Method, Or<Full, Pattern>>, OptionOf<Stated, 'access', Level>>,
      OptionOf<Stated, 'use', EarlyUse>,
      StatedContext,
      Second,
      Result
    >,
    options:
      | (RouteOptions<Query, Json, Form, Header, Cookie, Responses> &
          InferAccess<Level> &
          InferUse<EarlyUse, Use> &
          NoInfer<Or<Stated, unknown>>)
      | undefined,
  ): NoInfer<
    Declared<
      KeyOf<Method, Or<Full, Pattern>>,
      SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>,
      Result,
      StatedContext,
      OptionOf<Stated, 'use', Use>
    >
  >
}

/** The last two again, with the methods first. Sharing them through a rest tuple checks slower. */
export type On = {
  <
    const Pattern extends string | RegExp,
    _NotForTypeArguments,
    _NorForTwo,
    const Given extends string = string,
  >(
    methods: Given | readonly Given[],
    pattern: Pattern | readonly Pattern[],
    target: AnyTarget<Pattern, KeyOf<Given, Pattern>>,
    options: UseInAdvance,
  ): never
  <
    Full extends string | RegExp = never,
    Stated extends StatedOptions = never,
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
    Level extends Access = never,
    const EarlyUse = unknown,
    const Use = unknown,
  >(
    methods: Given | readonly Given[],
    pattern: Pattern | readonly Pattern[],
    target: Target<
      NoInfer<Or<Full, Pattern>>,
      NoInfer<SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>>,
      EnvFor<KeyOf<Given, Or<Full, Pattern>>, OptionOf<Stated, 'access', Level>>,
      OptionOf<Stated, 'use', EarlyUse>,
      StatedContext,
      Second,
      Result
    >,
    options?: RouteOptions<Query, Json, Form, Header, Cookie, Responses> &
      InferAccess<Level> &
      InferUse<EarlyUse, Use> &
      NoInfer<Or<Stated, unknown>>,
  ): NoInfer<
    Declared<
      KeyOf<Given, Or<Full, Pattern>>,
      SchemasOf<Stated, Query, Json, Form, Header, Cookie, Responses>,
      Result,
      StatedContext,
      OptionOf<Stated, 'use', Use>
    >
  >
}
