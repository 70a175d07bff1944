export type { RouteDefinition } from './runtime/router/definition.js'
export { Router, type RouterMatch, type RouterRoute } from './runtime/router/router.js'
