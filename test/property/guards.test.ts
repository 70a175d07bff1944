import assert from 'node:assert/strict'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as fc from 'fast-check'
import { Hono } from 'hono'
import { createApp, dispatcher } from 'trieway'
import { build } from 'trieway/compiler'
import { Router } from 'trieway/router'
import { expect, test } from 'vitest'
import { createProject } from '../support/project.js'
import { runs } from './tables.js'

const ORIGIN = 'http://localhost'
const access = fc.constantFrom(undefined, undefined, 'private', 'public')

const folder = fc.record({
  path: fc.constantFrom(
    '',
    'a',
    '@me',
    '[id]',
    'a/[id]',
    '[id]/a',
    'a/[id]/[key]',
    '[key]/@me/[id]',
  ),
  access,
  hasMiddleware: fc.constantFrom(true, true, false),
})

const SEGMENTS = ['a', 'a', '@me', '{N}', ':N', '{N=Int}', '{N:[@a-z0-9]+}', '{N}.json']
const route = fc.record({
  segments: fc.array(fc.constantFrom(...SEGMENTS), { minLength: 1, maxLength: 4 }),
  names: fc.shuffledSubarray(['id', 'key', 'x', 'y'], { minLength: 4 }),
  access,
  file: fc.constantFrom('index.js', 'index.js', 'rows.routes', '(closed)/index.js'),
})

const request = fc.record({
  route: fc.nat(),
  values: fc.array(fc.constantFrom('a', '@me', '7', 'b7', 'a@b', '5%/'), {
    minLength: 4,
    maxLength: 4,
  }),
  encoded: fc.array(fc.nat(12), { maxLength: 2 }),
  slash: fc.constantFrom('', '', '', '/'),
  isSignedIn: fc.boolean(),
})

const patternOf = ({ segments, names }) =>
  segments.map((segment, i) => `/${segment.replace('N', names[i])}`).join('')
const segmentsOf = (path) => path.split('/').filter(Boolean)

function filesOf(folders, routes) {
  const declare = (file) =>
    routes.flatMap((each, i) => {
      const options = each.access ? `, { access: '${each.access}' }` : ''
      return each.file === file ? `get('${patternOf(each)}', handlers.h${i}${options})` : []
    })
  const module = (file, up) => `import { get } from 'trieway'
    import * as handlers from '${up}/_handlers.js'
    export default [${declare(file)}]\n`
  const rows = routes.map((each, i) =>
    each.file === 'rows.routes'
      ? `GET ${patternOf(each)} => _handlers#h${i} ${each.access ?? ''}`
      : '',
  )
  const middleware = folders.map(({ path, access, hasMiddleware }) => [
    join('routes', path, '_middleware.js'),
    `${access ? `export const access = '${access}'` : ''}
    export default ${hasMiddleware ? `async (c, next) => { c.env.note('${path}', c); await next(); c.env.note('after ${path}', c) }` : '[]'}`,
  ])
  return {
    'routes/_handlers.js': routes
      .map((_, i) => `export const h${i} = (c) => { c.env.note(${i}, c); return c.text('ran') }`)
      .join('\n'),
    'routes/index.js': module('index.js', '.'),
    'routes/(closed)/index.js': `${module('(closed)/index.js', '..')}export const access = 'private'`,
    'routes/rows.routes': rows.join('\n'),
    ...Object.fromEntries(middleware),
  }
}

/** The path guards that stand outside the table, below `base`. */
const PATH_GUARDS = ['/@me/*', '/a/@me', '/a/a/*']
function guard(app, base) {
  for (const path of PATH_GUARDS) {
    app.use(base + path, async (c, next) => {
      c.env.note(path, c)
      await next()
    })
  }
  return app
}
const underSite = { getPath: (request) => `/site${new URL(request.url).pathname}` }

/** Each gives the prefix of the URL, and the app. */
const HOSTS = {
  createApp: (table, options) => ['', guard(createApp(table, options), '')],
  basePath: (table, options) => ['/v', guard(createApp(table, options), '').basePath('/v')],
  mounted: (table, options) => [
    '/t/1',
    guard(new Hono(), '/t/:id').route('/t/:id', createApp(table, options)),
  ],
  nested: (table, options) => [
    '/n/m',
    guard(new Hono({ strict: false }), '/n/m').route(
      '/n',
      new Hono().route('/m', createApp(table, options)),
    ),
  ],
  getPath: (table, options) => [
    '',
    guard(new Hono(underSite), '/site').route('/site', createApp(table, options)),
  ],
  dispatcher: (table, options) => [
    '/d',
    guard(new Hono(), '/d').use(dispatcher(table, { ...options, basePath: '/d' })),
  ],
}

function foldersAround({ segments }, folders) {
  const holds = (name, i) => (name[0] === '[' ? segments[i]?.includes('N') : segments[i] === name)
  return folders
    .filter(({ path }) => segmentsOf(path).every(holds))
    .toSorted((a, b) => segmentsOf(a.path).length - segmentsOf(b.path).length)
}

function accessOf(route, folders, appAccess) {
  const ofModule = route.file.startsWith('(closed)') ? 'private' : undefined
  return route.access ?? ofModule ?? folders.findLast((each) => each.access)?.access ?? appAccess
}

function spell({ segments }, { values, encoded, slash }) {
  const texts = segments.map((each, i) => each.replace(/\{N.*\}|:N/, values[i]))
  let count = 0
  const spellChar = (char) =>
    encoded.includes(count++) || /[%/]/.test(char) ? `%${char.charCodeAt(0).toString(16)}` : char
  return texts.map((text) => `/${text.replace(/./g, spellChar)}`).join('') + slash
}

/** Asserts that the notes of one request are those of its handler's guards, and nothing else. */
function checkNotes(notes, route, around, given, label) {
  const path = `/${given.map((text) => text.replaceAll('/', '%2F')).join('/')}`
  const outside = PATH_GUARDS.filter((each) =>
    each.endsWith('*') ? `${path}/`.startsWith(each.slice(0, -1)) : path === each,
  )
  const inside = around.filter((each) => each.hasMiddleware).map((each) => each.path)
  const names = notes.map(([name]) => (typeof name === 'number' ? 'handler' : name))
  const after = inside.toReversed().map((each) => `after ${each}`)
  assert.deepEqual(names, [...outside, ...inside, 'handler', ...after], label)

  for (const [name, params] of notes.slice(outside.length)) {
    const own =
      typeof name === 'number'
        ? route.segments.map((each, i) => each.includes('N') && route.names[i])
        : segmentsOf(name.replace('after ', '')).map((each) => /^\[(.*)\]$/.exec(each)?.[1])
    for (const [i, placeholder] of own.entries()) {
      const isMixed = typeof name === 'number' && route.segments[i].endsWith('.json')
      if (placeholder)
        assert.equal(params[placeholder] + (isMixed ? '.json' : ''), given[i], `${label} ${name}`)
    }
  }
}

test('whenever a handler ran, each guard above it ran once, first, with its own values', async () => {
  const seen = { ran: 0, refused: 0, respelt: 0, renamed: 0 }
  await fc.assert(
    fc.property(
      fc.uniqueArray(folder, { selector: ({ path }) => path, minLength: 2, maxLength: 6 }),
      fc.array(route, { minLength: 6, maxLength: 14 }),
      fc.constantFrom('public', 'public', 'private'),
      fc.constantFrom('redirect', 'ignore'),
      fc.array(request, { minLength: 40, maxLength: 40 }),
      async (folders, drawn, appAccess, trailingSlash, requests) => {
        const trial = new Router()
        const routes = drawn.filter((each) =>
          trial.addUnlessExists({ pattern: patternOf(each), target: 0 }),
        )
        const root = createProject(filesOf(folders, routes))
        // A private route that another one hides stops the build.
        const isBuilt = await build(join(root, 'routes')).catch((error) => {
          assert.match(error.message, /never answers/)
        })
        if (!isBuilt) return
        const { default: table } = await import(pathToFileURL(join(root, 'routes/_compiled.js')))
        const options = {
          access: appAccess,
          trailingSlash,
          authenticate: (c) => c.req.header('X-User'),
        }

        for (const [host, create] of Object.entries(HOSTS)) {
          const [base, app] = create(table, options)
          for (const each of requests) {
            const path = spell(routes[each.route % routes.length], each)
            const notes = []
            const env = { note: (name, c) => notes.push([name, c.req.param()]) }
            const headers = each.isSignedIn ? { 'X-User': 'ada' } : {}
            const { status } = await app.request(ORIGIN + base + path, { headers }, env)
            const label = `${host} ${path}`
            assert.ok(status < 500, label)
            if (status === 403) seen.refused++
            if (status === 308 && !each.slash) seen.respelt++
            const ran = routes[notes.find(([name]) => typeof name === 'number')?.[0]]
            if (!ran) continue

            const around = foldersAround(ran, folders)
            seen.ran++
            if (around.some(({ path }) => path.startsWith('[id]')) && ran.names[0] !== 'id')
              seen.renamed++
            assert.ok(each.isSignedIn || accessOf(ran, around, appAccess) === 'public', label)
            checkNotes(notes, ran, around, segmentsOf(path).map(decodeURIComponent), label)
          }
        }
      },
    ),
    runs(40),
  )
  for (const [name, count] of Object.entries(seen)) expect(count, name).toBeGreaterThan(50)
})
