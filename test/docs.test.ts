import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseSync } from 'oxc-parser'
import { describe, expect, test } from 'vitest'
import { createProject, diagnose, REPO, run, TSCONFIG, tool } from './support/project.js'
import { bundle, start } from './support/worker.js'

const PAGES = [
  'README.md',
  ...readdirSync(join(REPO, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(join(REPO, page), 'utf8')

const DEFAULTS = {
  'tsconfig.json': TSCONFIG,
  'src/worker.ts': `import { createApp } from 'trieway'
    import routes from '../routes/_compiled.js'
    export default createApp(routes, { authenticate: () => undefined })`,
}

/** Blocks that name their file gather until an `http` block, an `example.js` or a test closes them. */
function examplesOf(page) {
  const examples = []
  let files = {}
  for (const [, language, text] of read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const [, name = ''] = /^(?:\/\/|#|<!--) (\S+\.\w+)(?: -->)?\n/.exec(text) ?? []
    if (name) files[name] = text
    if (language === 'http' || /^example|\.test\./.test(name)) {
      examples.push({
        page,
        first: Object.keys(files)[0],
        files,
        requests: name ? undefined : text,
      })
      files = {}
    }
  }
  expect(files, `${page} ends with an example that nothing runs`).toEqual({})
  return examples
}

/** `METHOD path | header or JSON body -> status text | header` */
async function expectAnswer(worker, line) {
  const [[request, extra], [answer, header]] = line
    .split(' -> ')
    .map((side) => side.split(' | ').map((part) => part.trim()))
  const [method, path] = request.split(' ')
  const init = extra?.startsWith('{')
    ? { body: extra, headers: { 'Content-Type': 'application/json' } }
    : { headers: extra ? [extra.split(': ')] : [] }
  const response = await worker.fetch(path, { method, ...init })
  expect([response.status, await response.text()], line).toEqual([
    Number(answer.slice(0, 3)),
    expect.stringContaining(answer.slice(4)),
  ])
  const [name, value] = header?.split(': ') ?? []
  if (name) expect(response.headers.get(name), line).toBe(value)
}

test.each(PAGES.flatMap(examplesOf))('$page: $first', async ({ files, requests }) => {
  const root = createProject({ ...DEFAULTS, ...files }, [
    '@cloudflare/workers-types',
    '@cloudflare/vitest-plugin',
    'vitest',
  ])
  if (files['example.js']) {
    const expected = [...files['example.js'].matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(
      ([, line]) => `${line}\n`,
    )
    expect(run(root, process.execPath, ['example.js']).output).toBe(expected.join(''))
  } else if (!requests) {
    expect(tool(root, 'vitest', 'run')).toMatchObject({ status: 0 })
  } else {
    if (existsSync(join(root, 'routes'))) expect(await diagnose(root)).toEqual([])
    expect(tool(root, 'tsc').output).toBe('')
    const worker = await start((await bundle(root)).script)
    for (const line of requests.trim().split('\n')) await expectAnswer(worker, line)
  }
})

describe('the API page', () => {
  const { exports } = JSON.parse(read('package.json'))
  const entries = Object.entries(exports).filter(([, { types }]) => types)

  test.each(entries)('lists exactly the exports of %s', (subpath, { types }) => {
    const [, section] = read('docs/api.md').split(`## \`trieway${subpath.slice(1)}\`\n`)
    const cells = section.split('\n#')[0].match(/^\| `.*? \|/gm)
    const exported = parseSync(types, read(types)).module.staticExports.flatMap(({ entries }) =>
      entries.map(({ exportName }) => exportName.name ?? 'default'),
    )
    expect(cells.join().match(/\w+/g).sort()).toEqual(exported.sort())
  })
})

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page
      if (!existsSync(join(REPO, target))) return true
      const anchors = read(target)
        .match(/^#+ .*/gm)
        ?.map((heading) =>
          heading
            .toLowerCase()
            .replace(/^#+ |[^\w -]/g, '')
            .replaceAll(' ', '-'),
        )
      return anchor && !anchors.includes(anchor)
    },
  )
  expect(broken.map(([link]) => link)).toEqual([])
})
