// Where a difference applies. Each is tested against a text such as "5.0.3 mount, folder".
export const EVERYWHERE = /./
export const IN_FOLDER = /folder/
export const IN_HOST = /host/
export const UNDER_DISPATCHER = /dispatcher/
/** The app that `createApp` makes answers the errors of its handlers, and its misses. */
export const OWN_APP = /createApp|basePath|mount/
/** The same, for an error of the middleware. In a host, that never reaches the app. */
export const INSIDE_OWN_APP = /(createApp|basePath|mount), (?!host)/

const PAGE_HEADERS = {
  'content-type': 'text/plain; charset=UTF-8',
  vary: 'Accept',
  'x-content-type-options': 'nosniff',
}

/** The first cell of each row in the manual's table of differences. */
export const ROWS = []

/**
 * A difference is an edit that turns Hono's answer into Trieway's. Its `status`, `body` and `seen`
 * are values or functions of Hono's, and an undefined header is removed.
 */
function difference(row, reason, usual = {}) {
  ROWS.push(row)
  return (where, edit = {}) => ({
    reason,
    where,
    edit: { ...usual, ...edit, headers: { ...usual.headers, ...edit.headers } },
  })
}

export function applyEdit(answer, { headers, ...rest }) {
  const edited = { ...answer }
  for (const [key, value] of Object.entries(rest))
    edited[key] = typeof value === 'function' ? value(answer[key]) : value
  const all = Object.entries({ ...answer.headers, ...headers })
  return { ...edited, headers: Object.fromEntries(all.filter(([, value]) => value !== undefined)) }
}

export const statusPage = difference(
  'An error or a miss that no hook answers',
  'Trieway answers with a status page, in the format that Accept asks for.',
  { headers: PAGE_HEADERS },
)

export const serverErrorPage = (where) => statusPage(where, { body: '500 Internal Server Error' })

export const ownMethodCheck = difference(
  'A path with routes for other methods only',
  'The table knows every method of a path, so Trieway answers 405, or 204 for OPTIONS.',
)

export const notAllowed = (where, allow) =>
  ownMethodCheck(where, {
    status: 405,
    body: '405 Method Not Allowed',
    headers: { ...PAGE_HEADERS, allow },
  })

export const missUnseen = difference(
  'Folder middleware and a miss',
  'Folder middleware belongs to routes, and is loaded only for a request that one of them takes.',
)

export const ownSlashRedirect = difference(
  'A stray or missing last slash',
  'Trieway redirects with a 308 unless middleware that sees the request does so.',
)

export const moreParams = difference(
  '`c.req.param()` in middleware',
  "Middleware also finds the route's values, once the route is known.",
)

export const wildcardParam = difference(
  '`c.req.param()` below `/*`',
  'What a wildcard has matched is a value like any other.',
)

export const routeKnownLate = difference(
  "`routePath(c, -1)` in a host's middleware",
  'The host has matched only the table, which has yet to look the route up.',
)

export const entryForTable = difference(
  '`matchedRoutes(c)`',
  'The entry by which the host has reached the table stays in the list.',
)

export const noNextForHandler = difference(
  'Middleware as the handler',
  "A handler's second argument is its args, so there is no next() to call.",
  { status: 500, body: 'Internal Server Error' },
)

export const writableResponse = difference(
  'A response with immutable headers',
  'Trieway hands middleware a copy that it can change.',
)

export const decodedPath = difference(
  '`c.req.path` and `hono/mount` under `createApp`',
  'Guards and routes read one spelling of a path, in which %40 and its kin are decoded.',
)

export const routerName = difference('`getRouterName`', 'Trieway is the router of its own app.', {
  body: 'Trieway',
})
