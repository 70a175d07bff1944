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
  Entry,
  JsonObject,
  OpenApiDocument,
  OpenApiOptions,
  OpenApiWarning,
  Operation,
  RouteEntry,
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
  const { title = 'API', version = '0.0.0', description, securitySchemes } = options
  // A route with optional segments has several entries, and gets each warning once.
  const warnings = new Map<string, OpenApiWarning>()
  const entries = (await entriesOf(routes)).flatMap((entry): Entry[] => {
    const { method, pattern, access = options.access ?? 'public', controller, handler } = entry
    const route = { method, pattern, access, controller, handler }
    const warn = (problem: string, hint: string): void => {
      const warning = { route, message: `${method || 'ANY'} ${pattern} ${problem}.`, hint }
      warnings.set(JSON.stringify(warning), warning)
    }
    return !options.filter || options.filter(route) ? [{ ...entry, access, warn }] : []
  })

  const operations: Operation[] = []
  for (const path of arrangePaths(entries)) {
    for (const [method, entry] of [...path.entries].sort(([a], [b]) => (a < b ? -1 : 1))) {
      operations.push({ method, path, entry, ...(await entry.load(entry.access)) })
    }
  }

  const components = new Components()
  const paths: OpenApiDocument['paths'] = {}
  for (const [operation, operationId] of nameOperations(operations)) {
    const { method, path } = operation
    const { access } = operation.entry
    paths[path.template] = {
      ...paths[path.template],
      [method.toLowerCase()]: {
        ...(await describeOperation(operation, operationId, components)),
        ...(access !== 'public' && { security: securityOf(access, options), 'x-access': access }),
      },
    }
  }
  for (const warning of warnings.values()) (options.onWarning ?? logWarning)(warning)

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

async function entriesOf(routes: CompiledRoutes | ListedRouter): Promise<RouteEntry[]> {
  const isRouter = typeof (routes as ListedRouter)?.orderedRoutes === 'function'
  if (!isRouter) return compiledEntries(routes as CompiledRoutes)
  // A Router's entries need the pattern parser, which a split upload then keeps in its own chunk.
  return (await import('./router-entries.js')).routerEntries(routes as ListedRouter)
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
