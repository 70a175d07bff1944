import apps from './table/apps.ts'
import forwarding from './table/forwarding.ts'
import guards from './table/guards.ts'
import handlers from './table/handlers.ts'
import input from './table/input.ts'
import responses from './table/responses.ts'
import routing from './table/routing.ts'
import slashes from './table/slashes.ts'
import streams from './table/streams.ts'

const TABLE = [guards, input, responses, handlers, streams, routing, forwarding, slashes, apps]

/**
 * A set-up has a `name` and these:
 * - `make(hono, tools)` returns middleware as `use`, a `handler`, and `byHand(app, folder)`.
 *   The functions that it takes from its first argument are those that it covers.
 * - `routes` lists methods and paths, spelt so that Hono and Trieway read them alike.
 * - `asks` lists requests. Each has Hono's `status`, text that Hono's answer `shows`, and the ways
 *   in which Trieway's answer `differs`.
 * - `options` are Trieway's, and `versions` and `places` narrow where it runs.
 */
export const SET_UPS = TABLE.flat().map((each) => ({
  routes: [[['GET', 'POST', 'DELETE'], '/items/:id']],
  ...each,
  folder: each.name.toLowerCase().replace(/\W+/g, '-').replace(/-$/, ''),
}))

export const coveredBy = ({ make }) => /^\(\s*\{([^}]*)\}/.exec(`${make}`)?.[1].match(/\w+/g) ?? []

/** Functions that see neither an app nor a request, so that no router can affect them. */
export const UNRELATED = [
  // Values, markup and tokens.
  ...['generateCookie', 'generateSignedCookie', 'decode', 'sign', 'verify', 'verifyWithJwks'],
  ...['createCssContext', 'cx', 'keyframes', 'rawCssString', 'viewTransition'],
  ...['checkUserAgentEquals', 'createWSMessageEvent'],
  // The classes behind what the table uses.
  ...['Factory', 'SSEStreamingApi', 'RequestContext'],
  // The parts of toSSG.
  ...['combineAfterGenerateHooks', 'combineAfterResponseHooks', 'combineBeforeRequestHooks'],
  ...['defaultPlugin', 'redirectPlugin', 'fetchRoutesContent', 'saveContentToFile'],
]
