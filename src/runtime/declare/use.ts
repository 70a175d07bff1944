// biome-ignore-all lint/suspicious/noExplicitAny: Hono's own way to say "whichever"
import type { Context, Next, TypedResponse } from 'hono'

/** Hono's `MiddlewareHandler`, or a `validator()`, whose answers are typed as `TypedResponse` alone. */
// biome-ignore lint/suspicious/noConfusingVoidType: as in Hono's MiddlewareHandler
type Middleware = (c: Context<any, string>, next: Next) => Promise<Response | TypedResponse | void>

export type UseOption = Middleware | readonly Middleware[]

/**
 * TypeScript puts off a call such as `zValidator(...)` until it has typed the handler to its left,
 * unless it has met the call before. So an earlier signature looks at `use`, and then fails.
 */
export interface UseInAdvance {
  use?: UseOption | undefined
  '~never': never
}

/**
 * Infers `use` twice. `Early` types the handler, at which time a function that is written in the
 * list has no type yet. The mapped type reads the items beside it. `Whole` is for the client.
 * An optional property would hide the `undefined` of `isOn ? guard : undefined`.
 */
export type InferUse<Early, Whole> =
  ({ use: Early | { [Index in keyof Early]: Early[Index] } } & { use: Whole }) | object

type Nothing = Record<never, never>

interface Parts<Variables = any, Input = any> {
  variables: Variables
  in: PartOf<Input, 'in'>
  out: PartOf<Input, 'out'>
}

type PartOf<Whole, Key extends string> = 0 extends 1 & Whole
  ? Nothing
  : Whole extends Record<Key, infer Part>
    ? unknown extends Part
      ? Nothing
      : Part
    : Nothing

type OfOne<Item, Part extends keyof Parts> = Item extends (c: infer Stated, next: never) => unknown
  ? unknown extends Stated
    ? Nothing
    : Stated extends Context<infer E, any, infer Input>
      ? Parts<PartOf<E, 'Variables'>, Input>[Part]
      : Nothing
  : Nothing

type KeysOfAny<Each> = Each extends unknown ? keyof Each : never

type ValueAt<Each, Key> = Each extends unknown
  ? Key extends keyof Each
    ? Each[Key]
    : undefined
  : never

/** What only some of the alternatives give may be missing. */
type Either<Each, Some extends PropertyKey = Exclude<KeysOfAny<Each>, keyof Each>> = [
  Some,
] extends [never]
  ? Each
  : Pick<Each, keyof Each> & { [Key in Some]?: ValueAt<Each, Key> }

type OfAll<Items, Part extends keyof Parts> = (
  Items extends unknown
    ? (part: OfOne<Items, Part>) => void
    : never
) extends (part: infer All) => void
  ? All
  : never

type OfEach<Use, Part extends keyof Parts> = Use extends readonly [infer First, ...infer Rest]
  ? Either<OfOne<First, Part>> & OfEach<Rest, Part>
  : Use extends readonly (infer Item)[]
    ? Nothing & OfAll<Item, Part>
    : OfOne<Use, Part>

/** The variables that `use` sets, or what its validators take in or give out. */
export type Used<Use, Part extends keyof Parts> = unknown extends Use
  ? Nothing
  : Either<OfEach<Use, Part>>

/** As in Hono, an answer of middleware counts only if its type tells its status. */
type AnswerOf<Use> = Use extends readonly (infer Item)[]
  ? AnswerOf<Item>
  : Use extends (c: never, next: never) => infer Result
    ? unknown extends Awaited<Result>
      ? never
      : Extract<Awaited<Result>, { _status: unknown }>
    : never

/** What the client needs to know of `use`, in types that an emitted declaration can spell. */
export type UseForClient<Use> = unknown extends Use
  ? unknown
  : [AnswerOf<Use> | keyof Used<Use, 'in'>] extends [never]
    ? unknown
    : {
        answer: AnswerOf<Use>
        in: Used<Use, 'in'> extends infer In ? { [Key in keyof In]: In[Key] } : never
      }
