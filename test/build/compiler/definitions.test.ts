import { join } from 'node:path'
import { mapFiles, readRouteFile } from 'trieway/compiler'
import { Router } from 'trieway/router'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { createProject } from '../../support/project.js'

const root = createProject({
  'pages/INDEX': '',
  'pages/about.md': '',
  'pages/draft.md': '',
  'pages/users/ID.md': '',
  'pages/help/index.md': '',
  'odd/:id': '',
  'app.routes':
    'base ./c\nGET /a/:n/{m=Even} => A#show private\n  n isa Int\n/blog/* => /blog\n~x(\\d) => X',
  'bad.routes': '/fine => A\n/{a}{b} => B\nnonsense',
})

test('mapFiles gives one GET route a file', () => {
  expect(
    mapFiles(join(root, 'pages')).map(({ method, parts, target }) => [
      method,
      parts.join('/'),
      target,
    ]),
  ).toEqual([
    ['GET', '', 'INDEX'],
    ['GET', 'about.md', 'about.md'],
    ['GET', 'draft.md', 'draft.md'],
    ['GET', 'help', 'help/index.md'],
    ['GET', 'users/ID.md', 'users/ID.md'],
  ])
})

test('mapFiles rewrites parts and targets, and adds to a Router', () => {
  const router = new Router()
  mapFiles(join(root, 'pages'), {
    router,
    parts: (parts, file) =>
      file === 'draft.md'
        ? undefined
        : parts.map((part) => part.replace('.md', '').replace('ID', ':id')),
    target: (file) => ({ file }),
  })
  expect(router.match('/users/7')).toMatchObject({
    target: { file: 'users/ID.md' },
    args: { id: '7' },
  })
  expect([router.match('/').target.file, router.match('/draft')]).toEqual(['INDEX', undefined])
})

test('a conflict throws and adds nothing, unless conflicts are skipped', () => {
  const router = new Router().add({ method: 'GET', parts: ['help'], target: 'mine' })
  expect(() => mapFiles(join(root, 'pages'), { router })).toThrow(
    /index.md:1:1: error: GET \/help conflicts/,
  )
  expect(router.orderedRoutes()).toHaveLength(1)
  expect(mapFiles(join(root, 'pages'), { router, skipConflicts: true })).toHaveLength(4)
  expect([router.match('/help').target, router.match('/about.md').target]).toEqual([
    'mine',
    'about.md',
  ])
})

test('mapFiles refuses a missing folder and a name that looks like a placeholder', () => {
  expect(() => mapFiles(join(root, 'none'))).toThrow(/no such folder/)
  expect(() => mapFiles(join(root, 'odd'))).toThrow(/looks like a placeholder/)
})

test('readRouteFile gives rows with their constraints and access', () => {
  const router = new Router()
  const options = {
    router,
    types: { Even: v.pipe(v.string(), v.transform(Number), v.multipleOf(2)) },
  }
  readRouteFile(join(root, 'app.routes'), options)
  expect(router.match('/a/1/2')).toMatchObject({
    target: 'c/A#show',
    args: { n: 1, m: 2 },
    route: { access: 'private' },
  })
  expect(router.match('/a/1/3')).toBeUndefined()
  expect(router.match('/blog/x', 'PUT').target).toBe('c/blog')
  expect(router.match('/x1').args).toEqual(['1'])
  expect(readRouteFile(join(root, 'app.routes'), { ...options, skipConflicts: true })).toEqual([])
})

test('readRouteFile reports every bad row', () => {
  expect(() => readRouteFile(join(root, 'bad.routes'))).toThrow(
    /bad.routes:2:1: .*bad.routes:3:1: /s,
  )
  expect(() => readRouteFile(join(root, 'none.routes'))).toThrow(/cannot be read \(ENOENT\)/)
})
