import assert from 'node:assert/strict'
import * as fc from 'fast-check'
import { Hono } from 'hono'
import { TrieRouter } from 'hono/router/trie-router'
import { createApp } from 'trieway'
import { Router } from 'trieway/router'
import { expect, test } from 'vitest'
import { runs } from '../../routing/property/tables.js'

const PARTS = [
  'a',
  'a',
  'b',
  '1',
  ':x',
  ':y',
  ':org-id',
  ':n{[0-9]+}',
  ':w{a|b}',
  ':d{^[0-9]{1,2}$}',
  ':p{.+}',
  ':e{.*}',
  ':f{.+\\.txt}',
  ':two{[^/]+/[^/]+}',
  '*',
  'a*',
]
const pattern = fc
  .tuple(
    fc.array(fc.constantFrom(...PARTS), { maxLength: 3 }),
    fc.constantFrom('', '', '/', '/*', '/*', '/:o?', '/:o{[0-9]+}?', '/:o?/:q?'),
  )
  .map(([parts, end]) => parts.map((part) => `/${part}`).join('') + end || '/')
  // Hono refuses an optional segment after a wildcard.
  .filter((each) => !/\*(\/.*)?\/:o/.test(each.replace(/\{.*?\}/g, '')))
const path = fc
  .array(fc.constantFrom('a', 'a', 'b', 'ab', '1', '12', 'a.txt', '%2F', ''), {
    minLength: 1,
    maxLength: 4,
  })
  .map((segments) => `/${segments.join('/')}`)

test("what is added by hand fits the paths that it fits in Hono's TrieRouter, with the same params", async () => {
  let fitted = 0
  await fc.assert(
    fc.property(
      pattern,
      fc.array(path, { minLength: 30, maxLength: 30 }),
      async (guarded, paths) => {
        const [own, hono] = [createApp(new Router()), new Hono({ router: new TrieRouter() })].map(
          (app) => app.use(guarded, async (c) => c.json(c.req.param())),
        )
        for (const each of paths) {
          const [actual, expected] = await Promise.all(
            [own, hono].map(async (app) => {
              const response = await app.request(`http://localhost${each}`)
              return response.ok ? response.json() : undefined
            }),
          )
          if (expected) fitted++
          // A * in the middle takes an empty segment in Hono 4.8, so it does here with any version.
          const mayBeWider = !expected && /\/\*\//.test(guarded) && /\/(\/|$)/.test(each)
          if (!mayBeWider) assert.deepEqual(actual, expected, `${guarded} ${each}`)
        }
      },
    ),
    runs(500),
  )
  expect(fitted).toBeGreaterThan(1000)
})
