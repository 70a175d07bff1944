// Exports that other frameworks read, or that are a slip away from one that Trieway reads.
import { HOOKS } from '../../../runtime/declare/option-names.js'
import { closestTo } from '../spelling.js'

/** What a module is to the table. */
export type Role = 'routes' | 'middleware' | 'plugin' | 'controller' | 'helper'

const GUARD =
  /^(use|guards?|auth|authenticate|authori[sz]e|require(Auth|User|Login)|on_?request|before(Each|Enter|Handle|Load)?|preHandler|hooks?|handle|proxy)$/i
const PRIVATE =
  /^((is|requires?)?(private|protected)|(requires|needs)(Auth|User|Login)|(auth|login)Required)$/i
const SETTINGS = /^(config|(route|page)(Config|Options|Rules)|settings)$/i
const RENDERING =
  /^(prerender|runtime|dynamic|revalidate|ssr|csr|trailingSlash|getStaticPaths|generateStaticParams)$/
const ERROR_HOOK = /^(onError|handleError|errorHandler|onException|ErrorBoundary)$/i
const METHOD =
  /^(?:onRequest(Get|Head|Post|Put|Patch|Delete|Options)|(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|ALL))$/
/** The handlers of Remix, SvelteKit, Next and Fresh, and the function that declares each here. */
const HANDLERS = new Map([
  ['loader', 'get'],
  ['load', 'get'],
  ['getServerSideProps', 'get'],
  ['action', 'post'],
  ['actions', 'post'],
  ['handler', 'any'],
  ['handlers', 'any'],
  ['fallback', 'any'],
])

/** The function that declares a route for a method's name. */
export function declarerFor(method: string): string {
  const name = method.toLowerCase()
  return name === 'delete' ? 'del' : name === 'all' ? 'any' : name
}

export function isSetting(name: string): boolean {
  return SETTINGS.test(name)
}

/** What to write for an export that nothing reads, if its name says what it is for. */
export function adviceForExport(name: string, role: Role): string | undefined {
  const isAccess = !!closestTo(name, ['access']) || PRIVATE.test(name)
  const isGuard = GUARD.test(name) || !!closestTo(name, ['middleware', 'middlewares'])
  const isErrorHook = !!closestTo(name, ['handleException']) || ERROR_HOOK.test(name)

  if (role === 'plugin') {
    const hook = closestTo(name, HOOKS)
    if (hook === name) return `Put it in the default export: export default { ${name} }.`
    if (hook) return `Name it ${hook}.`
    if (isAccess || isSetting(name))
      return `Give the app the option access: 'private', or state it in a _middleware.ts.`
    return isGuard || isErrorHook ? `A plugin's hooks are ${HOOKS.join(', ')}.` : undefined
  }
  if (role === 'controller' || role === 'helper') {
    if (name === 'access' || (role === 'controller' && (isAccess || isSetting(name)))) {
      return `State the access where the routes are declared: on each route, as export const access = 'private' in their module, or in their folder's _middleware.ts.`
    }
    return role === 'controller' && isGuard
      ? `Give it to each route in the option use, or make it the default export of a _middleware.ts.`
      : undefined
  }

  if (isAccess) return `Write export const access = 'private', or 'public'.`
  if (role === 'middleware') {
    if (isErrorHook) return 'Name it handleException.'
    if (isSetting(name)) {
      return `Middleware covers the routes at and below its folder, so move it to the folder that it is for. To make them private, write export const access = 'private'.`
    }
    return isGuard || METHOD.test(name) || HANDLERS.has(name) ? asDefault(name) : undefined
  }
  if (isErrorHook) return `Export it as handleException from the folder's _middleware.ts.`
  if (isSetting(name))
    return `Write export const access = 'private' for access. Other settings are options of each route.`
  if (RENDERING.test(name)) return 'Remove it. Every route runs in the Worker, on each request.'
  if (isGuard) {
    const handler =
      name === 'onRequest' ? ` If it is a handler, write export default any('/', ${name}).` : ''
    return `Give it to each route, as in get('/', handler, { use: ${name} }), or make it the default export of the folder's _middleware.ts.${handler}`
  }
  const [, pages, method = pages] = METHOD.exec(name) ?? []
  const declarer = method ? declarerFor(method) : HANDLERS.get(name)
  return (
    declarer &&
    `Write export const ${name} = ${declarer}('/', (c) => ...), with ${declarer} from 'trieway'.`
  )
}

export function asDefault(name: string): string {
  return `Add it to the default export, which is one Hono middleware or an array: export default [${name}].`
}
