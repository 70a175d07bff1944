import type { ContentfulStatusCode, StatusCode } from 'hono/utils/http-status'
import type { BodyOf, FolderStatus, OnlyRemoves, RouteKind, StatusOf } from './responses.js'
import type { IsAny } from './utilities.js'

type Reply<Status, Output, Format> = { _status: Status; _data: Output; _format: Format }

type AnyReply = Reply<StatusCode, unknown, string>

type Pages<Status> = Status extends unknown ? Reply<Status, string, 'text'> : never

type ReplyOf<Result> = Result extends { _status: unknown }
  ? Result
  : Result extends Promise<infer Answer>
    ? ReplyOf<Answer>
    : AnyReply

/** A handler that only throws still needs a reply, or the client would have no method for it. */
export type Answers<Result> =
  IsAny<Result> extends true
    ? AnyReply
    : [ReplyOf<Result>] extends [never]
      ? AnyReply
      : ReplyOf<Result>

/** Stands for a status that is taken away, until the replies are listed for the client. */
type NoReply<Status> = Reply<Status, never, 'none'>

type StatedReply<Responses> = unknown extends Responses
  ? never
  : {
      [Key in keyof Responses]-?: Responses[Key] extends boolean
        ? NoReply<StatusOf<Key>>
        : Responses[Key] extends null
          ? Pages<StatusOf<Key>>
          : Reply<
              StatusOf<Key>,
              BodyOf<Responses[Key]>,
              BodyOf<Responses[Key]> extends string ? 'json' | 'text' : 'json'
            >
    }[keyof Responses]

type StatusIn<Each> = Each extends { _status: infer Status } ? Status : never

/** The nearer replies, and those of the others whose status they leave open. */
type Over<Farther, Nearer> = Nearer | Exclude<Farther, { _status: StatusIn<Nearer> }>

type ForKind<Responses, Kind> = Responses extends unknown
  ? Kind extends keyof Responses
    ? StatedReply<Responses[Kind]>
    : never
  : never

/** What one folder states for a route of these kinds. */
type FolderReply<Responses, Kinds> = unknown extends Responses
  ? never
  : Over<
      Over<
        Over<StatedReply<Omit<Responses, RouteKind>>, ForKind<Responses, Kinds & 'input'>>,
        ForKind<Responses, Kinds & 'body'>
      >,
      ForKind<Responses, Exclude<Kinds, 'input' | 'body'>>
    >

/** What a route's folders state, from their `responses` with the outermost first. */
export type FolderReplies<Folders, Kinds> = Folders extends [...infer Outer, infer Nearest]
  ? Over<FolderReplies<Outer, Kinds>, FolderReply<Nearest, Kinds>>
  : never

type PagesIn<Answer> = Extract<Answer, { _statusPage: true }>

/** Trieway's own refusals and pages give way to a folder's statement. Other answers stay. */
type Unstated<Answer, Refusal, Stated, Borrowed = never> = [Stated] extends [never]
  ? Answer | Borrowed | Pages<Refusal>
  :
      | Exclude<Answer, { _statusPage: true }>
      | Over<Borrowed | Pages<Refusal | StatusIn<PagesIn<Answer>>>, Stated>

/** The errors that a handler may return because some folder states them, if not always its own. */
type BorrowedIn<Answer> = [FolderStatus] extends [never]
  ? never
  : Extract<Answer, { _status: FolderStatus }>

/** A route's `responses` stand for its handler's answers, and have the last word on a status. */
export type Replies<Schemas, Answer, Added, Refusal, ByFolders> = Schemas extends {
  responses: infer Responses
}
  ? Over<
      Unstated<
        Added | (OnlyRemoves<Responses> extends true ? Answer : PagesIn<Answer>),
        Refusal,
        ByFolders,
        BorrowedIn<Answer>
      >,
      StatedReply<Responses>
    >
  : Unstated<Answer | Added, Refusal, ByFolders>

type NamedStatus<Each> = Each extends AnyReply
  ? ContentfulStatusCode extends Each['_status']
    ? never
    : Each['_status']
  : never

/** An answer that names no status leaves out those that others name, so that each one narrows. */
type Narrowed<Status, Named> = ContentfulStatusCode extends Status
  ? Exclude<Status, Exclude<Named, 200>>
  : Status

export type ToEndpoint<Input, Each, Named = NamedStatus<Each>> = Each extends AnyReply
  ? Each['_format'] extends 'none'
    ? never
    : {
        input: Input
        output: Each['_data']
        outputFormat: Each['_format']
        status: Narrowed<Each['_status'], Named>
      }
  : never
