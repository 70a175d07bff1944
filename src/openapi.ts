export { openapi } from './openapi/document.js'
export type {
  OpenApiDocument,
  OpenApiOptions,
  OpenApiRoute,
  OpenApiWarning,
} from './openapi/types.js'
