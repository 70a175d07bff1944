import type { Context } from 'hono'
import { matchedRoutes } from 'hono/route'
import { findTargetHandler } from 'hono/utils/handler'
import type { Args } from '../declare/args.js'
import type { Patterns } from '../declare/register.js'
import { patternOf } from '../match/describe.js'
import { canonicalPath, rawPath } from '../match/path.js'
import { type Placeholder, parsePattern } from '../pattern/parse.js'
import { hidesPrivatePath } from './access.js'
import { sites } from './dispatcher.js'
import { baseLength, mountSegmentsOf } from './site.js'
import { currentVisit, type Visit } from './visit.js'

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

type Place = Pick<Visit, 'site' | 'base'>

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
  const visit = currentVisit(c)
  let place: Place | undefined = visit?.path && fits(visit) ? visit : undefined
  if (!place) {
    const passed = placesPassed(c)
    if (!visit?.path && !passed.length)
      refuse('this request has not come through createApp or dispatcher')
    place = passed.find(fits)
  }
  const { base } = place ?? refuse(`${path} would not reach that route with the same args`)
  return base.replace(/[^/%]+/g, encode) + (base && path === '/' ? '' : path)
}

/** Leaves alone the delimiters that are plain text in a path and safe in an HTML attribute. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(/%(24|2C|3A|3D|40)/g, decodeURIComponent)
}

/** The tables that Hono has matched for this request, whether or not one is answering it. */
function placesPassed(c: Context): Place[] {
  const requested = canonicalPath(rawPath(c.req.url))
  return matchedRoutes(c).flatMap(({ handler, basePath }): Place[] => {
    const site = sites.get(findTargetHandler(handler))
    if (!site) return []
    const segments = site.isEmbedded
      ? site.baseSegments
      : [...mountSegmentsOf(basePath), ...site.baseSegments]
    const given = requested.split('/').slice(1)
    const base = segments
      .map((segment, i) => `/${segment[0] === ':' ? given[i] : segment}`)
      .join('')
    const isKnown = baseLength(segments, requested) >= 0 || !site.baseSegments.join().includes(':')
    return isKnown ? [{ site, base }] : []
  })
}

function leadsBack(
  place: Place,
  link: string,
  pattern: string,
  texts: Map<string, string>,
): boolean {
  const matcher = place.site.source.matcher()
  const path = canonicalPath(link)
  const answers = (method: string): boolean => {
    const match = matcher.find(method, path)
    return (
      !!match &&
      patternOf(match, path) === pattern &&
      Object.keys(match.params).length === texts.size &&
      [...texts].every(([name, text]) => match.params[name] === text) &&
      !hidesPrivatePath({ ...place, path }, match, method, place.site)
    )
  }
  // The empty method finds the routes that take any.
  return answers('GET') || matcher.findAll(path).some((match) => answers(matcher.methodOf(match)))
}
