// The last step of the package's build. It serves one request from `dist/`, and puts the functions
// that ran in parentheses, where that cannot change what they do.
//
// V8 skims a function as its file loads, and reads it again to compile it on its first call. It takes
// parentheses as a hint to compile at once, which saves 13% of a bare table's cold start. Bundlers
// keep them. The package works without this step, only a little slower.
//
// This file is JavaScript, since an install from a git URL may run it on Node 20.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { Session } from 'node:inspector/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import MagicString from 'magic-string'
import { parseSync, Visitor } from 'oxc-parser'

/** @import { Profiler } from 'node:inspector/promises' */

const DIST = pathToFileURL(`${realpathSync(new URL('../dist', import.meta.url))}/`)

/** The least that an app from `createApp` can be, so that little is marked that another skips. */
const SAMPLE = {
  'package.json': '{ "type": "module" }',
  'routes/app.routes': 'GET /users/{id} => _user',
  'routes/_user.js': 'export default (c, { id }) => c.text(id)',
  'request.js': `import { createApp } from ${JSON.stringify(new URL('index.js', DIST))}
    import routes from './routes/_compiled.js'
    export async function request() {
      const answer = await (await createApp(routes).request('/users/7')).text()
      if (answer !== '7') throw new Error('The sample request got the answer ' + answer)
    }`,
  'check.js': `import { request } from './request.js'\nawait request()`,
}

/**
 * @param {string} folder
 * @returns {Promise<Profiler.ScriptCoverage[]>}
 */
async function coverFirstRequest(folder) {
  const { request } = await import(pathToFileURL(join(folder, 'request.js')).href)
  const session = new Session()
  session.connect()
  await session.post('Profiler.enable')
  await session.post('Profiler.startPreciseCoverage', { callCount: true })
  await request()
  const { result } = await session.post('Profiler.takePreciseCoverage')
  const scripts = result.filter(({ url }) => url.startsWith(DIST.href))
  if (!scripts.length) throw new Error(`The sample request ran no code in ${DIST}.`)
  return scripts
}

/**
 * A declaration cannot stand in parentheses, so one at the top level becomes an arrow.
 * @param {Profiler.ScriptCoverage} script
 */
function mark({ url, functions }) {
  const file = fileURLToPath(url)
  const code = new MagicString(readFileSync(file, 'utf8'))
  const { program } = parseSync(file, code.original)
  const ran = functions.flatMap(({ ranges: [whole] }) => (whole?.count ? whole.startOffset : []))
  /** @type {number[]} Where the code uses what an arrow lacks. */
  const unfit = []
  new Visitor({
    ArrowFunctionExpression({ start, end }) {
      if (ran.includes(start)) code.appendRight(start, '(').prependLeft(end, ')')
    },
    ThisExpression: ({ start }) => unfit.push(start),
    MetaProperty: ({ start }) => unfit.push(start),
    Identifier: ({ name, start }) => name === 'arguments' && unfit.push(start),
  }).visit(program)

  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (node?.type !== 'FunctionDeclaration' || !ran.includes(node.start)) continue
    const { start, end, id, body, async, generator } = node
    if (!id || !body || generator || unfit.some((at) => start < at && at < end)) continue
    code.update(start, id.end, `const ${id.name} = (${async ? 'async ' : ''}`)
    code.appendLeft(body.start, '=> ').appendLeft(end, ');')
  }
  writeFileSync(file, code.toString())
}

const folder = mkdtempSync(join(tmpdir(), 'trieway-'))
try {
  mkdirSync(join(folder, 'routes'))
  for (const [name, text] of Object.entries(SAMPLE)) writeFileSync(join(folder, name), text)
  // In a process of its own, since the compiler shares code with the Worker.
  const cli = fileURLToPath(new URL('cli/main.js', DIST))
  execFileSync(process.execPath, [cli, 'build'], { cwd: folder })
  for (const script of await coverFirstRequest(folder)) mark(script)
  // An arrow is neither hoisted nor a constructor, so the marked code has to answer too.
  execFileSync(process.execPath, ['check.js'], { cwd: folder })
} finally {
  rmSync(folder, { recursive: true })
}
