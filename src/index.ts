export { createApp } from './app/create-app.js'
export { dispatcher } from './app/dispatcher.js'
export { inspectable } from './app/inspectable.js'
export { url } from './app/url.js'
export type { ApiDeclarations, ApiEndpoint } from './declare/api.js'
export type { Args } from './declare/args.js'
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
} from './declare/declarations.js'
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
} from './declare/register.js'
export type { StatusPage } from './declare/responses.js'
export type { Declaration, Handler, RouteOptions, TypedDeclaration } from './declare/types.js'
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
} from './errors.js'
export { statusPage } from './failure/status-page.js'
export { lazy } from './lazy/lazy.js'
export type { LazyOptions } from './lazy/options.js'
export type { CompiledRoutes } from './load/table.js'
export type { AppOptions, MatchedRoute, Plugin } from './state/options.js'
export { matched } from './state/request.js'
