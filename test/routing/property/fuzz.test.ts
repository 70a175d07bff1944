import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as fc from 'fast-check'
import { parseSync } from 'oxc-parser'
import { createApp } from 'trieway'
import { Router } from 'trieway/router'
import { expect, test } from 'vitest'
import { createProject, diagnose, write } from '../../support/project.js'
import { runs } from './tables.js'

const soup = (tokens, maxLength) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...tokens) },
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
      { maxLength, size: 'max' },
    )
    .map((all) => all.join(''))

const REGEX = [
  ...'()[]|+*?^$.\\/-ab1',
  '(?:',
  '(?=',
  '(?<!',
  '(?<n>',
  '\\k<n>',
  '\\1',
  '\\d',
  '\\p{L}',
  '\\u{1F408}',
  '{2}',
  '{1,}',
  '{0}',
  '{99999}',
  '[^/]',
  '()',
  '[]',
]
const pattern = fc.oneof(
  soup([...'//{}:=?*\\%.#ab', '{a}', ':b', '=Int', '{c?}', '{d:', '.+'], 8).map(
    (text) => `/${text}`,
  ),
  soup(REGEX, 8).map((regex) => `/{a:${regex}}`),
)

test('any pattern gives a route or a RouteError', async () => {
  const regExp = fc
    .tuple(soup(REGEX, 8), fc.constantFrom('', 'i', 'u', 'v'))
    .map(([source, flags]) => {
      try {
        return new RegExp(source, flags)
      } catch {
        return '/'
      }
    })
  await fc.assert(
    fc.property(fc.oneof(pattern, regExp), (each) => {
      const router = new Router()
      try {
        router.add({ pattern: each, target: 1 })
      } catch (error) {
        expect(error.name).toBe('RouteError')
        return
      }
      for (const path of ['/', '/a', '/a/b1', '/1%2F'])
        expect([1, undefined]).toContain(router.match(path)?.target)
    }),
    runs(3000),
  )
})

test('any route file gives a table or diagnostics with a place', async () => {
  const root = createProject({ 'routes/_h.js': 'export default () => {}' })
  const line = fc.oneof(
    soup(
      [
        ' ',
        ' ',
        '=>',
        'GET',
        ',',
        '/',
        '~',
        '#',
        ' # ',
        '_h',
        'base',
        'isa',
        'Int',
        'a',
        '{a}',
        'private',
        '\r',
        '\0',
        '..',
      ],
      8,
    ),
    pattern.map((each) => `${each} => _h`),
    soup(REGEX, 6).map((regex) => `~${regex} => _h`),
  )
  await fc.assert(
    fc.property(
      fc.oneof(
        fc.array(line, { maxLength: 5 }).map((lines) => lines.join('\n')),
        fc.uint8Array(),
      ),
      async (content) => {
        write(root, { 'routes/t.routes': content })
        for (const diagnostic of await diagnose(root))
          expect(diagnostic).toMatch(/^routes(\/t\.routes)?:\d+ (error|warning): \S/)
      },
    ),
    runs(300),
  )
})

test('text in patterns and file names stays text in the generated code', async () => {
  const text = fc.array(
    fc.constantFrom("'", '"', '`', '$', '{', '*', '\u2028', '\u2029', '<!--', ';', ')', 'é', '🐈'),
    { minLength: 1, maxLength: 6 },
  )
  await fc.assert(
    fc.property(text, async (pieces) => {
      const name = `x${pieces.join('')}`
      const root = createProject({
        [`routes/${name}/index.js`]: `import { get } from 'trieway'
          export default get(${JSON.stringify(`/\\*/${name.replace(/[{*]/g, '\\$&')}`)}, (c) => c.text('reached'))`,
      })
      expect(await diagnose(root)).toEqual([])
      const types = readFileSync(join(root, 'routes/_compiled.d.ts'), 'utf8')
      expect(parseSync('_compiled.d.ts', types).errors).toEqual([])
      const compiled = await import(pathToFileURL(join(root, 'routes/_compiled.js')).href)
      const segment = encodeURIComponent(name)
      expect(
        await (await createApp(compiled.default).request(`/${segment}/*/${segment}`)).text(),
      ).toBe('reached')
    }),
    runs(20),
  )
})
