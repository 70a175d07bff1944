// biome-ignore-all lint/suspicious/noExplicitAny: Hono's own way to say "whichever"
import type { Context, Env, Next, TypedResponse } from 'hono'
import type { Args, ParamPath } from './args.js'
import type { AppEnv, Mounts, OwnEnv } from './register.js'
import type { StatusPage, WrittenResponses } from './responses.js'
import type { HandlerContext, HandlerFor, HandlerResult, MaybePromise, Validated } from './types.js'
import type { Used } from './use.js'
import type { EnvFor } from './user.js'

/** What the context of a handler that is written in place has besides. */
interface Additions {
  /** A plain `Response` among a handler's answers would make TypeScript forget the typed ones. */
  notFound(): StatusPage<404>
  /** Without this, a function that is typed with the app's own `Env` would refuse the context. */
  set: Context<Extract<OwnEnv, Env>>['set']
}

/** The schemas run after `use`, so theirs is the value that stays. */
type AllValidated<Schemas, Use> = unknown extends Use
  ? Validated<Schemas>
  : Validated<Schemas> & Omit<Used<Use, 'out'>, keyof Validated<Schemas>>

/** A variable that is registered with another type keeps that one. */
type Beside<Registered, Added> = {
  [Key in keyof Added as [Added[Key] & Registered[Key & keyof Registered]] extends [never]
    ? Exclude<Key, keyof Registered>
    : Key]: Added[Key]
}

/** Middleware that is typed with `AppEnv` names the user, and does not make an optional one sure. */
type VariablesOf<Use, E extends Env> = E['Variables'] extends AppEnv['Variables']
  ? Used<Use, 'variables'>
  : Omit<Used<Use, 'variables'>, 'user'>

/** It stands beside the plain context, which functions that are typed with `AppEnv` ask for. */
type UsedContext<Pattern extends string | RegExp, Schemas, E extends Env, Use> = unknown extends Use
  ? unknown
  : [keyof Used<Use, 'variables'> | keyof Used<Use, 'out'>] extends [never]
    ? unknown
    : Context<
        E & { Variables: Beside<E['Variables'], VariablesOf<Use, E>> },
        ParamPath<Pattern>,
        { out: AllValidated<Schemas, Use> & {} }
      >

type InlineContext<Pattern extends string | RegExp, Schemas, E extends Env, Use> = Additions &
  HandlerContext<
    Pattern,
    Schemas,
    Schemas extends { responses: infer Responses } ? Responses : undefined,
    E,
    UsedContext<Pattern, Schemas, E, Use>
  >

export type InputOfContext<Stated> = Stated extends Context<any, any, infer Input> ? Input : unknown

/** Whether the handler's type is one of Hono's, whose second parameter is `next`. */
type IsHonos<Second> = [Second] extends [never]
  ? false
  : unknown extends Second
    ? false
    : [Second] extends [Next]
      ? true
      : false

/** A handler may bring its own `Env`, as in Hono, but counts only on what the route gives it. */
type ContextFor<Pattern extends string | RegExp, Schemas, E extends Env, Use, Stated, Second> = [
  Stated,
] extends [never]
  ? NoInfer<InlineContext<Pattern, Schemas, E, Use>>
  : [IsAdopted<AllValidated<Schemas, Use>, Stated, Second>, MissesUser<E, Stated>] extends [
        true,
        false,
      ]
    ? Stated
    : NoInfer<InlineContext<Pattern, Schemas, E, Use>>

type IsAdopted<Given, Stated, Second> = [Stated] extends [Context<any, any, any>]
  ? IsHonos<Second> extends true
    ? true
    : InputOfContext<Stated> extends { out: infer Wanted }
      ? Given extends Wanted
        ? true
        : false
      : true
  : false

/** Whether the handler is sure of a user on a route that may have none. */
type MissesUser<E extends Env, Stated> = E['Variables'] extends AppEnv['Variables']
  ? false
  : Stated extends { var: { user: infer User } }
    ? undefined extends User
      ? false
      : true
    : false

/** It adds nothing to a type but its name, which TypeScript prints where an argument is missing. */
// biome-ignore lint/suspicious/noEmptyInterface: an empty type literal would not be printed
interface Hint<_Text> {}

/** Args that are not empty stay exactly as they are, since people compare their type. */
type WithHint<Own> = [keyof Mounts] extends [never]
  ? Own
  : [keyof Own] extends [never]
    ? Own & Hint<'args from a file name need a type: (c, { id }: { id: string }) => ...'>
    : Own

/** TypeScript cannot see a file's name, so a handler may state the args that a name supplies. */
type ArgsFor<Pattern extends string | RegExp, Stated> = [Stated] extends [never]
  ? NoInfer<WithHint<Args<Pattern>>>
  : true extends IsHonos<Stated> | IsSupplied<Args<Pattern>, Stated, keyof Mounts>
    ? Stated
    : NoInfer<Args<Pattern>>

type IsSupplied<Own, Stated, Mount> = Mount extends string
  ? Own & Omit<Args<Mount>, keyof Own> extends Stated
    ? true
    : never
  : never

/** Hono's types let a handler return nothing, for the sake of middleware such as `mount()`. */
type HonosResult<Schemas, Second> =
  IsHonos<Second> extends true
    ? Schemas extends { responses: WrittenResponses }
      ? never
      : // biome-ignore lint/suspicious/noConfusingVoidType: as in Hono's MiddlewareHandler
        MaybePromise<Response | TypedResponse | void>
    : never

/** `StatedContext` and `Second` are the handler's own annotations, and `never` where it has none. */
export type Target<
  Pattern extends string | RegExp,
  Schemas,
  E extends Env,
  Use,
  StatedContext,
  Second,
  Result,
> =
  | string
  | (((
      c: ContextFor<Pattern, Schemas, E, Use, StatedContext, Second>,
      args: ArgsFor<Pattern, Second>,
    ) => Result | NoInfer<HandlerResult<Schemas> | HonosResult<Schemas, Second>>) &
      NoInfer<HandlerFor<Pattern, Schemas>>)

/** It refuses nothing, but still tells a generic wrapper of the handler what its route is. */
export type AnyTarget<Pattern extends string | RegExp, Key> =
  Target<NoInfer<Pattern>, unknown, EnvFor<Key, never>, unknown, never, never, never> | object
