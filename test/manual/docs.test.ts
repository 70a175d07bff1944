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
