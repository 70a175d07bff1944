import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runtimeSize, tableSize } from '../../bench/measure/size.ts'
import { readTable } from '../../bench/tables.ts'
import { REPO } from '../support/project.js'

test('the runtime adds at most 13 KiB to hono/hono-base, minified and gzipped', async () => {
  expect(await runtimeSize('{ createApp, get }')).toBeLessThanOrEqual(13 * 1024)
})

test('the GitHub table takes at most 25 bytes a route', async () => {
  expect(await tableSize(readTable(join(REPO, 'bench/tables/github.tsv')))).toBeLessThanOrEqual(25)
})
