import { readFileSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { routes } from '../../support/project.js'
import { buildUpload, initProject, workerdOptionsOf } from '../../support/upload.ts'
import { start } from '../../support/worker.js'

/** A Wasm module that exports add(a, b). */
const ADD = Buffer.from(
  '0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b',
  'hex',
)

const counting = (name) =>
  routes(`import { Refused, state } from '../src/shared.js'
    state.loaded.push('${name}')
    export const count = get('/', (c) => c.text('${name} ' + ++state.count))
    export const refuse = get('/refuse', () => { throw new Refused() })`)

const FILES = {
  'wrangler.toml': `name = "app"
    main = "src/worker.ts"
    compatibility_date = "2026-11-01"
    compatibility_flags = ["new_module_registry", "nodejs_compat"]
    durable_objects.bindings = [{ name = "COUNTER", class_name = "Counter" }]
    migrations = [{ tag = "v1", new_sqlite_classes = ["Counter"] }]
    workflows = [{ name = "doubler", binding = "DOUBLER", class_name = "Doubler" }]`,
  'src/shared.ts': `export class Refused extends Error {}
    export const state = { count: 0, loaded: [], events: [] }`,
  'src/worker.ts': `import { DurableObject, WorkflowEntrypoint } from 'cloudflare:workers'
    import { createApp, Forbidden } from 'trieway'
    import routes from '../routes/_compiled.js'
    import './eager-validator.js'
    import { Refused, state } from './shared.js'
    export class Counter extends DurableObject {
      async add() {
        const count = ((await this.ctx.storage.get('count')) ?? 0) + 1
        await this.ctx.storage.put('count', count)
        return count
      }
    }
    export class Doubler extends WorkflowEntrypoint {
      run(event, step) { return step.do('double', async () => event.payload.n * 2) }
    }
    const app = createApp(routes, {
      authenticate: () => undefined,
      handleException: (c, error) =>
        error instanceof Refused || error instanceof Forbidden ? c.text('recognised', 409) : undefined,
    })
    export default {
      fetch: app.fetch,
      scheduled({ cron }) { state.events.push(cron) },
      queue({ messages }) { state.events.push(messages[0].body) },
    }`,
  'src/eager-validator.ts': `import Ajv from 'ajv'
    export const isName = new Ajv().compile({ type: 'string', minLength: 2 })`,
  'routes/a.ts': counting('a'),
  'routes/b.ts': counting('b'),
  'routes/state.ts': routes(`import { state } from '../src/shared.js'
    export default get('/', (c) => c.json(state))`),
  'routes/forbid.ts': routes(`import { Forbidden } from 'trieway'
    export default get('/', () => { throw new Forbidden() })`),
  'routes/_data/add.wasm': ADD,
  'routes/_data/note.txt': 'a note',
  'routes/_data/bytes.bin': new Uint8Array([1, 2, 3]),
  'routes/imports.ts': routes(`import add from './_data/add.wasm'
    import note from './_data/note.txt'
    import bytes from './_data/bytes.bin'
    const { exports } = new WebAssembly.Instance(add)
    export default get('/', (c) => c.json([exports.add(2, 3), note, [...new Uint8Array(bytes)]]))`),
  'node_modules/two-builds/package.json':
    '{ "main": "node.js", "browser": { "./node.js": "./browser.js" } }',
  'node_modules/two-builds/node.js': `export const build = () => 'for Node'`,
  'node_modules/two-builds/browser.js': `export const build = () => 'for a browser'`,
  'routes/two-builds.ts': routes(`import { build } from 'two-builds'
    export default get('/', (c) => c.text(build()))`),
  'routes/node.ts': routes(`import { Buffer } from 'node:buffer'
    import { createHash } from 'node:crypto'
    export default get('/', (c) => c.text(createHash('md5').update(Buffer.from('a')).digest('hex')))`),
  'routes/platform.ts': routes(`import { env } from 'cloudflare:workers'
    export const count = get('/count', async (c) => c.json(await env.COUNTER.getByName('a').add()))
    export const begin = post('/flow', async (c) => c.text((await env.DOUBLER.create({ id: 'one', params: { n: 21 } })).id))
    export const result = get('/flow', async (c) => c.json((await (await env.DOUBLER.get('one')).status()).output))`),
  'routes/page.tsx': routes(`export default get('/', (c) => c.html(<p>{'<b>'}</p>))`),
  'routes/plain.jsx': routes(`export default get('/', (c) => c.html(<p>plain</p>))`),
  'routes/stack.ts': routes(
    `type Unused = 1\n\nexport default get('/', (c) => c.text(new Error().stack))`,
  ),
  'routes/late-ajv.ts': routes(`import Ajv from 'ajv'
    const isName = new Ajv().compile({ type: 'string' })
    export default get('/', (c) => c.json(isName('x')))`),
  'routes/eager-ajv.ts': routes(`import { isName } from '../src/eager-validator.js'
    export default get('/{name}', (c, { name }) => c.json(isName(name)))`),
}

let root
let upload
let worker
beforeAll(async () => {
  root = initProject(FILES)
  upload = buildUpload(root)
  worker = await start('', {
    ...workerdOptionsOf(upload),
    durableObjects: { COUNTER: { className: 'Counter', useSQLite: true } },
    workflows: { DOUBLER: { name: 'doubler', className: 'Doubler' } },
  })
})
const state = async () => (await worker.fetch('/state')).json()
const filesWith = (pattern) =>
  [...upload.modules].filter(([, code]) => pattern.test(code)).map(([name]) => name)

test('each route module is a file of its own, and shared code is in one file', () => {
  const holders = [/loaded\.push\(.a.\)/, /loaded\.push\(.b.\)/, /Hello, /].flatMap(filesWith)
  expect(new Set([upload.main, ...holders]).size).toBe(4)
  expect(filesWith(/events:\[\]/)).toHaveLength(1)
  expect(upload.output).not.toContain('warning:')
})

test('modules load on first use, and share one instance of state and of each error class', async () => {
  expect((await state()).loaded).toEqual([])
  expect(await worker.ask('GET /a')).toBe('200 a 1')
  expect((await state()).loaded).toEqual(['a'])
  expect(await worker.ask('GET /b')).toBe('200 b 2')
  for (const path of ['/a/refuse', '/b/refuse', '/forbid'])
    expect(await worker.ask(`GET ${path}`)).toBe('409 recognised')
})

test.each([
  ['Wasm, text and data', '/imports', '[5,"a note",[1,2,3]]'],
  ["Node's modules", '/node', '0cc175b9c0f1b6a831c399e269772661'],
  ['a Durable Object through cloudflare:workers', '/platform/count', '1'],
  ["a package's files for a browser, as Wrangler picks them", '/two-builds', 'for a browser'],
  ['JSX in TypeScript', '/page', '<p>&lt;b&gt;</p>'],
  ['JSX in JavaScript', '/plain', '<p>plain</p>'],
])('a route module can use %s', async (_, path, body) => {
  expect(await worker.ask(`GET ${path}`)).toBe(`200 ${body}`)
})

test('a Workflow runs', async () => {
  expect(await worker.ask('POST /platform/flow')).toBe('200 one')
  await expect.poll(() => worker.ask('GET /platform/flow'), { timeout: 20_000 }).toBe('200 42')
})

test('scheduled and queue handlers share modules with the routes', async () => {
  const handlers = await worker.miniflare.getWorker()
  await handlers.scheduled({ cron: '0 * * * *' })
  await handlers.queue('jobs', [{ id: '1', timestamp: new Date(), attempts: 1, body: 'job' }])
  expect((await state()).events).toEqual(['0 * * * *', 'job'])
})

test('source maps lead from a frame in a chunk to its line in the route module', async () => {
  const [, name, line, column] = /(assets\/stack-\S+\.js):(\d+):(\d+)/.exec(
    await worker.ask('GET /stack'),
  )
  const read = (file) => JSON.parse(readFileSync(join(root, 'dist/worker', file), 'utf8'))
  expect(read('wrangler.json').upload_source_maps).toBe(true)
  expect(new SourceMap(read(`${name}.map`)).findOrigin(Number(line), Number(column))).toMatchObject(
    {
      fileName: expect.stringMatching(/routes\/stack\.ts$/),
      lineNumber: 4,
    },
  )
})

test('code that makes functions from text works in a module that the entry imports', async () => {
  expect(await worker.ask('GET /eager-ajv/ada')).toBe('200 true')
  expect(await worker.ask('GET /eager-ajv/a')).toBe('200 false')
})

test('in a route module it fails, and the log names the module, the cause and the way out', async () => {
  for (const attempt of [1, 2])
    expect(await worker.ask('GET /late-ajv'), `try ${attempt}`).toBe(
      '500 500 Internal Server Error',
    )
  await expect
    .poll(() => worker.logs.filter((text) => text.includes('LoadError')))
    .toEqual(
      Array(2).fill(
        expect.stringMatching(
          /late-ajv\.ts threw while loading\. It makes code from text.*Worker's entry/,
        ),
      ),
    )
})
