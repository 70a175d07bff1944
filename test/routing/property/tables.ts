import * as fc from 'fast-check'
import { Router } from 'trieway/router'

/** `npm run test:long` raises this, and SEED draws other cases. */
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1)
export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 20261220),
  numRuns: count * SCALE,
})

// Routes are drawn as data and then written out, so the reference never needs Trieway's parser.
// A tiny alphabet makes routes collide and tie.
const text = fc.constantFrom('a', 'b', 'ab', '1', 'é', '%', '-', '.x')
const constraint = fc.constantFrom(
  { regex: '\\d+' },
  { regex: '\\w+' },
  { regex: 'a|b' },
  { regex: 'a*' },
  { regex: '[^/]+' },
  { regex: '\\w+?', lazy: true },
  { regex: '[ab1]{0,2}?', lazy: true },
  { type: 'Int' },
  { type: 'Slug' },
)
const plain = fc.constant(null).map(() => ({}))
const spanning = fc
  .constantFrom(
    { regex: '.+' },
    { regex: '.*' },
    { regex: '[a/]+' },
    { regex: '.+?', lazy: true },
    { regex: '.*?', lazy: true },
  )
  .map((hole) => ({ ...hole, spans: true }))
const hole = fc.oneof(plain, constraint, plain, constraint, spanning)
const alone = (part) => part.map((each) => ({ parts: [each] }))

const segment = fc.oneof(
  { weight: 8, arbitrary: alone(text) },
  { weight: 1, arbitrary: fc.constant({ parts: [] }) },
  { weight: 7, arbitrary: alone(hole) },
  { weight: 2, arbitrary: hole.map((each) => ({ parts: [each], optional: true })) },
  {
    weight: 3,
    arbitrary: fc
      .oneof(
        fc.tuple(hole, text),
        fc.tuple(text, hole),
        fc.tuple(hole, text, hole),
        fc.tuple(constraint, hole),
      )
      .map((parts) => ({ parts })),
  },
)

const regExpRoute = fc.record({
  literals: fc.array(fc.constantFrom('a', 'b', '1'), { maxLength: 2 }),
  remainder: fc.constantFrom('', '(\\d+)', '(.*)', '([^/]+)/(a|b)', '(\\w+)(/1)?'),
})

export const route = fc
  .record({
    body: fc.oneof(
      {
        weight: 6,
        arbitrary: fc.record({ segments: fc.array(segment, { minLength: 1, maxLength: 3 }) }),
      },
      { weight: 1, arbitrary: regExpRoute },
    ),
    methods: fc.constantFrom([], ['GET'], ['GET'], ['HEAD'], ['POST'], ['GET', 'POST']),
    access: fc.constantFrom('public', 'public', 'private'),
  })
  .map(({ body, ...rest }) => ({
    ...rest,
    ...(body.segments ? writePattern(body) : writeRegExp(body)),
  }))

function writePattern(body) {
  let count = 0
  const segments = body.segments.map(({ parts, optional }) => ({
    optional,
    parts: parts.map((part) =>
      typeof part === 'string' ? part : { ...part, name: `p${count++}` },
    ),
  }))
  const write = ({ parts, optional }) =>
    parts
      .map((part) => {
        if (typeof part === 'string') return part
        const { name, regex, type } = part
        return `{${name}${optional ? '?' : ''}${regex ? `:${regex}` : type ? `=${type}` : ''}}`
      })
      .join('')
  return { segments, pattern: `/${segments.map(write).join('/')}` }
}

function writeRegExp({ literals, remainder }) {
  return {
    literals,
    remainder,
    pattern: new RegExp([...literals, remainder].filter(Boolean).join('/') || '/'),
  }
}

/** A router of the routes that do not conflict, whose targets come from `targetOf`. */
export function toRouter(routes, targetOf = (each) => each) {
  const router = new Router()
  const kept = routes.filter((each) =>
    router.addUnlessExists({
      pattern: each.pattern,
      method: each.methods,
      access: each.access,
      target: targetOf(each),
    }),
  )
  return { router, kept }
}

export const table = fc.array(route, { minLength: 1, maxLength: 14, size: 'max' })

const piece = fc.constantFrom(
  'a',
  'a',
  'b',
  'ab',
  '1',
  '1',
  '-',
  '.x',
  '%C3%A9',
  '%25',
  '%61',
  '%2F',
  '%2f',
  '%0A',
)
export const path = fc
  .array(
    fc.oneof(
      { weight: 3, arbitrary: piece },
      fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join('')),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((segments) => `/${segments.join('/')}`)

export const method = fc.constantFrom('GET', 'GET', 'HEAD', 'POST', 'PUT')

export const REQUESTS_A_TABLE = 50
export const requests = fc.array(fc.tuple(method, path), {
  minLength: REQUESTS_A_TABLE,
  maxLength: REQUESTS_A_TABLE,
})
