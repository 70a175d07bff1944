import { spawn } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import {
  atEnd,
  CLI,
  cli,
  createProject,
  emptyFolder,
  REPO,
  routes,
  write,
} from '../../support/project.js'

const FILES = {
  'routes/app.routes': `GET /files/* => _h#rest
GET /posts/{slug} => _h#post
GET /posts/{id=Int} => _h#post
DELETE /posts/{id=Int} => _h#post private
GET /years/{year=Year} => _h#post
/files/vault/* => _h#rest private`,
  'routes/_h.ts': 'export const post = () => {}, rest = () => {}',
  'routes/_types.ts': `import * as v from 'valibot'
    export const Year: unknown = v.pipe(v.string(), v.length(4), v.transform(Number))`,
}

test('--help and --version', () => {
  expect(cli(REPO, '--help').stdout).toMatch(/init.*build.*routes.*match/s)
  expect(cli(REPO, 'build', '--help').stdout).toMatch(/--watch.*--check/s)
  expect(cli(REPO, '--version').stdout.trim()).toBe(
    JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8')).version,
  )
})

test.each([
  [['biuld'], /no command "biuld"/],
  [['build', '--chek'], /Unknown option `--chek`/],
  [['build', '--watch', '--check'], /either/],
  [['match', 'GET'], /missing required args/],
  [['match', '/posts', 'GET'], /Give a method and a path/],
  [['build', 'nowhere'], /There is no folder nowhere/],
])('%j fails with a message and no stack', (args, message) => {
  const { status, stderr } = cli(emptyFolder(), ...args)
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)])
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('build prints each error with its place and remedy, and fails', () => {
  const { status, stderr } = cli(
    createProject({ ...FILES, 'routes/more.routes': '\n  GET /posts/:name => _h#post' }),
    'build',
  )
  expect(status).toBe(1)
  expect(stderr).toMatchInlineSnapshot(`
    "routes/more.routes:2:3: error: GET /posts/:name conflicts with GET /posts/{slug} (routes/app.routes:2): both have the same shape for the same method.
      Remove one, or tell them apart by method, text or constraint.

    trieway: 1 error. Nothing was written.
    "
  `)
})

test('build --check fails on stale output and writes nothing', () => {
  const root = createProject(FILES)
  expect(cli(root, 'build', '--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('out of date'),
  })
  expect(cli(root, 'build').stdout).toContain('6 routes, wrote')
  expect(cli(root, 'build', '--check').status).toBe(0)
})

test('build --watch follows edits, outlives an error and does not loop', async () => {
  const root = createProject({ ...FILES, 'lib/outside.ts': 'export default () => {}' })
  const watcher = spawn(process.execPath, [CLI, 'build', '--watch'], { cwd: root })
  atEnd(() => watcher.kill())
  let output = ''
  for (const stream of [watcher.stdout, watcher.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk
    })
  }
  const see = (text) => expect.poll(() => output, { timeout: 20_000 }).toContain(text)
  await see('watching')
  write(root, { 'routes/new/a.ts': routes(`export default get('x', () => {})`) })
  await see('does not start with a slash')
  write(root, { 'routes/new/a.ts': routes(`export default get('/x', '../../lib/outside')`) })
  await see('7 routes, wrote')
  await new Promise((resolve) => setTimeout(resolve, 500))
  write(root, { 'lib/outside.ts': 'export const renamed = () => {}' })
  await see('has no export named default')
  rmSync(join(root, 'routes/new'), { recursive: true })
  await expect.poll(() => output.match(/6 routes, wrote/g), { timeout: 20_000 }).toHaveLength(2)
  await new Promise((resolve) => setTimeout(resolve, 300))
  const settled = output
  await new Promise((resolve) => setTimeout(resolve, 500))
  expect(output).toBe(settled)
})

describe('looking at routes', () => {
  const root = createProject(FILES, ['esbuild'])

  test('routes', () =>
    expect(cli(root, 'routes').stdout).toMatchInlineSnapshot(`
    "METHOD  PATTERN             ACCESS   HANDLER  SOURCE
    ANY     /files/vault/*      private  _h#rest  routes/app.routes:6
    GET     /posts/{id=Int}     public   _h#post  routes/app.routes:3
    DELETE  /posts/{id=Int}     private  _h#post  routes/app.routes:4
    GET     /years/{year=Year}  public   _h#post  routes/app.routes:5
    GET     /posts/{slug}       public   _h#post  routes/app.routes:2
    GET     /files/*            public   _h#rest  routes/app.routes:1
    "
  `))

  test('routes --tree', () =>
    expect(cli(root, 'routes', '--tree').stdout).toMatchInlineSnapshot(`
    "/
    ├─ files/
    │  ├─ vault/
    │  │  └─ *  [ANY /files/vault/* => _h#rest, private]
    │  └─ *  [GET /files/* => _h#rest]
    ├─ posts/
    │  ├─ {constrained}
    │  │  ├─ [GET /posts/{id=Int} => _h#post]
    │  │  └─ [DELETE /posts/{id=Int} => _h#post, private]
    │  └─ {plain}
    │     └─ [GET /posts/{slug} => _h#post]
    └─ years/
       └─ {constrained}
          └─ [GET /years/{year=Year} => _h#post]
    "
  `))

  test('routes --json', () => {
    expect(JSON.parse(cli(root, 'routes', '--json').stdout)[0]).toEqual({
      methods: [],
      pattern: '/files/vault/*',
      access: 'private',
      controller: '_h',
      handler: 'rest',
      file: 'routes/app.routes',
      line: 6,
    })
  })

  test('match', () =>
    expect(cli(root, 'match', 'get', 'https://localhost/posts/7?a').stdout).toMatchInlineSnapshot(`
    "GET  /posts/{id=Int}  public  _h#post  routes/app.routes:3
    args: {"id":7}

    Near misses:
      DELETE /posts/{id=Int}  routes/app.routes:4  does not take GET
      GET /posts/{slug}       routes/app.routes:2  accepts the request too, but comes later
    "
  `))

  test.each([
    ['GET', '/years/2026', 0, /args: \{"year":2026\}/],
    ['GET', '/years/26', 1, /^404.*\{year=Year\} refuses "26"/s],
    ['GET', '/post/7', 1, /^404.*"post" is not "posts"/s],
    ['PUT', '/posts/7', 1, /^405 {2}Allow: DELETE, GET, HEAD, OPTIONS/],
    ['GET', '/posts/7/', 1, /^308 {2}Redirects to \/posts\/7\n/],
    ['GET', '/posts/%', 1, /^400/],
    ['GET', '/files/vault%2Fplan', 1, /^403/],
  ])('match %s %s', (method, path, status, message) => {
    expect(cli(root, 'match', method, path)).toMatchObject({
      status,
      stdout: expect.stringMatching(message),
    })
  })

  test("match follows the Worker's options, and lists middleware", () => {
    const embedded = createProject({
      ...FILES,
      'routes/posts/_middleware.ts': 'export default []',
      'wrangler.toml': 'main = "worker.ts"',
      'worker.ts': `import { dispatcher } from 'trieway'
        import routes from './routes/_compiled.js'
        app.use(dispatcher(routes, { basePath: '/blog', authenticate }))`,
    })
    expect(cli(embedded, 'match', 'GET', '/blog/posts/7').stdout).toContain(
      'middleware: routes/posts/_middleware.ts',
    )
    expect(cli(embedded, 'match', 'PUT', '/blog/posts/7').stdout).toContain('left to the host')
  })

  test('match says so when the types cannot run', () => {
    const broken = createProject({
      ...FILES,
      'routes/_types.ts': `import 'cloudflare:workers'\nexport const Year = {}`,
    })
    expect(cli(broken, 'match', 'GET', '/years/x')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('accept any text'),
    })
  })
})

test('init overwrites nothing in an existing project, and prints what remains', () => {
  const existing = {
    'package.json':
      '{"scripts":{"dev":"wrangler dev"},"dependencies":{"trieway":"file:t.tgz","hono":"^4"}}',
    'wrangler.jsonc': '{ "main": "src/index.ts" }',
    'src/index.ts': 'export default app',
    '.gitignore': 'node_modules',
  }
  const root = emptyFolder()
  write(root, existing)
  const { status, stdout } = cli(root, 'init')
  for (const [name, content] of Object.entries(existing))
    expect(readFileSync(join(root, name), 'utf8')).toBe(content)
  expect([status, stdout.match(/created .*/g)]).toEqual([0, ['created routes/hello.ts']])
  expect(stdout).toMatch(
    /"build": \{ "command": "npx trieway build".*app\.use\(dispatcher\(routes\)\).*\.gitignore/s,
  )
})

test('init keeps the dependency as it was installed, and has nothing to do twice', () => {
  const root = emptyFolder()
  write(root, { 'package.json': '{"dependencies":{"trieway":"git+file:///somewhere"}}' })
  cli(root, 'init')
  expect(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies.trieway).toBe(
    'git+file:///somewhere',
  )
  expect(cli(root, 'init').stdout).toBe('Nothing remains to be added.\n')
})
