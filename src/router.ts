export type { RouteDefinition } from './router/definition.js'
export { Router, type RouterMatch, type RouterRoute } from './router/router.js'
