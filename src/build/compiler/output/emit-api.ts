import type { Route, Variant } from '../../../routing/table/route.js'
import { compareText, escapeChar } from '../diagnostics.js'
import type { AppSettings } from '../read/app-settings.js'
import { accessOf, type RouteData, type RoutesFolder } from '../read/routes-folder.js'
import { clientPathsOf } from './client-paths.js'
import { quote, specifierOf } from './code.js'
import { keyFinder } from './declaration-keys.js'

/** What a route for any method offers to the client. */
const COMMON_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

/** The client has functions of its own by these names. */
const RESERVED_METHODS = ['URL', 'PATH', 'WS']

/** The specifier by which a declaration file finds a module's types. */
export function typeSpecifierOf(root: string, file: string): string {
  return quote(specifierOf(root, file).replace(/\.(m?)[jt]sx?$/, '.$1js'))
}

/**
 * The lines that declare `Api`. Paths are spelled out here, and each endpoint refers to its own
 * declaration alone, so TypeScript does a fixed amount of work for a route, and none until asked.
 */
export function emitApi(folder: RoutesFolder, app: AppSettings): string[] {
  const keysOf = keyFinder(folder)
  const aliases = new Map<string, string>()
  const aliasOf = (type: string): string => {
    if (!aliases.has(type)) aliases.set(type, `T${aliases.size}`)
    return aliases.get(type) as string
  }
  const exportOf = (file: string, name: string): string =>
    `(typeof import(${typeSpecifierOf(folder.root, file)}))[${quote(name)}]`

  const endpointOf = (route: Route<RouteData>, params: string): string => {
    const { place, target, declaration } = route.data
    const isInline = target.file === place.file && target.handler === declaration?.exportName
    const args = [
      aliasOf(params),
      accessOf(route, app) === 'private' ? '403' : 'never',
      isInline ? 'never' : aliasOf(exportOf(target.file, target.handler)),
    ]
    // The same folders cover each variant of a route.
    const stated = (folder.covers.get(route.variants[0] as Variant<RouteData>) ?? [])
      .filter(({ middleware }) => middleware.hasResponses)
      .map(({ middleware }) => exportOf(middleware.file, 'responses'))
    if (declaration || stated.length) {
      args.push(
        declaration
          ? aliasOf(`Declarations<${exportOf(place.file, declaration.exportName)}>`)
          : 'unknown',
        keysOf(route).map(quote).join(' | ') || 'never',
      )
    }
    if (stated.length) args.push(aliasOf(`[${stated.join(', ')}]`), quote(accessOf(route, app)))
    return `Endpoint<${args.join(', ')}>`
  }

  // Routes that differ only in a constraint share a path, and either may answer.
  const paths = new Map<string, Map<string, string[]>>()
  const routes = folder.list.routes.toSorted((a, b) => +!a.methods.length - +!b.methods.length)
  for (const route of routes) {
    for (const { path, params } of clientPathsOf(route)) {
      const methods = paths.get(path) ?? new Map<string, string[]>()
      paths.set(path, methods)
      const own = route.methods.length
        ? route.methods.filter((method) => !RESERVED_METHODS.includes(method))
        : COMMON_METHODS.filter((method) => !methods.has(method))
      for (const method of own) {
        methods.set(method, [...(methods.get(method) ?? []), endpointOf(route, params)])
      }
    }
  }

  const members = [...paths]
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, methods]) => {
      const calls = [...methods].map(
        ([method, endpoints]) => `${quote(`$${method.toLowerCase()}`)}: ${endpoints.join(' | ')}`,
      )
      return `  ${JSON.stringify(path).replace(/[^ -~]/g, escapeChar)}: { ${calls.join('; ')} }`
    })
  return [
    [...aliases].map(([type, alias]) => `type ${alias} = ${type}`).join('\n'),
    '',
    'type Paths = {',
    members.join('\n'),
    '}',
    '',
    `/** The routes for hc<Api>(url) and testClient<Api>(app). Api<"/orders"> has those below a path. */`,
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a template in the generated type
    "export type Api<Below extends string = ''> = Hono<any, Pick<Paths, Extract<keyof Paths, Below | `${Below}/${string}`>>>",
  ]
}
