import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { REPO } from '../../support/project.js'
import { applyEdit, ROWS } from './ecosystem/differences.ts'
import { PLACEMENTS } from './ecosystem/placements.ts'
import { serveSetUps } from './ecosystem/project.ts'
import { coveredBy, SET_UPS, UNRELATED } from './ecosystem/set-ups.ts'
import { SHIPPED, VERSION } from './ecosystem/shipped.ts'

const SHIPPED_NAMES = SHIPPED.flatMap(({ names }) => names)
const RUNNABLE = SET_UPS.filter(
  (setUp) =>
    (setUp.versions?.test(VERSION) ?? true) &&
    coveredBy(setUp).every((name) => SHIPPED_NAMES.includes(name)),
)

const textOf = ({ headers, body, seen }) =>
  [...Object.entries(headers).map((header) => header.join(': ')), body, ...seen].join('\n')

/** Hono's answer with each difference that is named for this placement. Each must still be one. */
function expectedFrom(answer, differences, placement) {
  return differences
    .filter(({ where }) => where.test(`${VERSION} ${placement}`))
    .reduce((before, { edit, reason }) => {
      const after = applyEdit(before, edit)
      expect.soft(after, `${placement}: ${reason}`).not.toEqual(before)
      return after
    }, answer)
}

function compare({ asks, places }, results) {
  const placements = PLACEMENTS.filter(({ place }) => places?.includes(place) ?? true)
  expect(placements).not.toEqual([])
  for (const { name } of placements) {
    const { hono, trieway } = results[name]
    for (const [i, { request, status, shows, differs = [] }] of asks.entries()) {
      const label = `${name}: ${request}`
      expect
        .soft([hono[i].status, textOf(hono[i])], `Hono itself, ${label}`)
        .toEqual([status, expect.stringContaining(shows)])
      expect.soft(trieway[i], label).toEqual(expectedFrom(hono[i], differs, name))
    }
  }
}

describe.each([
  { title: 'Trieway answers as Hono does', setUps: RUNNABLE, minify: false },
  {
    title: 'no redirect loops in a minified Worker',
    setUps: RUNNABLE.filter(({ name }) => name.includes('TrailingSlash')),
    minify: true,
  },
])('$title', ({ setUps, minify }) => {
  let answersOf
  beforeAll(async () => {
    answersOf = await serveSetUps(setUps, { minify })
  })
  test.each(setUps)('$name', async (setUp) => compare(setUp, await answersOf(setUp)))
})

test('the table covers every function of every middleware and helper that Hono ships', () => {
  const covered = [...UNRELATED, ...RUNNABLE.flatMap(coveredBy)]
  expect(SHIPPED_NAMES.filter((name) => !covered.includes(name))).toEqual([])
  const untouched = SHIPPED.filter(({ names }) => names.every((name) => UNRELATED.includes(name)))
  // It holds types alone.
  expect(untouched.map(({ specifier }) => specifier)).toEqual(['hono/conninfo'])
})

test.runIf(VERSION.startsWith('5'))('a set-up is skipped only for what Hono 5 has dropped', () => {
  expect(SET_UPS.filter((setUp) => !RUNNABLE.includes(setUp)).map(({ name }) => name)).toEqual([
    'getConnInfo',
    'upgradeWebSocket',
    'the getters of Hono 4',
    'app.mount',
  ])
})

test('the manual has a row for each difference', () => {
  const manual = readFileSync(join(REPO, 'docs/reference/hono.md'), 'utf8')
  expect(ROWS.filter((row) => !manual.includes(`\n| ${row} |`))).toEqual([])
})
