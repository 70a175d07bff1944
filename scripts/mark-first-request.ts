// The last step of the package's build. It serves one request from `dist/`, and puts each function
// that ran in parentheses.
//
// V8 skims a function as its file loads, and reads it again to compile it on its first call. It takes
// parentheses as a hint to compile at once, which saves 13% of a bare table's cold start. Bundlers
// keep them. The package works without this step, only a little slower.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { type Profiler, Session } from 'node:inspector/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import MagicString from 'magic-string'
import { parseSync, Visitor } from 'oxc-parser'

const DIST = pathToFileURL(`${realpathSync(new URL('../dist', import.meta.url))}/`)

/** The least that an app can be, without even a route module, so that every app needs what it runs. */
const ROUTES = {
  'package.json': '{ "type": "module" }',
  'app.routes': 'GET /users/{id} => _user',
  '_user.js': 'export default (c, { id }) => c.text(id)',
}

async function coverFirstRequest(folder: string): Promise<Profiler.ScriptCoverage[]> {
  for (const [name, text] of Object.entries(ROUTES)) writeFileSync(join(folder, name), text)
  // In a process of its own, since the compiler shares code with the Worker.
  const command = [fileURLToPath(new URL('cli/main.js', DIST)), 'build', '.']
  execFileSync(process.execPath, command, { cwd: folder })
  const { default: routes } = await import(pathToFileURL(join(folder, '_compiled.js')).href)
  const { createApp } = await import(new URL('index.js', DIST).href)

  const session = new Session()
  session.connect()
  await session.post('Profiler.enable')
  await session.post('Profiler.startPreciseCoverage', { callCount: true })
  const response: Response = await createApp(routes).request('/users/7')
  const { result } = await session.post('Profiler.takePreciseCoverage')
  if (!response.ok) throw new Error(`The sample request got the status ${response.status}.`)
  const scripts = result.filter(({ url }) => url.startsWith(DIST.href))
  if (!scripts.length) throw new Error(`The sample request ran no code in ${DIST}.`)
  return scripts
}

/** A declaration cannot stand in parentheses, so one at the top level becomes an arrow. */
function mark({ url, functions }: Profiler.ScriptCoverage): void {
  const file = fileURLToPath(url)
  const code = new MagicString(readFileSync(file, 'utf8'))
  const { program } = parseSync(file, code.original)
  const ran = functions.flatMap(({ ranges: [whole] }) => (whole?.count ? whole.startOffset : []))
  const usesOfThis: number[] = []
  new Visitor({
    ArrowFunctionExpression({ start, end }) {
      if (ran.includes(start)) code.appendRight(start, '(').prependLeft(end, ')')
    },
    ThisExpression: ({ start }) => usesOfThis.push(start),
  }).visit(program)

  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (node?.type !== 'FunctionDeclaration' || !ran.includes(node.start)) continue
    const { start, end, id, body, async, generator } = node
    if (!id || !body || generator || usesOfThis.some((at) => start < at && at < end)) continue
    code.update(start, id.end, `const ${id.name} = (${async ? 'async ' : ''}`)
    code.appendLeft(body.start, '=> ').appendLeft(end, ');')
  }
  writeFileSync(file, code.toString())
}

const folder = mkdtempSync(join(tmpdir(), 'trieway-'))
try {
  const scripts = await coverFirstRequest(folder)
  for (const script of scripts) mark(script)
  // An arrow is not hoisted, so this fails if a module calls one above its declaration.
  const imports = scripts.map(({ url }) => `import ${JSON.stringify(url)}`).join('\n')
  execFileSync(process.execPath, ['--input-type=module'], { input: imports })
} finally {
  rmSync(folder, { recursive: true })
}
