export { openapi } from './runtime/openapi/document.js'
export type {
  OpenApiDocument,
  OpenApiOptions,
  OpenApiRoute,
  OpenApiWarning,
} from './runtime/openapi/types.js'
