import type { CompiledRoutes } from '../load/table.js'
import { compiledEntries } from './compiled-entries.js'
import { Components } from './components.js'
import { describeOperation } from './operation.js'
import { checkOptions } from './options.js'
import { arrangePaths } from './paths.js'
import type { ListedRouter } from './router-entries.js'
import type {
  JsonObject,
  OpenApiDocument,
  OpenApiOptions,
  OpenApiRoute,
  OpenApiWarning,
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

  const components = new Components()
  const security =
    options.security ?? Object.keys(securitySchemes ?? {}).map((name) => ({ [name]: [] }))
  const ids = new Set<string>()
  const paths: OpenApiDocument['paths'] = {}
  for (const path of arrangePaths(entries, warnerOf)) {
    const item: Record<string, JsonObject> = {}
    paths[path.template] = item
    for (const [method, entry] of [...path.entries].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const isPrivate = routeOf(entry).access === 'private'
      item[method.toLowerCase()] = {
        operationId: claimId(method, path.template, ids),
        ...(await describeOperation(
          { method, path, entry, isPrivate },
          components,
          warnerOf(entry),
        )),
        ...(isPrivate && {
          security: security.length ? security : undefined,
          'x-access': 'private',
        }),
      }
    }
  }
  for (const warning of warnings.values()) onWarning(warning)

  const schemas = components.schemas.size ? Object.fromEntries(components.schemas) : undefined
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers: serversOf(options),
    paths,
    components: (schemas ?? securitySchemes) && { schemas, securitySchemes },
  }
  // The copy has no undefined values and shares no object, so the caller is free to change it.
  return JSON.parse(JSON.stringify(document))
}

function logWarning({ message, hint }: OpenApiWarning): void {
  console.warn(`trieway/openapi: ${message} ${hint}`)
}

/** A name such as `getPostsBySlug`. It comes from the path, so moving a handler does not change it. */
function claimId(method: string, template: string, taken: Set<string>): string {
  const words = template.replaceAll('{', ' by ').match(/[a-z\d]+/gi) ?? ['index']
  const stem =
    method.toLowerCase() + words.map((word) => word[0]?.toUpperCase() + word.slice(1)).join('')
  let id = stem
  for (let i = 2; taken.has(id); i++) id = `${stem}_${i}`
  taken.add(id)
  return id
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
