import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseSync } from 'oxc-parser'
import { describe, expect, test } from 'vitest'
import { examplesOf, expectAnswer, read } from '../support/manual.js'
import { createProject, diagnose, REPO, run, TSCONFIG, tool } from '../support/project.js'
import { bundle, start } from '../support/worker.js'

const PAGES = [
  'README.md',
  ...readdirSync(join(REPO, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

const DEFAULTS = {
  'tsconfig.json': TSCONFIG,
  'src/worker.ts': `import { createApp } from 'trieway'
    import routes from '../routes/_compiled.js'
    export default createApp(routes, { authenticate: () => undefined })`,
}

// The guide's examples build on each other, so guide.test.ts follows them.
const EXAMPLES = PAGES.filter((page) => !page.startsWith('docs/guide/')).flatMap(examplesOf)

test.each(EXAMPLES)('$page: $first', async ({ files, requests }) => {
  const root = createProject({ ...DEFAULTS, ...files }, [
    '@cloudflare/workers-types',
    '@hono/zod-openapi',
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
    const [, section] = read('docs/reference/api.md').split(`## \`trieway${subpath.slice(1)}\`\n`)
    const cells = section.split('\n#')[0].match(/^\| `.*? \|/gm)
    const exported = parseSync(types, read(types)).module.staticExports.flatMap(({ entries }) =>
      entries.map(({ exportName }) => exportName.name ?? 'default'),
    )
    expect(cells.join().match(/\w+/g).sort()).toEqual(exported.sort())
  })
})

function leadsSomewhere(file, anchor) {
  if (!existsSync(join(REPO, file))) return false
  const toAnchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, '')
      .replaceAll(' ', '-')
  const headings = anchor && read(file).match(/^#+ .*/gm)
  return !headings || headings.map(toAnchor).includes(anchor)
}

test('the architecture names only files that exist', () => {
  const files = ['src', 'scripts', 'test'].flatMap((folder) =>
    readdirSync(join(REPO, folder), { recursive: true }).map((name) => `/${folder}/${name}`),
  )
  const named = read('docs/architecture.md').match(/(?<=`)[\w/.-]+\/[\w.-]+\.ts(?=`)/g)
  expect(named.filter((name) => !files.some((file) => file.endsWith(`/${name}`)))).toEqual([])
})

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => !leadsSomewhere(file ? join(dirname(page), file) : page, anchor),
  )
  expect(broken.map(([link]) => link)).toEqual([])
})

test('each page that a diagnostic names is there, with its section', () => {
  const links = readdirSync(join(REPO, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => [...read(`src/${name}`).matchAll(/(docs\/[\w/-]+\.md)#?([\w-]*)/g)])
  expect(links).not.toEqual([])
  const broken = links.filter(([, file, anchor]) => !leadsSomewhere(file, anchor))
  expect(broken.map(([link]) => link)).toEqual([])
})

test('each file that the architecture names is there', () => {
  const sources = readdirSync(join(REPO, 'src'), { recursive: true }).map((name) => `/src/${name}`)
  const named = read('docs/architecture.md').match(/(?<=`)[\w-]+\/[\w/.-]+\.ts(?=`)/g)
  const isThere = (name) =>
    existsSync(join(REPO, name)) || sources.some((source) => source.endsWith(`/${name}`))
  expect(named.filter((name) => !isThere(name))).toEqual([])
})
