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

/** A pattern whose type is only `string` gives an index signature, which is slower to ask. */
type Find<Declarations, Key> = Key extends string
  ? Declarations extends Record<Key, infer Found>
    ? Found
    : Key extends keyof Declarations
      ? Declarations[Key]
      : never
  : never

interface Reply<Status, Output, Format> {
  status: Status
  output: Output
  outputFormat: Format
}

type ReplyOf<Answer> =
  IsAny<Answer> extends true
    ? Reply<StatusCode, unknown, string>
    : Answer extends { _status: infer Status; _data: infer Output; _format: infer Format }
      ? Reply<Status, Output, Format>
      : Reply<StatusCode, unknown, string>

type StatedReply<Responses> = {
  [Key in keyof Responses]: Reply<
    StatusOf<Key>,
    BodyOf<Responses[Key]>,
    Responses[Key] extends null
      ? 'body'
      : BodyOf<Responses[Key]> extends string
        ? 'json' | 'text'
        : 'json'
  >
}[keyof Responses]

/** Trieway's own refusals and pages count unless `responses` describes their status. */
type Replies<Schemas, Answer, Refusal extends StatusCode> = Schemas extends {
  responses: infer Responses extends ResponseSchemas
}
  ?
      | StatedReply<Responses>
      | PageReply<
          Exclude<
            Refusal | ExactStatus<ReplyOf<Extract<Answer, StatusPage>>>,
            StatusOf<keyof Responses>
          >
        >
  : ReplyOf<Answer> | PageReply<Refusal>

type PageReply<Status> = [Status] extends [never] ? never : Reply<Status, string, 'text'>

type ExactStatus<Each> = Each extends { status: infer Status }
  ? ContentfulStatusCode extends Status
    ? never
    : Status
  : never

/** An answer that names no status leaves out those that others name, so that each one narrows. */
type ToEndpoint<Input, Each, Named = ExactStatus<Each>> =
  Each extends Reply<infer Status, infer Output, infer Format>
    ? {
        input: Input
        output: Output
        outputFormat: Format
        status: ContentfulStatusCode extends Status ? Without<Status, Named> : Status
      }
    : never

type Without<Status, Named> = [Named] extends [never]
  ? Status
  : Exclude<Status, Exclude<Named, 200>>

type Invalid<Schemas> = {
  [Key in keyof Schemas & InputTarget]: Schemas[Key] extends StandardSchemaV1 ? 400 : never
}[keyof Schemas & InputTarget]

/** A handler that only throws still needs an entry, or the client would have no method for it. */
type Answered<Result> = [Awaited<Result>] extends [never] ? Response : Awaited<Result>

type Endpoint<Params, Refusal extends StatusCode, Schemas, Result, Input> = ToEndpoint<
  ClientInput<Params, Schemas, Input>,
  Replies<Schemas, Answered<Result>, Refusal | Invalid<Schemas>>
>

type WithTarget<Params, Refusal extends StatusCode, Target, Schemas, Result, Input> = [
  Target,
] extends [never]
  ? Endpoint<Params, Refusal, Schemas, Result, Input>
  : [Target] extends [(c: infer Stated, second: never) => infer Returned]
    ? Endpoint<Params, Refusal, Schemas, Returned, InputOfContext<Stated>>
    : Endpoint<Params, Refusal, Schemas, Response, unknown>

type FromDeclaration<Params, Refusal extends StatusCode, Target, Found> = [Found] extends [never]
  ? WithTarget<Params, Refusal, Target, unknown, Response, unknown>
  : Found extends TypedDeclaration<infer _Key, infer Schemas, infer Result, infer Input>
    ? WithTarget<Params, Refusal, Target, Schemas, Result, Input>
    : never

/**
 * One method of one path, in the shape that Hono's client reads. `Refusal` is 403 for a private
 * route, and `Target` is the handler that a string target names.
 */
export type ApiEndpoint<
  Params,
  Refusal extends StatusCode,
  Target,
  Declarations = unknown,
  Key = never,
> = FromDeclaration<Params, Refusal, Target, Find<Declarations, Key>>
