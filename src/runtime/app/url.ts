import type { Context } from 'hono'
import { patternOf } from '../../routing/match/describe.js'
import { baseLength, canonicalPath, rawPath } from '../../routing/match/path.js'
import { type Placeholder, parsePattern } from '../../routing/pattern/parse.js'
import type { Args } from '../declare/args.js'
import type { Patterns } from '../declare/register.js'
import { targetOf } from '../hono/handler.js'
import { hostEntries } from '../hono/list.js'
import { fromHost } from '../host/spelling.js'
import { leadsToPrivate } from '../pipeline/constraints.js'
import { type Mount, stateOf } from '../state/request.js'
import { prefixLength } from './embed.js'
import { mountFinders } from './mount.js'

type KnownPattern = [keyof Patterns] extends [never] ? string : keyof Patterns & string

/** A number is written as it is. Any other type takes the text that it would parse. */
type LinkValue<Value> = Value extends number
  ? Value
  : Value extends string
    ? Value | number
    : string
type LinkArgs<Pattern extends string> = string extends Pattern
  ? Record<string, string | number | undefined>
  : { [Name in keyof Args<Pattern>]: LinkValue<NonNullable<Args<Pattern>[Name]>> }

/** A table, and the canonical path below which it is served to this request. */
interface Place {
  mount: Mount
  base: string
}

/**
 * Builds the path of a route, encoded and with the base path. Throws unless a request for that
 * path would reach the same route with the same args.
 */
export function url<Pattern extends KnownPattern>(
  c: Context,
  pattern: Pattern,
  ...[args]: Record<never, never> extends LinkArgs<Pattern>
    ? [args?: NoInfer<LinkArgs<Pattern>>]
    : [args: NoInfer<LinkArgs<Pattern>>]
): string {
  const refuse = (reason: string): never => {
    throw new TypeError(`Cannot link to ${pattern}: ${reason}.`)
  }
  const values: Record<string, unknown> = { ...args }
  const texts = new Map<string, string>()

  const fill = ({ name, regex, optional }: Placeholder): string | undefined => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    if (value === undefined || value === null) {
      return optional ? undefined : refuse(`the argument ${name} is missing`)
    }
    const text = String(value)
    if (/\p{Cs}/u.test(text)) refuse(`${name} is not well-formed text`)
    texts.set(name, text)
    // A regex either spans segments or refuses the slash, however it is written.
    return regex ? text.split('/').map(encode).join('/') : encode(text)
  }

  const segments = parsePattern(pattern)
    .map(({ parts }) => parts.map((part) => (typeof part === 'string' ? encode(part) : fill(part))))
    .filter((parts) => !parts.includes(undefined))
  const path = `/${segments.map((parts) => parts.join('')).join('/')}`

  // A browser resolves dot segments, and takes two leading slashes for another origin.
  const survivesBrowser = !/^\/\/|\/\.\.?(\/|$)/.test(path)
  const fits = (place: Place): boolean => survivesBrowser && leadsBack(place, path, pattern, texts)
  let place: Place | undefined
  let isServed = false
  for (const each of placesOf(c)) {
    isServed = true
    place = fits(each) ? each : undefined
    if (place) break
  }
  if (!isServed) refuse('this request has not come through createApp or dispatcher')
  const base = asRequested(
    c,
    (place ?? refuse(`${path} would not reach that route with the same args`)).base,
  )
  return base.replace(/[^/%]+/g, encode) + (base && path === '/' ? '' : path)
}

/** Leaves alone the delimiters that are plain text in a path and safe in an HTML attribute. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(/%(24|2C|3A|3D|40)/g, decodeURIComponent)
}

/** The tables that have seen this request, the latest first, and then those that Hono has matched. */
function* placesOf(c: Context): Generator<Place> {
  for (let state = stateOf(c); state; state = state.outer) {
    yield* placeOf(state.mount, fromHost(state.host?.prefix ?? ''), state.appPath)
  }
  const { path } = c.req
  for (const { handler, route, params, step } of hostEntries(c)) {
    const mount = !step && mountFinders.get(targetOf(handler))?.(route)
    if (!mount) continue
    const cut = prefixLength(mount, path, params)
    yield* placeOf(mount, fromHost(path.slice(0, cut)), fromHost(path.slice(cut)))
  }
}

/** Outside a base path that has placeholders, their values are not known. */
function placeOf(mount: Mount, prefix: string, appPath: string): Place[] {
  const { baseSegments } = mount
  const length = baseLength(baseSegments, appPath)
  if (length >= 0) return [{ mount, base: prefix + appPath.slice(0, length) }]
  const isFixed = baseSegments.every((segment) => segment[0] !== ':')
  return isFixed ? [{ mount, base: [prefix, ...baseSegments].join('/') }] : []
}

/** A host's `getPath` may have put something before the URL's path, or cut its start off. */
function asRequested(c: Context, base: string): string {
  const [seen = '', sent = ''] = [fromHost(c.req.path), canonicalPath(rawPath(c.req.url))].map(
    (path) => path.replace(/\/$/, ''),
  )
  if (seen.endsWith(sent)) return base.slice(seen.length - sent.length)
  return sent.endsWith(seen) ? sent.slice(0, sent.length - seen.length) + base : base
}

function leadsBack(
  { mount, base }: Place,
  link: string,
  pattern: string,
  texts: Map<string, string>,
): boolean {
  const matcher = mount.pipeline.table.matcher()
  const path = canonicalPath(link)
  const answers = (method: string): boolean => {
    const match = matcher.find(method, path)
    return (
      !!match &&
      patternOf(match, path) === pattern &&
      Object.keys(match.params).length === texts.size &&
      [...texts].every(([name, text]) => match.params[name] === text) &&
      !leadsToPrivate(mount, base, path, match, method)
    )
  }
  // The empty method finds the routes that take any.
  return answers('GET') || matcher.findAll(path).some((match) => answers(matcher.methodOf(match)))
}
