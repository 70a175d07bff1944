import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { PackedParts } from '../../routing/format/packed-table.js'
import type { Access, RouteOptions } from '../declare/types.js'
import type { StatedResponses } from '../load/responses.js'

export type JsonObject = Record<string, unknown>

export interface OpenApiOptions {
  /** Default: `API`. */
  title?: string
  /** The version of your API. Default: `0.0.0`. */
  version?: string
  description?: string
  /** URLs or Server Objects. Default: `basePath`, if there is one. */
  servers?: readonly (string | { url: string; description?: string; variables?: JsonObject })[]
  /** Security Scheme Objects by name. A private route asks for any one of them. */
  securitySchemes?: Record<string, JsonObject>
  /** What private routes ask for instead, where they need scopes or several schemes at once. */
  security?: readonly Record<string, readonly string[]>[]
  /** The app's own option: the access of routes that do not state theirs. Default: `'public'`. */
  access?: Access
  /** The app's own option. */
  basePath?: string
  /** Leaves out, without a warning, the routes for which it returns false. */
  filter?: (route: OpenApiRoute) => boolean
  /** Gets what the document cannot express. Default: `console.warn`. */
  onWarning?: (warning: OpenApiWarning) => void
}

export interface OpenApiRoute {
  /** Empty for a route that takes any method. */
  method: string
  pattern: string
  access: Access
  controller: string
  handler: string
}

export interface OpenApiWarning {
  route: OpenApiRoute
  /** What is wrong. */
  message: string
  /** What to write instead. */
  hint: string
}

export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string; description?: string }
  servers?: JsonObject[]
  paths: Record<string, Record<string, JsonObject>>
  components?: {
    schemas?: Record<string, JsonObject>
    securitySchemes?: Record<string, JsonObject>
  }
}

/** One variant of a route for one method, whether it is compiled or in a `Router`. */
export interface RouteEntry extends Omit<OpenApiRoute, 'access'> {
  access: Access | undefined
  parts: PackedParts
  /** The custom types that its captures may name. */
  types: Record<string, StandardSchemaV1>
  load(access: Access): Promise<Statements>
}

export interface Statements {
  options: RouteOptions
  /** What the route and its folders state about its answers. */
  stated: StatedResponses
}

/** An entry that the document describes, with the access that holds for it. */
export interface Entry extends RouteEntry {
  access: Access
  warn: Warn
}

export interface Path {
  template: string
  /** The names in the template. They are those of the first route with this shape. */
  names: string[]
  entries: Map<string, Entry>
}

export interface Operation extends Statements {
  method: string
  path: Path
  entry: Entry
}

/** A request is described by what its schema takes, and a response by what it gives. */
export type Side = 'input' | 'output'

export type Warn = (message: string, hint: string) => void
