import { allowedMethods } from '../../routing/match/describe.js'
import { baseLength, baseSegmentsOf, canonicalPath, toggleSlash } from '../../routing/match/path.js'
import { findIgnoringSlash, locationOf, routeWithOtherSlash } from '../../routing/match/slash.js'
import { hidesPrivatePath } from '../../routing/match/tidied-path.js'
import type { Schemas } from '../../routing/match/variant.js'
import { acceptsMethod, methodKeysOf, type Route, type Variant } from '../../routing/table/route.js'
import { BadRequest, UriTooLong } from '../../runtime/errors.js'
import { type Compilation, compile } from '../compiler/build.js'
import { variantMatcher } from '../compiler/check/lookup.js'
import { printable, shownPath } from '../compiler/diagnostics.js'
import { accessOf, type RouteData } from '../compiler/read/routes-folder.js'
import { loadTypes } from './load-types.js'
import { whyNot } from './near-misses.js'
import { formatColumns, UsageError } from './output.js'
import { type RouteSummary, summarise, toCells } from './route-summary.js'

interface Explanation {
  /** 200 stands for "a route answers". */
  status: number
  reason?: string
  route?: RouteSummary
  args?: unknown
  /** The `_middleware` files that would run, outermost first. */
  middleware?: string[]
  nearMisses: { route: RouteSummary; reason: string }[]
}

/** Exits with 0 if a route answers, and with 1 if none does. */
export async function runMatch(
  method: string,
  target: string,
  dir: string,
  json?: boolean,
): Promise<number> {
  const absolute = target[0] === '/' ? `http://localhost${target}` : target
  if (!/^[a-z][\w-]*$/i.test(method) || !/^https?:/i.test(absolute) || !URL.canParse(absolute)) {
    throw new UsageError('Give a method and a path or URL, as in: trieway match GET /posts/7')
  }
  const compilation = compile(dir)
  const { types } = compilation.folder
  const schemas = await (types
    ? loadTypes(types.file).catch((error: Error) => {
        const cause = error.message.split('\n').at(-1)
        console.error(
          `trieway: ${shownPath(types.file)} does not run here (${cause}), so its types accept any text.`,
        )
        return {}
      })
    : {})

  let explanation: Explanation
  try {
    explanation = explain(method.toUpperCase(), new URL(absolute), compilation, schemas)
  } catch (error) {
    if (!(error instanceof BadRequest || error instanceof UriTooLong)) throw error
    const reason = error.message || 'The path is over the limit on length or on backtracking.'
    explanation = { status: error.status, reason, nearMisses: [] }
  }
  console.log(json ? toJson(explanation, 2) : format(explanation))
  return explanation.route ? 0 : 1
}

function explain(
  method: string,
  url: URL,
  { folder, app }: Compilation,
  schemas: Schemas,
): Explanation {
  const whole = canonicalPath(url.pathname)
  const baseSegments = baseSegmentsOf(app.basePath)
  const length = baseLength(baseSegments, whole)
  if (length < 0)
    return { status: 404, reason: `The path is outside ${app.basePath}.`, nearMisses: [] }
  const given = whole.slice(length) || '/'
  const matcher = variantMatcher(folder, schemas)
  const direct = matcher.find(method, given)
  const ignoresSlash = app.trailingSlash === 'ignore'
  const match =
    ignoresSlash && !app.isEmbedded ? findIgnoringSlash(matcher, method, given, direct) : direct
  const path = match === direct ? given : toggleSlash(given)
  const winner = match?.target.route

  const accepting = new Set(matcher.findAll(path).map(({ target }) => target.route))
  const reasonFor = (route: Route<RouteData>): string | undefined => {
    if (!accepting.has(route)) return whyNot(route, path, folder, schemas)
    const takesMethod = methodKeysOf(route).some((key) => acceptsMethod(key, method))
    return takesMethod ? 'accepts the request too, but comes later' : `does not take ${method}`
  }
  const nearMisses = folder.list.rankedRoutes().flatMap((route) => {
    const reason = route === winner ? undefined : reasonFor(route)
    return reason ? [{ route: summarise(route, app), reason }] : []
  })
  const without = (status: number, reason: string): Explanation => ({ status, reason, nearMisses })

  if (match) {
    const isPrivate = ({ route }: Variant<RouteData>): boolean => accessOf(route, app) === 'private'
    if (hidesPrivatePath(whole.slice(0, length), path, match, method, isPrivate)) {
      return without(403, 'Decoded and tidied, the path belongs to another route that is private.')
    }
    const args =
      Array.isArray(match.args) && Object.keys(match.args).length > match.args.length
        ? { ...match.args }
        : match.args
    return {
      status: 200,
      route: summarise(match.target.route, app),
      args,
      middleware: (folder.covers.get(match.target) ?? []).map(({ middleware }) =>
        shownPath(middleware.file),
      ),
      nearMisses,
    }
  }
  const redirects = app.isEmbedded ? ignoresSlash : app.trailingSlash !== 'strict'
  const location =
    redirects && routeWithOtherSlash(matcher, method, path) && locationOf(url.href, toggleSlash)
  if (location) return without(308, `Redirects to ${location}`)
  if (app.isEmbedded) return without(404, 'No route answers, so the request is left to the host.')
  const allowed = allowedMethods(matcher, path).join(', ')
  if (allowed) return without(method === 'OPTIONS' ? 204 : 405, `Allow: ${allowed}`)
  return without(404, 'No route accepts the path.')
}

function format({ status, reason, route, args, middleware, nearMisses }: Explanation): string {
  const wrappers = middleware?.length ? `\nmiddleware: ${printable(middleware.join(', '))}` : ''
  const head = route
    ? `${formatColumns([toCells(route)])}\nargs: ${printable(toJson(args))}${wrappers}`
    : printable(`${status}  ${reason}`)
  const rows = nearMisses.map(({ route, reason }) => {
    const [methods, pattern, , , source] = toCells(route)
    return [`  ${methods} ${pattern}`, source ?? '', reason]
  })
  return rows.length ? `${head}\n\nNear misses:\n${formatColumns(rows)}` : head
}

function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each), indent)
}
