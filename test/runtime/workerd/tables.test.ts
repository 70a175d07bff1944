import { readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, test } from 'vitest'
import { REPO } from '../../support/project.js'
import { entry, serve } from '../../support/worker.js'

// TRIEWAY_TABLES names further `METHOD<tab>PATTERN` files to try.
const tables = [
  join(REPO, 'bench/tables/github.tsv'),
  ...(process.env.TRIEWAY_TABLES?.split(delimiter) ?? []),
]

test.each(tables)('every route of %s answers its own sample URL', async (file) => {
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
  const samples = rows.map(([method, pattern], row) => {
    const args = {}
    const path = pattern.replace(/\{(.+?)\}/g, (_, name) => {
      args[name] = `é${row}/${Object.keys(args).length}`
      return encodeURIComponent(args[name])
    })
    return { method, path, expected: { pattern, handler: `h${row}`, args } }
  })
  const worker = await serve({
    'routes/table.routes': rows
      .map(([method, pattern], row) => `${method} ${pattern} => _handlers#h${row}`)
      .join('\n'),
    'routes/_handlers.ts': `
      import { matched } from 'trieway'
      const echo = (c, args) => c.json({ pattern: matched(c).pattern, handler: matched(c).handler, args })
      export { ${rows.map((_, row) => `echo as h${row}`).join(', ')} }`,
    'src/worker.ts': entry(`
      const app = createApp(routes)
      export default {
        async fetch(request) {
          const answers = []
          for (const { method, path } of await request.json()) {
            answers.push(await (await app.request(path, { method })).text())
          }
          return Response.json(answers)
        },
      }`),
  })
  const answers = await (
    await worker.fetch('/', { method: 'POST', body: JSON.stringify(samples) })
  ).json()
  expect(answers.length).toBeGreaterThan(1000)
  expect(answers).toEqual(samples.map(({ expected }) => JSON.stringify(expected)))
})
