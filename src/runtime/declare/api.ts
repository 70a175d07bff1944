import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { ClientInput } from './client-input.js'
import type { Answers, FolderReplies, Replies, ToEndpoint } from './replies.js'
import type { InputOfContext } from './target.js'
import type { InputTarget, TypedDeclaration } from './types.js'
import type { IsAny } from './utilities.js'

type Items<Exported> = Exported extends readonly (infer Item)[] ? Items<Item> : Exported

/** The declarations in one export by their keys, so that no route has to search an array. */
export type ApiDeclarations<Exported> =
  IsAny<Exported> extends true
    ? unknown
    : {
        [Item in Items<Exported> as Item extends { '~key': infer Key extends string }
          ? Key
          : never]: Item
      }

type OrUnknown<T> = [T] extends [never] ? unknown : T

/** A pattern whose type is only `string` gives an index signature, which is slower to ask. */
type Lookup<Declarations, Key> = Key extends string
  ? Declarations extends Record<Key, infer Found>
    ? Found
    : Key extends keyof Declarations
      ? Declarations[Key]
      : never
  : never

/** The keys in a folder's `responses` that hold for a route because of its schemas. */
type KindsOf<Schemas> = {
  [Key in keyof Schemas & InputTarget]: Schemas[Key] extends StandardSchemaV1
    ? 'input' | (Key extends 'json' | 'form' ? 'body' : never)
    : never
}[keyof Schemas & InputTarget]

type Endpoint<Params, Refusal, Folders, Schemas, Use, Result, Input> = ToEndpoint<
  ClientInput<Params, Schemas, Input, Use>,
  Replies<
    Schemas,
    Answers<Result>,
    Use extends { answer: infer Answer } ? Answer : never,
    Refusal | ('input' extends KindsOf<Schemas> ? 400 : never),
    Folders extends [infer All, infer Level] ? FolderReplies<All, Level | KindsOf<Schemas>> : never
  >
>

/** A string target's answers are those of the handler that it names. */
type WithTarget<Params, Refusal, Folders, Schemas, Use, Target> = [Target] extends [
  (c: infer Stated, second: never) => infer Result,
]
  ? Endpoint<Params, Refusal, Folders, Schemas, Use, Result, InputOfContext<Stated>>
  : Endpoint<Params, Refusal, Folders, Schemas, Use, Response, unknown>

type FromDeclaration<Params, Refusal, Folders, Target, Found> =
  Found extends TypedDeclaration<infer _Key, infer Schemas, infer Result, infer Input, infer Use>
    ? [Target] extends [never]
      ? Endpoint<Params, Refusal, Folders, Schemas, Use, Result, Input>
      : WithTarget<Params, Refusal, Folders, Schemas, Use, Target>
    : WithTarget<Params, Refusal, Folders, unknown, unknown, OrUnknown<Target>>

/**
 * One method of one path, in the shape that Hono's client reads. `Refusal` is 403 for a private
 * route, `Target` is the handler that a string target names, `Folders` lists the `responses` of the
 * folders around it, and `Level` is its access. The client works this out for every route, so each
 * step takes only what it needs, and TypeScript can reuse its result.
 */
export type ApiEndpoint<
  Params,
  Refusal,
  Target,
  Declarations = unknown,
  Key = '',
  Folders = [],
  Level = never,
> = FromDeclaration<
  Params,
  Refusal,
  Folders extends [] ? [] : [Folders, Level],
  Target,
  OrUnknown<Lookup<Declarations, Key>>
>
