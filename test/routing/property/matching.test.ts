import assert from 'node:assert/strict'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as fc from 'fast-check'
import { createApp } from 'trieway'
import { expect, test } from 'vitest'
import { createProject, diagnose, write } from '../../support/project.js'
import { accept, compare, createReference, formsOf } from './reference.js'
import { path, requests, route, runs, table, toRouter } from './tables.js'

test('the trie agrees with the list procedure', async () => {
  let asked = 0
  let answered = 0
  await fc.assert(
    fc.property(table, requests, (routes, all) => {
      const { router, kept } = toRouter(routes)
      const reference = createReference(kept)
      for (const [method, path] of all) {
        const found = router.match(path, method)
        const expected = reference.match(method, path)
        assert.equal(found?.target, expected?.route, `${method} ${path}`)
        assert.deepEqual(found?.args, expected?.args, `${method} ${path}`)
        assert.equal(router.allowed(path).length > 0, reference.accepting(path).length > 0)
        asked++
        if (found) answered++
      }
    }),
    runs(600),
  )
  expect(answered / asked).toBeGreaterThan(0.2)
})

test('a compiled table agrees with Router, and what it calls hidden never answers', async () => {
  const root = createProject({
    'routes/_h.js': `const echo = (row) => (c, args) => c.body(null, 200, { 'X-Echo': encodeURIComponent(JSON.stringify([row, args])) })
      ${Array.from({ length: 14 }, (_, row) => `export const h${row} = echo(${row})`).join('\n')}`,
  })
  let version = 0
  await fc.assert(
    fc.property(table, requests, async (routes, all) => {
      const { router, kept } = toRouter(routes)
      const rows = kept.map(
        ({ methods, pattern }, row) =>
          `${methods} ${pattern.source ? `~${pattern.source}` : pattern} => _h#h${row}`,
      )
      write(root, { 'routes/t.routes': rows.join('\n') })
      const diagnostics = await diagnose(root)
      expect(diagnostics.filter((line) => line.includes(' error: '))).toEqual([])
      const compiled = await import(
        `${pathToFileURL(join(root, 'routes/_compiled.js'))}?${version++}`
      )
      const app = createApp(compiled.default)
      for (const [method, path] of all) {
        const echo = (await app.request(`http://localhost${path}`, { method })).headers.get(
          'X-Echo',
        )
        const found = router.match(path, method)
        const row = kept.indexOf(found?.target)
        assert.equal(
          echo && decodeURIComponent(echo),
          found ? JSON.stringify([row, found.args]) : null,
        )
        const isHidden = diagnostics.some(
          (line) => line.includes(`:${row + 1} warning`) && line.includes('never answers'),
        )
        assert.ok(!isHidden, `${method} ${path}`)
      }
    }),
    runs(60),
  )
})

test('the order of declaration changes nothing but full ties', async () => {
  await fc.assert(
    fc.property(table, requests, fc.nat(), (routes, all, turn) => {
      // RegExp rows are read in order by design.
      const { router, kept } = toRouter(routes.filter(({ segments }) => segments))
      const cut = turn % (kept.length + 1)
      const shuffled = toRouter([...kept.slice(cut), ...kept.slice(0, cut)].reverse()).router
      const reference = createReference(kept)
      for (const [method, path] of all) {
        const winners = [router, shuffled].map((each) => each.match(path, method)?.target)
        if (winners[0] === winners[1]) continue
        const [a, b] = winners.map((winner) =>
          reference.accepting(path).find(({ route }) => route === winner),
        )
        assert.equal(compare(a, b), 0)
        assert.notEqual(a.shape, b.shape)
      }
    }),
    runs(200),
  )
})

test('a route that does not accept a path does not change its match', async () => {
  await fc.assert(
    fc.property(table, route, fc.nat(), requests, (routes, extra, place, all) => {
      const { router, kept } = toRouter(routes)
      const larger = toRouter(kept.toSpliced(place % (kept.length + 1), 0, extra))
      fc.pre(larger.kept.length > kept.length)
      for (const [method, path] of all) {
        if (formsOf(extra).some((form) => accept(form, path))) continue
        assert.deepEqual(larger.router.match(path, method), router.match(path, method))
      }
    }),
    runs(200),
  )
})

test('equivalent spellings of a path match alike', async () => {
  await fc.assert(
    fc.property(table, path, (routes, path) => {
      const { router } = toRouter(routes)
      const escaped = path.replace(/%..|[^/]/g, (unit) =>
        unit[0] === '%' ? unit.toLowerCase() : `%${unit.charCodeAt(0).toString(16)}`,
      )
      assert.deepEqual(router.match(escaped), router.match(path))
    }),
    runs(200),
  )
})
