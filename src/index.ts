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
export type { AppEnv, Mounts, Patterns, Register, Types, Untyped } from './declare/register.js'
export type { Declaration, Handler, RouteOptions, TypedDeclaration } from './declare/types.js'
export { createApp } from './dispatch/create-app.js'
export { dispatcher } from './dispatch/dispatcher.js'
export { statusPage } from './dispatch/status-page.js'
export type { AppOptions, CompiledRoutes, MatchedRoute, Plugin } from './dispatch/types.js'
export { url } from './dispatch/url.js'
export { matched } from './dispatch/visit.js'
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
