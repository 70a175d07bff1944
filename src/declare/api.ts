import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { ContentfulStatusCode, StatusCode } from 'hono/utils/http-status'
import type { ClientInput } from './client-input.js'
import type { BodyOf, ResponseSchemas, StatusOf, StatusPage } from './responses.js'
import type { InputOfContext } from './target.js'
import type { InputTarget, TypedDeclaration } from './types.js'

type IsAny<T> = 0 extends 1 & T ? true : false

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

type Find<Declarations, Key, Found = Lookup<Declarations, Key>> = [Found] extends [never]
  ? unknown
  : Found

/** A pattern whose type is only `string` gives an index signature, which is slower to ask. */
type Lookup<Declarations, Key> = Key extends string
  ? Declarations extends Record<Key, infer Found>
    ? Found
    : Key extends keyof Declarations
      ? Declarations[Key]
      : never
  : never

type Reply<Status, Output, Format> = { _status: Status; _data: Output; _format: Format }

type AnyReply = Reply<StatusCode, unknown, string>

type PageReply<Status> = [Status] extends [never] ? never : Reply<Status, string, 'text'>

type ReplyOf<Result> = Result extends { _status: unknown }
  ? Result
  : Result extends Promise<infer Answer>
    ? ReplyOf<Answer>
    : AnyReply

/** A handler that only throws still needs a reply, or the client would have no method for it. */
type Answers<Result> =
  IsAny<Result> extends true
    ? AnyReply
    : [ReplyOf<Result>] extends [never]
      ? AnyReply
      : ReplyOf<Result>

type StatedReply<Responses> = {
  [Key in keyof Responses]: Responses[Key] extends null
    ? PageReply<StatusOf<Key>>
    : Reply<
        StatusOf<Key>,
        BodyOf<Responses[Key]>,
        BodyOf<Responses[Key]> extends string ? 'json' | 'text' : 'json'
      >
}[keyof Responses]

/** Trieway's own refusals and pages count unless `responses` describes their status. */
type Replies<Schemas, Answer, Refusal> = Schemas extends { responses: ResponseSchemas }
  ?
      | StatedReply<Schemas['responses']>
      | PageReply<
          Exclude<
            Refusal | Extract<Answer, StatusPage>['_status'],
            StatusOf<keyof Schemas['responses']>
          >
        >
  : Answer | PageReply<Refusal>

type NamedStatus<Each> = Each extends AnyReply
  ? ContentfulStatusCode extends Each['_status']
    ? never
    : Each['_status']
  : never

/** An answer that names no status leaves out those that others name, so that each one narrows. */
type Narrowed<Status, Named> = ContentfulStatusCode extends Status
  ? Exclude<Status, Exclude<Named, 200>>
  : Status

type ToEndpoint<Input, Each, Named = NamedStatus<Each>> = Each extends AnyReply
  ? {
      input: Input
      output: Each['_data']
      outputFormat: Each['_format']
      status: Narrowed<Each['_status'], Named>
    }
  : never

type Invalid<Schemas> = {
  [Key in keyof Schemas & InputTarget]: Schemas[Key] extends StandardSchemaV1 ? 400 : never
}[keyof Schemas & InputTarget]

type Endpoint<Params, Refusal, Schemas, Result, Input> = ToEndpoint<
  ClientInput<Params, Schemas, Input>,
  Replies<Schemas, Answers<Result>, Refusal | Invalid<Schemas>>
>

/** A string target's answers are those of the handler that it names. */
type WithTarget<Params, Refusal, Target, Schemas> = [Target] extends [
  (c: infer Stated, second: never) => infer Result,
]
  ? Endpoint<Params, Refusal, Schemas, Result, InputOfContext<Stated>>
  : Endpoint<Params, Refusal, Schemas, Response, unknown>

type FromDeclaration<Params, Refusal, Target, Found> =
  Found extends TypedDeclaration<infer _Key, infer Schemas, infer Result, infer Input>
    ? [Target] extends [never]
      ? Endpoint<Params, Refusal, Schemas, Result, Input>
      : WithTarget<Params, Refusal, Target, Schemas>
    : WithTarget<Params, Refusal, [Target] extends [never] ? unknown : Target, unknown>

/**
 * One method of one path, in the shape that Hono's client reads. `Refusal` is 403 for a private
 * route, and `Target` is the handler that a string target names. The client works this out for
 * every route, so each step takes only what it needs, and TypeScript can reuse its result.
 */
export type ApiEndpoint<
  Params,
  Refusal,
  Target,
  Declarations = unknown,
  Key = '',
> = FromDeclaration<Params, Refusal, Target, Find<Declarations, Key>>
