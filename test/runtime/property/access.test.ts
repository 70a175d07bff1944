import assert from 'node:assert/strict'
import { posix } from 'node:path'
import * as fc from 'fast-check'
import { Hono } from 'hono'
import { createApp, dispatcher } from 'trieway'
import { expect, test } from 'vitest'
import { createReference } from '../../routing/property/reference.js'
import { REQUESTS_A_TABLE, runs, table, toRouter } from '../../routing/property/tables.js'

const ORIGIN = 'http://localhost'

const word = fc.constantFrom(
  'a',
  'a',
  'b',
  'ab',
  '1',
  '%61',
  '%2561',
  '',
  '',
  '.',
  '..',
  '%2e%2E',
  '%zz',
  '%0A',
  'other.test',
)
const joint = fc.constantFrom('/', '/', '/', '/', '/', '//', '%2F', '%2f', '%252F', '\\', '%5C')
const slash = fc.constantFrom('', '', '', '/', '\\')
const spelling = fc
  .tuple(slash, fc.array(fc.tuple(word, joint), { minLength: 1, maxLength: 4 }), slash)
  .map(([lead, pairs, trail]) => `/${lead}${pairs.flat().slice(0, -1).join('')}${trail}`)
const request = fc.record({
  path: spelling,
  method: fc.constantFrom('GET', 'GET', 'HEAD', 'POST', 'OPTIONS'),
  isPreflight: fc.boolean(),
  // Not every server normalises the URL before the app sees it.
  isRaw: fc.boolean(),
})

const HOSTS = {
  createApp: (router, options) => ['', createApp(router, options)],
  basePath: (router, options) => ['/base', createApp(router, { ...options, basePath: '/base' })],
  mounted: (router, options) => ['/base', new Hono().route('/base', createApp(router, options))],
  dispatcher: (router, options) => [
    '/base',
    new Hono().use('/base/*', dispatcher(router, { ...options, basePath: '/base' })),
  ],
}

test('no spelling of a path gets around a private route, and no Location leaves the origin', async () => {
  const seen = {}
  await fc.assert(
    fc.property(
      table,
      fc.constantFrom(...Object.keys(HOSTS)),
      fc.constantFrom('redirect', 'strict'),
      fc.array(request, { minLength: REQUESTS_A_TABLE, maxLength: REQUESTS_A_TABLE }),
      async (routes, host, trailingSlash, requests) => {
        let ran
        const { router, kept } = toRouter(routes, (route) => (c) => {
          ran = route
          return c.text('ran')
        })
        const reference = createReference(kept)
        const [base, app] = HOSTS[host](router, { trailingSlash, authenticate: () => undefined })

        for (const { path, method, isPreflight, isRaw } of requests) {
          ran = undefined
          const sent = new Request(ORIGIN + base + path, {
            method,
            headers: isPreflight ? { 'Access-Control-Request-Method': 'GET' } : {},
          })
          if (isRaw) Object.defineProperty(sent, 'url', { value: ORIGIN + base + path })
          const { status, headers } = await app.fetch(sent)
          const label = `${method} ${sent.url}`
          seen[status] = (seen[status] ?? 0) + 1
          assert.ok(status < 500, label)
          assert.notEqual(ran?.access, 'private', label)
          assert.equal(new URL(headers.get('Location') ?? '/', ORIGIN).origin, ORIGIN, label)
          if (!ran) continue

          const own = sent.url.slice(ORIGIN.length + base.length) || '/'
          const answer = reference.match(method, own)
          assert.equal(ran, answer.route, label)
          if (!answer.segments.some(({ parts }) => parts.some((part) => part.spans))) continue
          const tidied = posix.normalize(
            own
              .replace(/%2f/gi, '/')
              .replace(/%2e/gi, '.')
              .replace(/\/\.\.?$/, '$&/'),
          )
          assert.notEqual(reference.match(method, tidied)?.route.access, 'private', label)
        }
      },
    ),
    runs(300),
  )
  expect(Object.keys(seen)).toEqual(['200', '204', '308', '400', '403', '404', '405'])
})
