import assert from 'node:assert/strict'
import * as fc from 'fast-check'
import { createApp, matched, url } from 'trieway'
import { Router } from 'trieway/router'
import { expect, test } from 'vitest'
import { runs, table, toRouter } from '../../routing/property/tables.js'

const echo = (c) =>
  c.body(null, 200, {
    'X-Echo': encodeURIComponent(JSON.stringify([matched(c).pattern, c.req.param()])),
  })
const readEcho = ({ headers }) => JSON.parse(decodeURIComponent(headers.get('X-Echo')))

/** An app, and a function that calls `url()` with the context of a request to it. */
async function linker(router, basePath) {
  let context
  const app = createApp(router, { basePath, authenticate: () => 'ada' })
  app.get('/context', (c) => {
    context = c
    return c.body(null)
  })
  await app.request('/context')
  return { app, link: (pattern, args) => url(context, pattern, args) }
}

const value = fc.oneof(
  fc.constantFrom('a', 'b', '1', 'a/a', '', '.', '..', 'a/../b', '/a', 'a-b', '%2F', '?#'),
  fc.string({ unit: 'binary', maxLength: 4 }),
)

test('a link that url() gives leads back to its route with the same args', async () => {
  let made = 0
  await fc.assert(
    fc.property(
      table,
      fc.array(value, { minLength: 6, maxLength: 6 }),
      fc.constantFrom('', '/menú'),
      async (routes, values, base) => {
        const { router, kept } = toRouter(
          routes.filter(({ segments }) => segments),
          () => echo,
        )
        const { app, link } = await linker(router, base)
        for (const { pattern, segments } of kept) {
          const holes = segments.flatMap(({ parts, optional }) =>
            optional && values[5] < 'a' ? [] : parts.filter(({ name }) => name),
          )
          const args = Object.fromEntries(holes.map(({ name }, i) => [name, values[i]]))
          let path
          try {
            path = link(pattern, args)
          } catch (error) {
            assert.match(error.message, /^Cannot link to/)
            continue
          }
          made++
          const answers = []
          for (const method of ['GET', 'HEAD', 'POST', 'PUT']) {
            const response = await app.request(new URL(path, 'http://localhost').href, { method })
            if (response.ok) answers.push(readEcho(response))
          }
          expect(answers).toContainEqual([pattern, args])
        }
      },
    ),
    runs(300),
  )
  expect(made).toBeGreaterThan(300)
})

test('a plain placeholder takes any text but the empty one and dot segments', async () => {
  const { app, link } = await linker(new Router().add({ pattern: '/tags/{tag}', target: echo }))
  await fc.assert(
    fc.property(value, async (tag) => {
      if (['', '.', '..'].includes(tag))
        expect(() => link('/tags/{tag}', { tag })).toThrow(/would not reach/)
      else
        expect(readEcho(await app.request(link('/tags/{tag}', { tag })))).toEqual([
          '/tags/{tag}',
          { tag },
        ])
    }),
    runs(300),
  )
})

test.each([
  ['/u/{id}', {}, /argument id is missing/],
  ['/u/{id}', { id: 'me' }, /would not reach/],
  ['/u/{id}', { id: '\ud800' }, /not well-formed/],
  ['/n/{n=Int}', { n: 1.5 }, /would not reach/],
  ['/f/{name}.{ext}', { name: 'a', ext: 'tar.gz' }, /would not reach/],
  ['/*', { '*': '/other.test' }, /would not reach/],
  ['/unknown', {}, /would not reach/],
])('url() refuses %s with %j', async (pattern, args, message) => {
  const router = new Router()
  for (const each of ['/u/me', '/u/{id}', '/n/{n=Int}', '/f/{name}.{ext}', '/*'])
    router.add({ pattern: each, target: echo })
  const { link } = await linker(router)
  expect(() => link(pattern, args)).toThrow(message)
})
