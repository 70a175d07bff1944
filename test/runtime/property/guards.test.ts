import assert from 'node:assert/strict'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as fc from 'fast-check'
import { HTTPException } from 'hono/http-exception'
import { build } from 'trieway/compiler'
import { Router } from 'trieway/router'
import { expect, test } from 'vitest'
import { runs } from '../../routing/property/tables.js'
import { createProject } from '../../support/project.js'
import {
  AUTHENTICATE,
  checkValues,
  isCovered,
  namesIn,
  stagesOf,
  withoutReruns,
} from './guard-checks.js'
import { filesOf, patternOf, project, segmentsOf, setting, spell } from './guard-draws.js'
import { fits, HOST_NAMES, serve } from './guard-hosts.js'
import { kindsMet } from './guard-kinds.js'

const LEAST = { ran: 50, refused: 50, respelt: 50, renamed: 50 }

const spans = (route) => route.parts.at(-1)?.spans

/** Every guard and handler leaves a note through `c.env`, where `stopper` is told to stop. */
async function send({ app, base, added }, path, { user, stopper, stopBy }) {
  const notes = []
  const finished = []
  const note = (name, c, args) => {
    notes.push({
      name,
      args,
      params: c.req.param(),
      handler: added.find((each) => each.name === name),
    })
    return notes.at(-1)
  }
  const env = {
    authenticate: (c) => note(AUTHENTICATE, c) && user,
    answer: (name, c, args) => note(name, c, args) && c.text('ran'),
    async pass(name, c, next) {
      const own = note(name, c)
      if (name === stopper && stopBy === 'throwing') throw new HTTPException(401)
      if (name === stopper) return c.text('refused', 401)
      await next()
      own.paramsAfter = c.req.param()
      finished.push(name)
    },
  }
  const { status } = await app.request(`http://localhost${base}${path}`, {}, env)
  return { status, notes, finished, ran: notes.map(({ name }) => name) }
}

/** Sends a request with a user, and holds all that it passes against the rules. */
async function checkAdmitted(site, path) {
  const { folders, routes, router, added, host } = site
  const given = segmentsOf(path).map(decodeURIComponent)
  const outcome = await send(site, path, { user: 'ada' })
  const { status, notes, ran, finished } = outcome
  const last = notes.at(-1)
  const reached = routes.find((_, i) => last?.name === `route ${i}`)
  const isAnswered = reached || (last?.handler && last.handler.ending !== 'passes')
  const isUntidy =
    status === 403 && /%2f/.test(path) && (routes.some(spans) || added.some(isCovered))
  assert.ok(
    isAnswered ? status === 200 : isUntidy || [308, 404].includes(status),
    `status ${status}`,
  )

  // Other tests say what becomes of a stray slash or an escape. Here, what did run needs its guards.
  const fitting = router.match(path || '/')?.target
  const isExact = !path.endsWith('/') && status !== 308 && !isUntidy && (fitting || !reached)
  // A host's guards read its own spelling, and must not have missed what the app then serves.
  const isServed = reached || notes.some(({ handler }) => handler && isCovered(handler))
  const mustFit = (each) =>
    isExact
      ? each.place === 'app' || isServed || !path.includes('%')
      : each.isPathGuard && reached && !spans(reached)
  const handlers = added.filter((each) =>
    mustFit(each) ? fits(each, given, host) : ran.includes(each.name),
  )
  const once = withoutReruns(notes, folders).map(({ name }) => name)
  // With the other slash in play, only a route that ran shows which one was next. Until then,
  // `authenticate` is due only if it is due for each of them.
  const other = router.match(path.endsWith('/') ? path.slice(0, -1) || '/' : `${path}/`)?.target
  // The same holds for an escape in a host, behind which a redirect may have been next.
  const mayRedirect = isAnswered && path.includes('%') && !['createApp', 'basePath'].includes(host)
  const isSure = reached || (isExact && !mayRedirect && (fitting || !other))
  const possible = isSure
    ? [isExact ? fitting : reached]
    : [undefined, ...(isAnswered ? [fitting, other] : [])]
  const expected = possible.map((route) => namesIn(stagesOf(site, given, handlers, route), once))
  const isDue = isSure || expected.every((names) => names.includes(AUTHENTICATE))
  const counts = (name) => isDue || name !== AUTHENTICATE
  assert.deepEqual(once.filter(counts), expected[0].filter(counts))

  const passed = ran.slice(0, isAnswered ? -1 : undefined).filter((name) => name !== AUTHENTICATE)
  assert.deepEqual(finished, passed.toReversed())
  checkValues(notes, folders, given, reached)
  return { ...outcome, path, given, reached, passed, isRerun: once.length < ran.length }
}

/** Without a user, or with a guard that stops it, the same request gets that far and no further. */
async function checkStopped(site, { path, status, ran, passed }, { stopAt, stopBy }) {
  const upTo = (name) => (ran.includes(name) ? ran.slice(0, ran.indexOf(name) + 1) : ran)
  const stranger = await send(site, path, {})
  const wanted = ran.includes(AUTHENTICATE) ? 403 : status
  assert.deepEqual([stranger.status, stranger.ran], [wanted, upTo(AUTHENTICATE)])

  const stopper = passed[stopAt % passed.length]
  if (!stopper) return {}
  const stopped = await send(site, path, { user: 'ada', stopper, stopBy })
  assert.deepEqual([stopped.status, stopped.ran], [401, upTo(stopper)])
  return { stopper, stopBy }
}

test(
  'each guard runs once, first and with its own values, and nothing open is refused',
  async () => {
    const seen = {}
    await fc.assert(
      fc.asyncProperty(
        project,
        fc.tuple(...HOST_NAMES.map(() => setting)),
        async ({ folders, routes: drawn }, settings) => {
          const router = new Router()
          const routes = drawn.filter((each) =>
            router.addUnlessExists({ pattern: patternOf(each.parts), target: each }),
          )
          const root = createProject(filesOf(folders, routes))
          // A private route that another one hides stops the build.
          const isBuilt = await build(join(root, 'routes')).catch((error) => {
            assert.match(error.message, /never answers/)
          })
          if (!isBuilt) return
          const { default: table } = await import(pathToFileURL(join(root, 'routes/_compiled.js')))

          for (const [i, host] of HOST_NAMES.entries()) {
            const { requests, ...chosen } = settings[i]
            const site = { folders, routes, router, host, ...chosen, ...serve(host, table, chosen) }
            for (const request of requests) {
              const path = spell(routes[request.route % routes.length], request)
              try {
                const admitted = await checkAdmitted(site, path)
                const stopped = await checkStopped(site, admitted, request)
                for (const [kind, isMet] of kindsMet(site, admitted, stopped))
                  seen[kind] = (seen[kind] ?? 0) + (isMet ? 1 : 0)
              } catch (cause) {
                throw new Error(describe(site, path), { cause })
              }
            }
          }
        },
      ),
      // Each attempt at a smaller case would be another build.
      { ...runs(60), endOnFailure: true },
    )
    expect(Object.keys(seen)).not.toEqual([])
    for (const [kind, count] of Object.entries(seen))
      expect(count, kind).toBeGreaterThan(LEAST[kind] ?? 0)
  },
  60_000 * runs(1).numRuns,
)

function describe({ host, lists, access, folders, router, added }, path) {
  const route = router.match(path || '/')?.target
  return [
    `GET ${path} in ${host}, with ${lists} lists and ${access} access`,
    `Route: ${route ? `${patternOf(route.parts)} ${route.access ?? ''} in ${route.file}` : 'none'}`,
    `Folders: ${folders.map(({ dir, access }) => `${dir}/ ${access ?? ''}`).join(', ')}`,
    `By hand: ${added.map(({ name, ending }) => `${name} ${ending}`).join(', ')}`,
  ].join('\n')
}
