export { createApp } from './runtime/app/create-app.js'
export { dispatcher } from './runtime/app/dispatcher.js'
export { inspectable } from './runtime/app/inspectable.js'
export { url } from './runtime/app/url.js'
export type { ApiDeclarations, ApiEndpoint } from './runtime/declare/api.js'
export type { Args } from './runtime/declare/args.js'
export {
  any,
  base,
  del,
  files,
  get,
  head,
  on,
  options,
  patch,
  post,
  put,
} from './runtime/declare/declarations.js'
export type {
  AppEnv,
  FolderResponses,
  Mounts,
  OptionalRoutes,
  OptionalUserEnv,
  Patterns,
  Register,
  Settings,
  Types,
  Untyped,
} from './runtime/declare/register.js'
export type { StatusPage } from './runtime/declare/responses.js'
export type {
  Declaration,
  Handler,
  RouteOptions,
  TypedDeclaration,
} from './runtime/declare/types.js'
export {
  BadRequest,
  ContentTooLarge,
  Forbidden,
  LoadError,
  MethodNotAllowed,
  NotFound,
  UriTooLong,
  ValidationError,
  type ValidationIssue,
} from './runtime/errors.js'
export { statusPage } from './runtime/failure/status-page.js'
export { lazy } from './runtime/lazy/lazy.js'
export type { LazyOptions } from './runtime/lazy/lazy-options.js'
export type { CompiledRoutes } from './runtime/load/table.js'
export { matched } from './runtime/state/matched.js'
export type { AppOptions, MatchedRoute, Plugin } from './runtime/state/options.js'
