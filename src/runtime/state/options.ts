import type { Context, Env } from 'hono'
import type { AppEnv } from '../declare/register.js'
import type { Access, MaybePromise } from '../declare/types.js'

/** What a hook may return: a response, or nothing to let the request go on. */
// biome-ignore lint/suspicious/noConfusingVoidType: a hook with no return statement must fit
export type HookResult = MaybePromise<Response | undefined | void>

export interface AppOptions<E extends Env = AppEnv> {
  /** Gets everything that is thrown. Returns a response, or nothing for the default. */
  handleException?: (c: Context<E>, error: unknown) => HookResult
  /** Runs for private routes. Returns the user, a response to send instead, or nothing. */
  authenticate?: (
    c: Context<E>,
  ) => MaybePromise<UserOf<E> | Response | Error | false | null | undefined | '' | 0>
  /** The access of routes that do not state their own. Default: `'public'`. */
  access?: Access
  /** What a path gets that has a route with or without its last slash. Default: `'redirect'`. */
  trailingSlash?: 'redirect' | 'strict' | 'ignore'
  /** The path below which the routes are served. A `:name` segment is a placeholder. */
  basePath?: string
  plugins?: readonly Plugin<E>[]
  /** The most that is read for a `json` or `form` schema. Default: 1 MiB. */
  maxBodyBytes?: number
  /** Sends each JSON answer as its schema in `responses` gives it. Default: `false`. */
  checkResponses?: boolean
}

type UserOf<E extends Env> = E['Variables'] extends { user: infer User } ? User : unknown

export interface Plugin<E extends Env = AppEnv> {
  /** Settles equal orders. Default: the file's name. */
  name?: string
  /** Lower runs first. Default: 50. */
  order?: number
  onRequest?(c: Context<E>): HookResult
  /** Runs after the access check. */
  onMatch?(c: Context<E>, route: MatchedRoute): HookResult
  onResponse?(c: Context<E>, response: Response): HookResult
  /** Only observes. */
  onError?(c: Context<E>, error: unknown): unknown
}

export interface MatchedRoute {
  pattern: string
  /** The target's module as it was written, or the path of the module that holds the handler. */
  controller: string
  /** The name of the export. */
  handler: string
  access: Access
  args: Record<string, unknown>
  /** For a route made by `files()`, the file's path in its folder. */
  file?: string
}
