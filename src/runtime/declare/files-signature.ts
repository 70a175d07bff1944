import type { AnyTarget, Target } from './target.js'
import type {
  Access,
  GivenSchemas,
  HandlerResult,
  OptionalResponses,
  OptionalSchema,
  RouteOptions,
  TypedDeclaration,
} from './types.js'
import type { InferUse, UseForClient, UseInAdvance } from './use.js'
import type { EnvFor, InferAccess } from './user.js'

type FileSchemas<Query, Header, Cookie, Responses> = {
  query: Query
  header: Header
  cookie: Cookie
  responses: Responses
}

/** As `Declare`, with a folder for the pattern, and no body. */
export type Files = {
  <const Folder extends string>(
    folder: Folder,
    target: AnyTarget<string, `FILES ${Folder}`>,
    options: UseInAdvance,
  ): never
  <
    Query extends OptionalSchema = undefined,
    Header extends OptionalSchema = undefined,
    Cookie extends OptionalSchema = undefined,
    Responses extends OptionalResponses = undefined,
    StatedContext = never,
    Second = never,
    Result extends HandlerResult<{ responses: Responses }> = never,
    const Folder extends string = string,
    Level extends Access = never,
    const EarlyUse = unknown,
    const Use = unknown,
  >(
    folder: Folder,
    target: Target<
      string,
      NoInfer<FileSchemas<Query, Header, Cookie, Responses>>,
      EnvFor<`FILES ${Folder}`, Level>,
      EarlyUse,
      StatedContext,
      Second,
      Result
    >,
    options?: RouteOptions<Query, undefined, undefined, Header, Cookie, Responses> &
      InferAccess<Level> &
      InferUse<EarlyUse, Use>,
  ): NoInfer<
    TypedDeclaration<
      `FILES ${Folder}`,
      GivenSchemas<FileSchemas<Query, Header, Cookie, Responses>>,
      Result,
      unknown,
      UseForClient<Use>
    >
  >
}
