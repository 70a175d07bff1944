import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { TypedResponse } from 'hono'
import type { ContentfulStatusCode, StatusCode } from 'hono/utils/http-status'
import type { JSONParsed } from 'hono/utils/types'
import type { FolderResponses, Settings } from './register.js'

/** By status: the schema of a JSON body, `null` for another body, or `false` if it is never sent. */
export type ResponseSchemas = { readonly [status: number]: StandardSchemaV1 | null | false }

/** In an object without `as const`, the type of `false` is `boolean`. */
export type WrittenResponses = { readonly [status: number]: StandardSchemaV1 | null | boolean }

/** Responses that only take statuses away say nothing of what the handler answers. */
export type OnlyRemoves<Responses> = [Responses[keyof Responses]] extends [never]
  ? false
  : Responses[keyof Responses] extends boolean
    ? true
    : false

/** One of Trieway's own pages. It is text for a client that asks for no other format. */
export type StatusPage<Status extends StatusCode = StatusCode> = Response &
  TypedResponse<string, Status, 'text'> & { _statusPage: true }

export type StatusOf<Key> = Key extends StatusCode
  ? Key
  : Key extends `${infer Status extends StatusCode}`
    ? Status
    : never

type AsJson<Value> = unknown extends Value ? unknown : JSONParsed<Value>

export type BodyOf<Schema> = Schema extends StandardSchemaV1
  ? AsJson<StandardSchemaV1.InferOutput<Schema>>
  : unknown

/** What a handler gives to `c.json()`. Under `checkResponses`, the schema makes the body of it. */
type Given<Schema extends StandardSchemaV1> = 'checkResponses' extends keyof Settings
  ? AsJson<StandardSchemaV1.InferInput<Schema>>
  : BodyOf<Schema>

/** A handler may send a list that it cannot change. */
type Frozen<Body> = Body extends object ? { readonly [Key in keyof Body]: Frozen<Body[Key]> } : Body

type AnswerFor<Status extends StatusCode, Schema> = Schema extends StandardSchemaV1
  ?
      | TypedResponse<Frozen<Given<Schema>>, Status, 'json'>
      | (BodyOf<Schema> extends string ? TypedResponse<BodyOf<Schema>, Status, 'text'> : never)
  : Schema extends boolean
    ? never
    : TypedResponse<unknown, Status, 'body' | 'redirect' | 'text'>

/** The keys under which a folder states statuses for some of its routes only. */
export type RouteKind = 'input' | 'body' | 'optional' | 'private'

type ErrorOf<Key> = `${StatusOf<Key>}` extends `${4 | 5}${string}` ? StatusOf<Key> : never

/** Each error that a folder's `responses` state, as its status and its schema. */
type ErrorsIn<Responses> = unknown extends Responses
  ? never
  : Responses extends unknown
    ? {
        [Key in keyof Responses]-?: Key extends RouteKind
          ? ErrorsIn<Responses[Key]>
          : [ErrorOf<Key>] extends [never]
            ? never
            : [ErrorOf<Key>, Responses[Key]]
      }[keyof Responses]
    : never

/** TypeScript cannot see which folder a module is in, so the errors of all folders count. */
type FolderError = {
  [File in keyof FolderResponses]: ErrorsIn<FolderResponses[File]>
}[keyof FolderResponses]

export type FolderStatus = FolderError[0]

type FolderAnswer<Own, Each = FolderError> = Each extends [
  infer Status extends StatusCode,
  infer Schema,
]
  ? Status extends Own
    ? never
    : AnswerFor<Status, Schema>
  : never

/** What agrees with `responses`. A response whose type tells nothing cannot contradict them. */
export type AllowedAnswer<Responses> = Responses extends unknown
  ? OnlyRemoves<Responses> extends true
    ? Response
    :
        | (Response &
            { [Key in keyof Responses]: AnswerFor<StatusOf<Key>, Responses[Key]> }[keyof Responses])
        | (Response & FolderAnswer<StatusOf<keyof Responses>>)
        | StatusPage
        | (Response & { _status?: undefined })
  : never

/**
 * Hono widens a body's literals, and types an answer without a status as having any. To be held
 * against `responses`, the body keeps its literals and the status is 200.
 */
export type ExactAnswers<Responses> = Responses extends unknown
  ? OnlyRemoves<Responses> extends true
    ? unknown
    : {
        json<const Body, Status extends ContentfulStatusCode = 200>(
          body: Body,
          status?: Status | { status?: Status; headers?: ResponseInit['headers'] },
          headers?: Record<string, string | string[]>,
        ): Response & TypedResponse<JSONParsed<Body>, NoInfer<Status>, 'json'>
        text<Body extends string>(text: Body): Response & TypedResponse<Body, 200, 'text'>
      }
  : never
