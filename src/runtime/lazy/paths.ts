// Whether a sub-app keeps to its `paths`. A route counts as within them only if each of Hono's
// routers would send all its requests to one of them. Any doubt makes it a route outside.
import type { RouterRoute } from 'hono/types'
import { splitRoutingPath } from '../hono/pattern.js'
import { STEERING } from '../hono/sub-app.js'

const TEXT = /^[^:*?{}][^*?{}]*$/
const OPTIONAL = /^:[^/]*\?$/
/** A placeholder that takes one segment and never an empty one, as `:id` and `:id{[0-9]+}` do. */
const ONE_SEGMENT =
  /^:\w+(\{((\[(\w-\w|\w|\\[dw])+-?\]|\\[dw]|[\w-])(\+|\{[1-9]\d*(,\d*)?\})?)+\})?$/
/** `/`, `/*`, and a pattern of optional placeholders alone. */
const FITS_MOUNT = /^\/\*?$|^(\/:[^/]*\?)+$/

/** The patterns at which the host holds a stand-in for a sub-app with these paths. */
export function scopesOf(paths: string[]): string[] {
  // Mounted at `/api/*`, only `/` fits `/api`. It also tells the prefix `/a/` from `/a`.
  const scopes = new Set(paths.some((path) => FITS_MOUNT.test(path)) ? ['/'] : [])
  for (const path of paths) {
    // An older TrieRouter wants one more segment for a `*` that follows a regex.
    if (path.endsWith('}/*')) scopes.add(path.slice(0, -2))
    scopes.add(path)
  }
  return [...scopes]
}

/** Says which routes lie outside the paths, if any do, and what to write. */
export function describeStrays(paths: string[], all: RouterRoute[]): string | undefined {
  const routes = all.filter(({ method }) => method !== STEERING)
  const isWithin = testOf(scopesOf(paths))
  const strays = routes.filter(({ path }) => !isWithin(path))
  if (!strays.length) return undefined
  const names = new Set(strays.map(({ method, path }) => `${method} ${path}`))
  const wanted = pathsFor(routes.map(({ path }) => path))
  const advice = wanted.includes('/*')
    ? ' What lies at /* runs for every path, as use() without a path does. Give it a narrower path if you can.'
    : ''
  return `Outside the paths ${listed(paths)}, the sub-app has ${[...names].join(', ')}. Write paths: ${listed(wanted)}.${advice}`
}

function listed(paths: string[]): string {
  return `[${paths.map((path) => `'${path.replace(/['\\]/g, '\\$&')}'`).join(', ')}]`
}

/** A few paths that hold these patterns: for each first segment, the text that all below it share. */
function pathsFor(patterns: string[]): string[] {
  const texts = patterns.map((pattern) => startOf(splitRoutingPath(pattern), (s) => TEXT.test(s)))
  const paths = new Set(
    texts.map((own, index) => {
      if (!own.length) return patterns[index] as string
      const kin = texts.filter(([first]) => first === own[0])
      return `/${startOf(own, (segment, i) => kin.every((each) => each[i] === segment)).join('/')}/*`
    }),
  )
  for (const path of paths) {
    if (testOf([...paths].filter((other) => other !== path))(path)) paths.delete(path)
  }
  return [...paths]
}

function startOf(segments: string[], test: (segment: string, index: number) => boolean): string[] {
  const end = segments.findIndex((segment, i) => !test(segment, i))
  return end < 0 ? segments : segments.slice(0, end)
}

function testOf(scopes: string[]): (pattern: string) => boolean {
  const outers = scopes.flatMap(variantsOf)
  return (pattern) =>
    variantsOf(pattern).every((inner) => outers.some((outer) => holds(outer, inner)))
}

/** The segments of a pattern, once for each number of the optional placeholders at its end. */
function variantsOf(pattern: string): string[][] {
  const segments = splitRoutingPath(pattern)
  const required = startOf(segments, (segment) => !segment.endsWith('?'))
  const rest = segments.slice(required.length)
  if (!rest.every((segment) => OPTIONAL.test(segment))) return [segments]
  const names = rest.map((segment) => segment.slice(0, -1))
  return [required, ...names.map((_, i) => [...required, ...names.slice(0, i + 1)])]
}

function holds(outer: string[], inner: string[]): boolean {
  const [wide = '', narrow = ''] = [outer[0], inner[0]].map((each) => each && nameless(each))
  if (outer.length === 1 && wide === '*') return true
  const isPlain = TEXT.test(narrow) || ONE_SEGMENT.test(narrow)
  // The routers differ on all else, so from here on only the same pattern will do.
  if (!isPlain) return JSON.stringify(outer.map(nameless)) === JSON.stringify(inner.map(nameless))
  return (wide === narrow || wide === ':_') && holds(outer.slice(1), inner.slice(1))
}

function nameless(segment: string): string {
  return segment.replace(/^:\w+/, ':_')
}
