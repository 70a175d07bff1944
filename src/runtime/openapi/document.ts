import type { Access } from '../declare/types.js'
import type { CompiledRoutes } from '../load/table.js'
import { compiledEntries } from './compiled-entries.js'
import { Components } from './components.js'
import { describeOperation } from './operation.js'
import { nameOperations } from './operation-ids.js'
import { checkOptions } from './options.js'
import { arrangePaths } from './paths.js'
import type { ListedRouter } from './router-entries.js'
import type {
  JsonObject,
  OpenApiDocument,
  OpenApiOptions,
  OpenApiRoute,
  OpenApiWarning,
  Operation,
  RouteEntry,
  Warn,
} from './types.js'

/**
 * The OpenAPI 3.1 document for a compiled table or a `Router`. It loads the route modules, and
 * rejects with a `LoadError` if one throws.
 */
export async function openapi(
  routes: CompiledRoutes | ListedRouter,
  options: OpenApiOptions = {},
): Promise<OpenApiDocument> {
  checkOptions(options)
  const {
    title = 'API',
    version = '0.0.0',
    description,
    securitySchemes,
    filter,
    onWarning = logWarning,
  } = options
  const routeOf = ({ method, pattern, access, controller, handler }: RouteEntry): OpenApiRoute => ({
    method,
    pattern,
    access: access ?? options.access ?? 'public',
    controller,
    handler,
  })
  // A route with optional segments has several entries, and gets each warning once.
  const warnings = new Map<string, OpenApiWarning>()
  const warnerOf =
    (entry: RouteEntry): Warn =>
    (problem, hint) => {
      const message = `${entry.method || 'ANY'} ${entry.pattern} ${problem}.`
      const warning = { route: routeOf(entry), message, hint }
      warnings.set(JSON.stringify(warning), warning)
    }

  // A Router's entries need the pattern parser, which a split upload then keeps in its own chunk.
  const isRouter = typeof (routes as ListedRouter)?.orderedRoutes === 'function'
  const all = isRouter
    ? (await import('./router-entries.js')).routerEntries(routes as ListedRouter)
    : compiledEntries(routes as CompiledRoutes)
  const entries = all.filter((entry) => !filter || filter(routeOf(entry)))

  const operations: Operation[] = []
  for (const path of arrangePaths(entries, warnerOf)) {
    for (const [method, entry] of [...path.entries].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const { access } = routeOf(entry)
      operations.push({ method, path, entry, access, ...(await entry.load(access)) })
    }
  }

  const components = new Components()
  const paths: OpenApiDocument['paths'] = {}
  for (const [operation, operationId] of nameOperations(operations, warnerOf)) {
    const { method, path, entry, access } = operation
    paths[path.template] = {
      ...paths[path.template],
      [method.toLowerCase()]: {
        operationId,
        ...(await describeOperation(operation, components, warnerOf(entry))),
        ...(access !== 'public' && { security: securityOf(access, options), 'x-access': access }),
      },
    }
  }
  for (const warning of warnings.values()) onWarning(warning)

  const [schemas, withNames] = components.finish()
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers: serversOf(options),
    paths,
    components: (schemas ?? securitySchemes) && { schemas, securitySchemes },
  }
  // The copy has no undefined values and shares no object, so the caller is free to change it.
  return JSON.parse(JSON.stringify(document, withNames))
}

function logWarning({ message, hint }: OpenApiWarning): void {
  console.warn(`trieway/openapi: ${message} ${hint}`)
}

function securityOf(access: Access, options: OpenApiOptions): readonly JsonObject[] | undefined {
  const { securitySchemes = {} } = options
  const asked = options.security ?? Object.keys(securitySchemes).map((name) => ({ [name]: [] }))
  if (!asked.length) return undefined
  // The empty requirement is met by a request without credentials.
  return access === 'optional' ? [...asked, {}] : asked
}

function serversOf({ servers, basePath }: OpenApiOptions): JsonObject[] | undefined {
  if (servers)
    return servers.map((server) => (typeof server === 'string' ? { url: server } : server))
  const base = basePath?.replace(/\/+$/, '')
  if (!base) return undefined
  const names = [...base.matchAll(/\/:([^/]+)/g)].map(([, name]) => [name, { default: name }])
  const variables = names.length ? Object.fromEntries(names) : undefined
  return [{ url: base.replace(/\/:([^/]+)/g, '/{$1}'), variables }]
}
