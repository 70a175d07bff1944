import { BadRequest, createApp, UriTooLong } from 'trieway'
import { Router } from 'trieway/router'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'

const routerOf = (...patterns) =>
  patterns.reduce((router, pattern) => router.add({ pattern, target: pattern }), new Router())

test('matches parts with a schema and REST', () => {
  const group = v.pipe(v.string(), v.digits(), v.transform(Number))
  const router = new Router().add({
    parts: ['group', ':group', '*'],
    constraints: { group },
    target: 'pants',
  })
  expect(router.match('/group/12/a/b')).toMatchObject({
    target: 'pants',
    args: { group: 12, REST: 'a/b' },
  })
  expect(router.match('/group/x/a')).toBeUndefined()
})

test('tells methods apart', () => {
  const router = new Router().add({
    pattern: '/users/{id=Int}',
    method: ['get', 'PATCH'],
    target: 'user',
  })
  expect(router.match('/users/7').route).toMatchObject({
    pattern: '/users/{id=Int}',
    methods: ['GET', 'PATCH'],
  })
  expect([router.match('/users/7', 'HEAD')?.target, router.match('/users/7', 'PUT')]).toEqual([
    'user',
    undefined,
  ])
  expect([router.allowed('/users/7'), router.allowed('/users/x')]).toEqual([
    ['GET', 'HEAD', 'OPTIONS', 'PATCH'],
    [],
  ])
})

test('a conflict throws or is skipped, and changes nothing', () => {
  const router = routerOf('/a/:x')
  expect(() => router.add({ pattern: '/a/{y?}', target: 2 })).toThrow(
    'ANY /a/{y?} conflicts with ANY /a/:x',
  )
  expect(router.addUnlessExists({ parts: ['a', ':z'], target: 3 })).toBe(false)
  expect([router.match('/a'), router.orderedRoutes().length]).toEqual([undefined, 1])
  expect(router.addUnlessExists({ pattern: '/a', target: 4 })).toBe(true)
  expect(router.match('/a').target).toBe(4)
})

test('lists routes in the order of precedence', () => {
  const ordered = [
    '/a/b',
    '/a',
    '/{x}.json',
    '/{x=Int}.js',
    '/{x}.js',
    '/{x=Int}',
    '/{x}',
    '/{x:.+}.txt',
    '/{x:.+}/a',
    '/*',
  ]
  expect(
    routerOf(...ordered.toReversed())
      .orderedRoutes()
      .map(({ target }) => target),
  ).toEqual(ordered)
})

test('checks paths', () => {
  const router = routerOf('/')
  expect(router.match('').target).toBe('/')
  expect(new Router().match('/')).toBeUndefined()
  expect(() => router.match('a')).toThrow('must start with a slash')
  expect(() => router.match('/%')).toThrow(BadRequest)
  expect(() => router.match('/'.repeat(20_000))).toThrow(UriTooLong)
})

test.each([
  [{ target: 1 }, /needs a pattern or parts/],
  [{ pattern: '/', methods: ['GET'] }, /no key "methods"/],
  [{ pattern: '/', method: 'G T' }, /not an HTTP method/],
  [{ pattern: '/', access: 'secret' }, /access is "secret"/],
  [{ parts: ['*', 'a'] }, /go on after \*/],
  [{ parts: ['a/b'] }, /not one segment/],
  [{ parts: [':a'], constraints: { b: 'Int' } }, /no placeholder b/],
  [{ parts: [':a'], constraints: { a: /x/ } }, /not a schema/],
])('refuses %j', (definition, message) =>
  expect(() => new Router().add(definition)).toThrow(message),
)

test('is served only if its targets are handlers, and its private routes can be guarded', () => {
  expect(() => createApp(routerOf('/'))).toThrow('is not a handler')
  expect(() =>
    createApp(new Router().add({ pattern: '/', access: 'private', target() {} })),
  ).toThrow('authenticate')
})

test('a schema may look up a path itself', () => {
  const router = new Router()
  const known = v.pipe(
    v.string(),
    v.check((name) => !!router.match(`/known/${name}/x/y`)),
  )
  router.add({ pattern: '/known/{name:a}/:x/:y', target: 'known' })
  router.add({ pattern: '/:first/{name}/:last', constraints: { name: known }, target: 'checked' })
  expect(router.match('/one/a/three').args).toEqual({ first: 'one', name: 'a', last: 'three' })
})

test('packs wide nodes, long labels, long lists and deep paths', () => {
  const wide = Array.from({ length: 300 }, (_, i) => `/${String.fromCodePoint(0x4e00 + i)}`)
  const tied = Array.from({ length: 200 }, (_, i) => `/t/{a:x${i}}`)
  const long = `/${'long'.repeat(100)}`
  const router = routerOf(...wide, ...tied, long, `${'/d'.repeat(100)}/:x`, '/:other')
  for (const pattern of [...wide, long])
    expect(router.match(encodeURI(pattern)).target).toBe(pattern)
  for (const [i, pattern] of tied.entries()) expect(router.match(`/t/x${i}`).target).toBe(pattern)
  expect(router.match(`${'/d'.repeat(100)}/1`).args).toEqual({ x: '1' })
  expect(router.match(`${long}x`).target).toBe('/:other')
})

test.each([
  [
    '/{id=Uuid}',
    '/123E4567-e89b-12d3-a456-426614174000',
    { id: '123E4567-e89b-12d3-a456-426614174000' },
  ],
  ['/{id=Uuid}', '/123e4567', undefined],
  ['/{s=Slug}', '/a-1', { s: 'a-1' }],
  ['/{s=Slug}', '/a--1', undefined],
  ['/{n=Int}', '/1%0A', undefined],
  ['/{n=Num}', `/${'9'.repeat(400)}`, undefined],
  ['/:id{\\d+}?', '/', {}],
  ['/{w:\\p{L}+}', '/%C3%B1u', { w: 'ñu' }],
  ['/{w:[\\w-.]+}', '/a-.', { w: 'a-.' }],
  ['/{w:[}/]}', '/%7D', { w: '}' }],
  ['/{a}{b:[^x]}', '/a%F0%9F%90%88', { a: 'a', b: '🐈' }],
  ['/{a}2{b}', '/x%2Fy', undefined],
  ['/:año/12:30/a:', '/x/12:30/a:', { año: 'x' }],
  ['/100%', '/100%25', {}],
  [/^\/a$|^b$/, '/b', []],
  [/(^a|^b)c/, '/bc', ['b']],
  [/(?!admin)(.*)/, '/admin', undefined],
  [/(\/en)?\/docs/, '/en/docs', ['/en']],
  [/a/gmy, '/a', []],
  [/a$/m, '/a%0Ab', undefined],
  [/news\/?/, '/news/', []],
])('%s on %s', (pattern, path, args) => expect(routerOf(pattern).match(path)?.args).toEqual(args))

describe('regex cost', () => {
  const add = (regex) => routerOf(`/{x:${regex}}`)

  test.each([
    '(a+)+',
    '(a*)*b',
    '(a|a)*',
    '(a|ab|b)*c',
    '(\\w+\\s?)*',
    '(\\d|\\w)+',
    '(.*,)+x',
    '(a|a){40}',
    '(a?){40}a{40}',
    '(\\w{1,20}){1,20}',
    '(?=(a+)+b)a',
    '(\\p{L}|\\p{Script=Thai})+',
    '(?:\\p{L}|\\p{Script=Han}|-)+',
    '([^\\0-\\u0fff]|[^\\0-\\xff\\u1000])+',
  ])('%s is refused', (regex) => expect(() => add(regex)).toThrow(/exponential/))

  test.each(['.*a.*b', '\\w+\\d+', '((?!.*x).)*', '(\\w+)\\1'])(
    '%s has a lower length limit',
    (regex) => {
      expect(() => add(regex).match(`/${'1'.repeat(100)}`)).not.toThrow()
      expect(() => add(regex).match(`/${'1'.repeat(4000)}`)).toThrow(UriTooLong)
    },
  )

  test.each([
    '\\w+(-\\w+)*',
    '[^/]+\\.[a-z]+',
    '.*\\.test',
    '([0-9a-f]{2})+',
    '([0-9a-f]{32})+',
    '(\\d{1,3}\\.){3}\\d{1,3}',
    '((?!foo).)*',
    '(a|ab)*c',
    '[\\w-]+\\.[\\w-]+\\.[\\w-]+',
    '\\p{L}+\\p{N}+',
    'v?\\d+\\.\\d+\\.\\d+(-[\\w.]+)?',
  ])('%s has no limit of its own', (regex) => {
    expect(() => add(regex).match(`/${'1'.repeat(16_000)}`)).not.toThrow()
  })
})
