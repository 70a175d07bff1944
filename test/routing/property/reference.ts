// The rules of docs/reference/patterns.md as a plain list procedure. It shares no code with the matcher.

const TYPES = {
  Int: (text) =>
    /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined,
  Slug: (text) => (/^[a-z0-9]+(-[a-z0-9]+)*$/.test(text) ? text : undefined),
}
const SEPARATOR = Symbol('/')

function expand(segments) {
  if (!segments.length) return [[]]
  const [first, ...rest] = segments
  const filled = expand(rest).map((form) => [first, ...form])
  return first.optional ? [...filled, ...expand(rest)] : filled
}

function rank({ parts }, isLast) {
  const holes = parts.filter((part) => typeof part !== 'string')
  const letters = parts.filter((part) => typeof part === 'string').join('').length
  const constrained = holes.filter(({ regex, type }) => regex ?? type).length
  if (!holes.length) return [0, 0, 0]
  if (isLast && parts.length === 1 && ['.*', '.+'].includes(holes[0].regex)) return [5, 0, 0]
  if (holes.some(({ spans }) => spans)) return [4, -letters, -constrained]
  if (parts.length > 1) return [1, -letters, -constrained]
  return [constrained ? 2 : 3, 0, 0]
}

export function formsOf(route) {
  const { literals, remainder } = route
  const written = literals
    ? [
        [
          ...literals.map((text) => ({ parts: [text] })),
          ...(remainder ? [{ parts: [{ regex: `~${remainder}`, spans: true }] }] : []),
        ],
      ]
    : expand(route.segments)
  return written
    .map((segments) => (segments.length ? segments : [{ parts: [] }]))
    .map((segments) => ({
      route,
      segments,
      ranks: segments.flatMap((segment, i) => rank(segment, i === segments.length - 1)),
      shape: JSON.stringify(
        segments.map(({ parts }) =>
          parts.map((part) => (typeof part === 'string' ? part : [part.regex, part.type])),
        ),
      ),
    }))
}

export function compare(a, b) {
  const at = a.ranks.findIndex((value, i) => i < b.ranks.length && value !== b.ranks[i])
  return at < 0 ? b.ranks.length - a.ranks.length : a.ranks[at] - b.ranks[at]
}

function take(parts, units) {
  if (!parts.length) return units.length ? undefined : {}
  const [part, ...rest] = parts
  if (typeof part !== 'object') return part === units[0] ? take(rest, units.slice(1)) : undefined
  const lengths = [...Array(units.length + 1).keys()].slice(part.regex ? 0 : 1)
  for (const length of part.lazy ? lengths : lengths.reverse()) {
    const taken = units.slice(0, length)
    if (!part.spans && taken.includes(SEPARATOR)) continue
    const text = taken.map((unit) => (unit === SEPARATOR ? '/' : unit)).join('')
    const value = part.type ? TYPES[part.type](text) : text
    if (value === undefined || (part.regex && !new RegExp(`^(?:${part.regex})$`, 's').test(text)))
      continue
    const args = take(rest, units.slice(length))
    if (args) return { [part.name]: value, ...args }
  }
}

/** The args with which a form accepts a path. */
export function accept({ route, segments }, path) {
  const given = path.split('/').slice(1).map(decodeURIComponent)
  if (route.literals) {
    const seen = given.map((text) => text.replaceAll('%', '%25').replaceAll('/', '%2F')).join('/')
    const source = route.literals.length || route.remainder ? route.pattern.source : ''
    return new RegExp(`^(?:${source})$`, 's')
      .exec(seen)
      ?.slice(1)
      .map((group) => group && decodeURIComponent(group))
  }
  return take(
    segments.flatMap(({ parts }) => [
      SEPARATOR,
      ...parts.flatMap((part) => (typeof part === 'string' ? [...part] : part)),
    ]),
    given.flatMap((text) => [SEPARATOR, ...text]),
  )
}

/** 0 for the request's own method, 1 for GET on a HEAD request, 2 for any, and -1 for none. */
function exactness({ methods }, method) {
  if (methods.includes(method)) return 0
  if (method === 'HEAD' && methods.includes('GET')) return 1
  return methods.length ? -1 : 2
}

export function createReference(routes) {
  const sorted = routes.flatMap(formsOf).sort(compare)
  const accepting = (path) =>
    sorted.map((form) => ({ ...form, args: accept(form, path) })).filter(({ args }) => args)
  return {
    accepting,
    match(method, path) {
      const takers = accepting(path).filter(({ route }) => exactness(route, method) >= 0)
      const [first] = takers
        .filter(({ shape }) => shape === takers[0].shape)
        .sort((a, b) => exactness(a.route, method) - exactness(b.route, method))
      if (!first?.route.literals) return first
      return takers
        .filter(({ route }) => route.literals)
        .sort((a, b) => routes.indexOf(a.route) - routes.indexOf(b.route))[0]
    },
  }
}
