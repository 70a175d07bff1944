import { splitRegExp } from '../pattern/regexp-route.js'
import { repeatedMount } from '../pattern/repeated-mount.js'
import { RouteError } from '../pattern/route-error.js'
import { type Rank, rankOf, SPANNING } from './rank.js'
import {
  type CheckedSegment,
  capturesOf,
  checkSegments,
  literalSegment,
  type TypeConstraints,
} from './segments.js'

/** A route as any source declares it. */
export interface RouteInput {
  /** Upper case. None stands for any method. */
  methods: string[]
  /** The pattern of the mount point, empty at the root. */
  mount: string
  pattern: string | RegExp
  constraints: TypeConstraints
  /** `RegExp` routes with the same number are tried row by row. */
  fileIndex: number
}

export interface Route<T> {
  methods: string[]
  /** The whole pattern, with its mount point. */
  pattern: string
  /** The start of `pattern` that its file's path gives. */
  mount: string
  /** Set for a `RegExp` route. */
  fileIndex?: number
  variants: Variant<T>[]
  data: T
}

/** One way to write a route's path, once its optional segments are filled or left out. */
export interface Variant<T> {
  route: Route<T>
  segments: CheckedSegment[]
  ranks: Rank[]
  /** Equal for two variants that differ in their names alone. */
  shape: string
  /** A `RegExp` remainder that matches nothing, which lets the route answer its mount point. */
  emptyRemainder?: CheckedSegment
}

export function normaliseMethods(methods: string | readonly string[] = []): string[] {
  const names = [methods].flat().map((method) => String(method).toUpperCase())
  const bad = names.find((name) => !/^[A-Z][A-Z\d_-]*$/.test(name))
  if (bad !== undefined) {
    throw new RouteError(`"${bad}" is not an HTTP method.`, 'Write a name such as GET or POST.')
  }
  // Hono spells "any method" ALL.
  return names.includes('ALL') || names.includes('ANY') ? [] : [...new Set(names)]
}

/** The route's methods, with the empty name standing for any. */
export function methodKeysOf({ methods }: Route<unknown>): string[] {
  return methods.length ? methods : ['']
}

/** Whether a route for the method `key` accepts a request with `method`. */
export function acceptsMethod(key: string, method: string): boolean {
  return key === '' || key === method || (key === 'GET' && method === 'HEAD')
}

/** Checks one route by itself and expands it into its variants. Throws a `RouteError`. */
export function createRoute<T>(input: RouteInput, knownTypes: string[], data: T): Route<T> {
  const { methods, mount, pattern, constraints } = input
  const route: Route<T> = {
    methods,
    mount,
    pattern: fullPattern(mount, pattern),
    variants: [],
    data,
  }
  const add = (segments: CheckedSegment[], emptyRemainder?: CheckedSegment): void => {
    const variant = createVariant(route, segments, emptyRemainder)
    if (!route.variants.some(({ shape }) => shape === variant.shape)) route.variants.push(variant)
  }

  if (typeof pattern === 'string') {
    // By itself first where it lacks its slash, so that the message shows what was written.
    const whole = pattern && pattern[0] !== '/' ? pattern : route.pattern
    const segments = checkSegments(whole, constraints, knownTypes)
    if (mount) refuseRestatedMount(mount, pattern)
    checkNames(route.pattern, segments, [])
    for (const variant of expandOptional(segments)) add(variant)
    return route
  }

  route.fileIndex = input.fileIndex
  const mounted = checkSegments(mount || '/', constraints, knownTypes).slice(
    0,
    mount ? undefined : 0,
  )
  const { literals, remainder, groupNames } = splitRegExp(pattern)
  checkNames(route.pattern, mounted, groupNames, ['length'])
  const isRoot = !remainder && literals.length === 1 && !literals[0]
  const prefix = isRoot ? mounted : [...mounted, ...literals.map(literalSegment)]
  if (!remainder) {
    add(prefix)
    return route
  }
  const rest: CheckedSegment = {
    written: `~${remainder.source}`,
    parts: [{ name: '', regex: remainder }],
  }
  add([...prefix, rest])
  const whole = new RegExp(`^(?:${remainder.source})$`, remainder.flags)
  const mountSpans = mounted.some((segment) => rankOf(segment, false).kind === SPANNING)
  if (mount && !literals.length && !mountSpans && (whole.test('/') || whole.test(''))) {
    add(mounted, rest)
  }
  return route
}

function fullPattern(mount: string, pattern: string | RegExp): string {
  if (typeof pattern !== 'string') return `${mount}~${pattern.source}`
  return (pattern === '/' ? mount : mount + pattern) || '/'
}

/** A pattern that restates a mount point with placeholders would only be told that a name is taken. */
function refuseRestatedMount(mount: string, pattern: string): void {
  const { repeated, rest } = repeatedMount(mount, pattern)
  if (!/(?<!\\)\{/.test(repeated)) return
  throw new RouteError(
    `The pattern ${pattern} repeats ${repeated}, which its file's path gives already.`,
    `Write ${rest}, since a pattern counts from ${mount}.`,
  )
}

function checkNames(
  pattern: string,
  segments: CheckedSegment[],
  groupNames: string[],
  alsoReserved: string[] = [],
): void {
  const names = [...capturesOf(segments).map(({ name }) => name), ...groupNames]
  for (const [i, name] of names.entries()) {
    if (names.indexOf(name) < i) {
      throw new RouteError(
        `The pattern ${pattern} uses the name ${name} twice.`,
        name === '*' ? 'Name one of them: {rest:.*}.' : `Rename one, such as to ${name}2.`,
      )
    }
    if (name === '__proto__' || alsoReserved.includes(name)) {
      throw new RouteError(
        `The pattern ${pattern} uses the name ${name}, which args cannot hold.`,
        'Choose another name.',
      )
    }
  }
}

/** Every choice of optional segments, with the leftmost filled first. */
function expandOptional(segments: CheckedSegment[]): CheckedSegment[][] {
  let variants: CheckedSegment[][] = [[]]
  for (const segment of segments) {
    if (segment.optional) variants = variants.flatMap((variant) => [[...variant, segment], variant])
    else for (const variant of variants) variant.push(segment)
  }
  return variants
}

export function shapeOf({ parts }: CheckedSegment): string {
  // Text holds no control character, so a NUL sets a constraint apart from it.
  return parts
    .map((part) => {
      if (typeof part === 'string') return part
      const { name, regex, type = '' } = part
      return `\0${regex ? `${name ? ':' : '~'}${regex.flags}/${regex.source}` : type}\0`
    })
    .join('')
}

function createVariant<T>(
  route: Route<T>,
  filled: CheckedSegment[],
  emptyRemainder?: CheckedSegment,
): Variant<T> {
  const segments = filled.length ? filled : [literalSegment('')]
  const ranks = segments.map((segment, i) => rankOf(segment, i === segments.length - 1))
  const shape = segments.map(shapeOf).join('/') + (emptyRemainder ? shapeOf(emptyRemainder) : '')
  return { route, segments, ranks, shape, emptyRemainder }
}
