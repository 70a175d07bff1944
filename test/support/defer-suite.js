// What defer does with a project's code. It runs on each major version of Vite.
import { symlinkSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { buildAndServe, entryWith, installed, note, viteBuild, viteProject } from './deferred.js'
import { routes } from './project.js'

// In some other tangles, Rolldown moves a module that import() shares even without defer.
const SEEDS = [1, 2, 3]
const BABEL_STYLE = `Object.defineProperty(exports, '__esModule', { value: true })
  exports.default = 'the default'`
const WASM = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])

const PACKAGES = {
  ...installed('@acme/mailer', `export default (to) => 'mail to ' + to`),
  ...installed(
    'tally',
    `export let count = 0
    export function add() { count++; return this }
    export class Refusal extends Error {}
    export const kinds = { Refusal }
    export const tag = (parts) => parts[0] + '!'
    export const refuse = () => { throw new Refusal() }
    const odd = 'odd'
    export { odd as "it's odd" }`,
  ),
  ...installed(
    'common',
    `exports.base = 2\nexports.twice = function (n) { return require('helper').times(this.base, n) }`,
    {},
  ),
  ...installed('helper', 'exports.times = (a, b) => a * b', {}),
  ...installed('babel-style', BABEL_STYLE, {}),
  ...installed('fields', `export const initial = 'initial'`),
  ...installed('widgets', `export const Bold = ({ children }) => '*' + children + '*'`),
  ...installed('shaken', `export * from './parts.js'\nexport * as kit from './kit.js'`),
  'node_modules/shaken/kit.js': `export * as inner from './parts.js'`,
  'node_modules/shaken/parts.js': `export const a = () => 'A', b = () => 'B', c = () => 'C'
    export const unused = () => 'never asked for'`,
  ...installed('dead', `export const corpse = () => 'only dead code asks for this'`),
  ...installed(
    'native',
    `import code from './code.wasm'\nexport const made = new WebAssembly.Instance(code)`,
  ),
  'node_modules/native/code.wasm': WASM,
  ...installed('evaluates', `export const made = new Function('return 1')`),
  ...installed('printer', `export const print = () => 'a page'`),
}

const USES = {
  'src/shared.ts': `import mail from '@acme/mailer'
import { corpse } from 'dead'
import { refuse } from 'tally'
export const greet = (name: string): string => 'hi ' + name
export const send = (to: string): string => mail(to) + markedLine(to)
export const fail = () => refuse()
export const neverCalled = () => corpse()
const markedLine = (to: string) => (to.at(0) ? '' : Object.isSealed(to))`,
  'src/plain.js': `import { count, kinds, Refusal, tag, "it's odd" as odd } from 'tally'
export function forms() {
  const list = [{ count }, new Refusal instanceof Refusal, new kinds.Refusal('a').message]
  tag\`starts a statement\`
  for (const count of ['own']) list.push(count)
  const { first = odd } = {}
  return JSON.stringify([...list, tag\`b\`, first, typeof tag, kinds?.Refusal === Refusal])
}`,
  'src/page.tsx': `/** @jsxRuntime automatic @jsxImportSource hono/jsx */
import { Bold } from 'widgets'
export const page = () => <p><Bold>hi</Bold></p>`,
  'routes/bills.ts': routes(`import { print } from 'printer'
    export const list = get('/', (c) => c.text('bills'))
    export const one = get('/print', (c) => c.text(print()))`),
  'src/worker.ts': `${entryWith(
    `import { dispatcher } from 'trieway'
    import * as common from 'common'
    import styled from 'babel-style'
    import { made as evaluated } from 'evaluates'
    import { initial } from 'fields'
    import { made } from 'native'
    import * as whole from 'shaken'
    import { a, kit } from 'shaken'
    import { add, count, Refusal } from 'tally'
    import routes from '../routes/_compiled.js'
    import { page } from './page'
    import { forms } from './plain'
    import { fail, greet, send } from './shared'
    class Box { value = initial }
    const caught = () => { try { fail() } catch (error) { return error instanceof Refusal } }`,
    {
      greet: `greet('ann')`,
      send: `send('ann')`,
      shadow: `((count) => count)('mine')`,
      add: '[count, add(), count]',
      caught: 'caught()',
      forms: 'forms()',
      common: 'common.twice(4)',
      styled: 'JSON.stringify(styled)',
      field: 'new Box().value',
      page: 'page()',
      shaken: 'a() + kit.inner.b() + whole.c()',
      wasm: 'made instanceof WebAssembly.Instance',
      evaluated: 'evaluated()',
    },
  )}
  app.use(dispatcher(routes))`,
}

const own = (name, source = '') => ({
  [`src/${name}.ts`]: `${source}\n${note(name)}\nexport const ${name} = () => '${name}'`,
})
const gives = (name, before = '') =>
  installed(name, `${before}\nexport const ${name} = () => '${name}'`)

/** Each is imported by name in this order, and used only in a handler. */
const HELD = {
  ...gives('plain'),
  ...gives('awaits', 'await 0'),
  ...gives('deep', `import 'looping'`),
  ...installed('looping', 'if (globalThis.never) for await (const each of []) console.log(each)'),
  ...gives('inner', 'globalThis.later = async () => { await 0 }'),
  ...gives('listed', `new Function('')`),
  ...gives('wraps', `import 'wrapped'`),
  ...installed('wrapped', `new Function('')`),
  ...own('pure'),
  ...own('guard'),
  ...own('nearGuard', `import { other } from './other.guard'\nglobalThis.keep = () => other`),
  'src/other.guard.ts': `${note('other.guard')}\nexport const other = Date.now()`,
  ...own('bare', `import 'polyfill'`),
  ...installed('polyfill', ''),
  ...own('circle', `import { early } from './caller'\nglobalThis.keep = () => early`),
  'src/caller.ts': `import { circle } from './circle'
    const call = () => circle()
    export const early = call()`,
  'kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
  'kit/index.js': `${note('kit')}\nexport const kit = () => 'kit'`,
}

/**
 * Modules that import each other at random. The entry imports some for their effect and uses the
 * others in handlers. `order` is that in which the language runs the first kind.
 */
function tangle(seed, isLoadedLater) {
  const chance = (share) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return seed / 2 ** 32 < share
  }
  const names = Array.from({ length: 60 }, (_, i) => (i < 20 ? `own${i}` : `p${i}`))
  const sourceOf = (name) => (name[0] === 'p' ? name : `./${name}`)
  const needs = new Map()
  const files = {}
  for (const [i, name] of names.entries()) {
    const some = (share) => names.slice(i + 1).filter(() => chance(share))
    needs.set(name, some(0.04))
    const source = [
      ...needs.get(name).map((each) => `import '${sourceOf(each)}'`),
      ...some(0.02).map((each) => `globalThis.${name} = () => import('${sourceOf(each)}')`),
    ]
    Object.assign(files, (name[0] === 'p' ? gives : own)(name, source.join('\n')))
  }
  // A package that the project also imports for its effect does not wait.
  const ownNeeds = names.slice(0, 20).flatMap((name) => needs.get(name))
  const late = names.filter((name) => name[0] === 'p' && !ownNeeds.includes(name) && chance(0.6))
  const early = names.filter((name) => !late.includes(name) && chance(0.7))
  early.push(...early.splice(0, 7).reverse())
  const order = new Set()
  const run = (name) => {
    needs.get(name).forEach(run)
    order.add(name)
  }
  early.forEach(run)
  files['src/early.ts'] = early.map((name) => `import '${sourceOf(name)}'`).join('\n')
  const top = late.map((name) => `import { ${name} } from '${name}'`)
  if (!isLoadedLater) top.push(`import './early'`)
  const answers = Object.fromEntries(late.map((name) => [name, `${name}()`]))
  if (isLoadedLater) answers.early = `await import('./early').then(() => 'loaded')`
  return { files: { ...files, 'src/worker.ts': entryWith(top.join('\n'), answers) }, late, order }
}

export function deferSuite(toolsOf) {
  describe('a package that only functions use', () => {
    let worker
    beforeAll(async () => {
      const vite = 'build: { minify: true, sourcemap: true }'
      worker = await buildAndServe(
        viteProject({ ...PACKAGES, ...USES }, { tools: toolsOf(), vite }),
      )
    })

    test('runs once, when one of its names is first used', async () => {
      expect(worker.atStart).toBe('')
      expect(await worker.visit('greet')).toEqual(['hi ann', ''])
      expect(await worker.visit('send')).toEqual(['mail to ann', '@acme/mailer'])
      expect(await worker.visit('send')).toEqual(['mail to ann', ''])
      expect(await worker.visit('field')).toEqual(['initial', 'fields'])
    })

    test('is not loaded by another route of its module', async () => {
      expect(await worker.visit('bills')).toEqual(['bills', ''])
      expect(await worker.visit('bills/print')).toEqual(['a page', 'printer'])
    })

    test('has one instance and live bindings, in every form of use', async () => {
      expect(await worker.visit('shadow')).toEqual(['mine', ''])
      expect(await worker.visit('add')).toEqual(['0,,1', 'tally'])
      expect(await worker.visit('caught')).toEqual(['true', ''])
      expect(JSON.parse(await worker.get('forms'))).toEqual([
        { count: 1 },
        true,
        'a',
        'own',
        'b!',
        'odd',
        'function',
        true,
      ])
    })

    test('can be CommonJS, a component or Wasm', async () => {
      expect(await worker.visit('common')).toEqual(['8', 'common helper'])
      expect(await worker.visit('page')).toEqual(['<p>*hi*</p>', 'widgets'])
      expect(await worker.visit('wasm')).toEqual(['true', 'native'])
    })

    test('gives the default export of CommonJS that the bundler gives', async () => {
      const files = {
        ...installed('babel-style', BABEL_STYLE, {}),
        ...installed('babel-too', BABEL_STYLE, {}),
        'src/old/package.json': '{}',
        'src/old/index.ts': `import late from 'babel-too'\nexport const old = () => late`,
        'src/old/early.ts': `import early from 'babel-style'\nexport const oldEarly = [early]`,
        'src/worker.ts': entryWith(
          `import early from 'babel-style'
          import late from 'babel-too'
          import { oldEarly } from './old/early'
          import { old } from './old/index'
          const expected = JSON.stringify([early, ...oldEarly])`,
          { expected: 'expected', actual: 'JSON.stringify([late, old()])' },
        ),
      }
      const { get, visit } = await buildAndServe(viteProject(files, { tools: toolsOf() }))
      expect(await visit('actual')).toEqual([await get('expected'), 'babel-too'])
    })

    test('is tree-shaken, also behind a namespace', async () => {
      expect(await worker.visit('shaken')).toEqual(['ABC', 'shaken'])
      const code = [...worker.files].filter(([name]) => name.endsWith('.js')).join()
      expect(code).toContain('mail to')
      expect(code).not.toMatch(/never asked for|only dead code/)
    })

    test('leaves the source map true', () => {
      const [name, code] = [...worker.files].find(
        ([each, text]) => each.endsWith('.js') && text.includes('Object.isSealed('),
      )
      const lines = code.slice(0, code.indexOf('Object.isSealed(')).split('\n')
      const map = new SourceMap(JSON.parse(worker.files.get(`${name}.map`)))
      expect(map.findEntry(lines.length - 1, lines.at(-1).length)).toMatchObject({
        originalSource: expect.stringMatching(/src\/shared\.ts$/),
        originalLine: 7,
        originalColumn: 52,
      })
    })

    test('is named, with the remedy, each time that it fails to load', async () => {
      for (let i = 0; i < 2; i++) {
        expect(await worker.get('evaluated')).toMatch(
          /^The package evaluates failed .*Code generation.* defer: \{ except: \['evaluates'\] \}/,
        )
      }
    })
  })

  describe('what cannot wait', () => {
    const PACKAGE_NAMES = ['plain', 'awaits', 'deep', 'inner', 'listed', 'wraps', 'kit']
    const OWN_NAMES = ['pure', 'guard', 'nearGuard', 'bare']
    let worker
    beforeAll(async () => {
      const all = [...PACKAGE_NAMES, ...OWN_NAMES]
      const top = all.map(
        (name) => `import { ${name} } from '${OWN_NAMES.includes(name) ? './' : ''}${name}'`,
      )
      const root = viteProject(
        {
          ...HELD,
          'package.json': JSON.stringify({
            type: 'module',
            sideEffects: ['./src/guard.ts', '*.guard.ts'],
          }),
          'src/worker.ts': entryWith(
            `${top.join('\n')}\nimport { early } from './caller'\nconst first = early`,
            { ...Object.fromEntries(all.map((name) => [name, `${name}()`])), first: 'first' },
          ),
        },
        { tools: toolsOf(), options: `{ defer: { except: ['listed', 'wrapped', 'lissted'] } }` },
      )
      symlinkSync(join(root, 'kit'), join(root, 'node_modules/kit'))
      worker = await buildAndServe(root)
    })

    test('runs at start-up, in its old order', async () => {
      expect(
        worker.atStart
          .split(' ')
          .filter((name) => name !== 'deep')
          .sort(),
      ).toEqual(
        'awaits looping listed wrapped wraps kit guard other.guard nearGuard polyfill bare circle'
          .split(' ')
          .sort(),
      )
      expect(worker.atStart).toMatch(
        /listed wrapped wraps kit guard other.guard nearGuard polyfill/,
      )
      expect(await worker.visit('deep')).toEqual(['deep', ''])
      expect(await worker.visit('first')).toEqual(['circle', ''])
    })

    test.each(['plain', 'inner', 'pure'])('does not hold %s back', async (name) => {
      expect(await worker.visit(name)).toEqual([name, name])
    })

    test('is named by the build, with the reason', () => {
      expect(worker.output.match(/The package .*/g)).toEqual([
        'The package awaits is not deferred, since awaits awaits at its top level.',
        'The package deep is not deferred, since looping awaits at its top level.',
      ])
    })

    test('is reported if except names no package', () => {
      expect(worker.output.match(/warning: .*/g)).toEqual([expect.stringContaining('lissted')])
    })
  })

  test("the top level's imports run at start-up, and so does what it calls for", async () => {
    const names = ['bare', 'top', 'mixed', 'statics', 'atOnce', 'again', 'called', 'shared']
    const root = viteProject(
      {
        ...Object.assign({}, ...names.map((name) => gives(name))),
        ...gives('called', `import 'shared'`),
        'src/worker.ts': entryWith(`import 'bare'
          import { top } from 'top'
          import * as mixed from 'mixed'
          import { statics } from 'statics'
          import { atOnce } from 'atOnce'
          import { again } from 'again'
          export { again } from 'again'
          import { called } from 'called'
          import 'shared'
          ${note('entry')}
          const make = () => [called(), mixed.mixed(), again()]
          globalThis.keep = [make(), top(), mixed.mixed(), class { static a = statics() }, (() => atOnce())()]`),
      },
      { tools: toolsOf() },
    )
    const { atStart } = await buildAndServe(root)
    expect(atStart).toBe('bare top mixed statics atOnce again shared entry called')
  })

  test('a package stays if only that keeps the order of a circle', async () => {
    const files = {
      ...gives('shared'),
      ...gives('shares', `import 'shared'`),
      ...gives('apart'),
      ...own('outer', `import './inner'\nimport 'shared'`),
      ...own('inner', `import './outer'`),
      'src/worker.ts': entryWith(
        `import './outer'\nimport { shares } from 'shares'\nimport { apart } from 'apart'`,
        { both: 'shares() + apart()' },
      ),
    }
    const worker = await buildAndServe(viteProject(files, { tools: toolsOf() }))
    expect(worker.atStart).toBe('inner shared outer shares')
    expect(await worker.visit('both')).toEqual(['sharesapart', 'apart'])
  })

  test('a module that import() loads keeps its order too', async () => {
    const { files, order } = tangle(4, true)
    const worker = await buildAndServe(viteProject(files, { tools: toolsOf() }))
    const [answer, ran] = await worker.visit('early')
    expect([answer, ran]).toEqual(['loaded', [...order].join(' ')])
  })

  describe('beside unusual code', () => {
    let worker
    beforeAll(async () => {
      const files = {
        ...gives('db'),
        ...gives('early'),
        ...gives('needsEarly', `import 'early'`),
        ...gives('both'),
        ...gives('sdk', `import nativeFetch from 'node-fetch'\nglobalThis.kept = nativeFetch`),
        'native-fetch/package.json': '{ "sideEffects": false }',
        'native-fetch/index.cjs': 'module.exports = Object.assign(() => {}, { Headers })',
        ...gives('afterShim'),
        ...gives('first', `import './setup.js'\nimport 'base'`),
        'node_modules/first/setup.js': `${note('setup')}\nexport {}`,
        ...gives('second', `import 'base'`),
        ...gives('base'),
        ...installed('old-polyfill', 'exports.old = 1', {}),
        'src/a.ts': `import { b } from './b'
          import { db } from 'db'
          export function make() { return db() }
          export const a = b`,
        'src/b.ts': `import { make } from './a'\nexport const b = make()`,
        'src/late.ts': `import { both } from 'both'\nexport const late = () => both()`,
        'src/worker.ts': entryWith(
          `import 'old-polyfill'
          import 'early'
          import { needsEarly } from 'needsEarly'
          import { a } from './a'
          import { afterShim } from 'afterShim'
          import { both } from 'both'
          import { first } from 'first'
          import { sdk } from 'sdk'
          import { second } from 'second'
          import { late } from './late'
          globalThis.keep = [both, () => needsEarly() + second()]`,
          {
            circle: 'a',
            first: 'first()',
            sdk: 'sdk()',
            late: 'late()',
            shim: '(globalThis.process = { env: {} }, afterShim())',
          },
        ),
      }
      const vite = `resolve: { alias: { 'node-fetch': import.meta.dirname + '/native-fetch/index.cjs' } }`
      worker = await buildAndServe(viteProject(files, { tools: toolsOf(), vite }))
    })

    test('a CommonJS polyfill stays ahead', () => {
      expect(worker.atStart).toMatch(/^old-polyfill early /)
    })

    test("a function that a circle calls ahead of its module's turn gets its package", async () => {
      expect(await worker.get('circle')).toBe('db')
    })

    test('a late package keeps the order of its own modules', async () => {
      expect(await worker.visit('first')).toEqual(['first', 'setup base first'])
    })

    test('a package that start-up loads anyway is not asked for again', async () => {
      expect(await worker.get('late')).toBe('both')
      expect([...worker.files.keys()].filter((name) => name.includes('both'))).toEqual([])
    })

    test('a package waits behind an alias to a module without side effects', async () => {
      expect(await worker.visit('sdk')).toEqual(['sdk', 'sdk'])
    })

    test('a package loads after the app has replaced process', async () => {
      expect(await worker.visit('shim')).toEqual(['afterShim', 'afterShim'])
    })
  })

  test('a missing export leads to the import that asks for it', () => {
    const files = {
      ...gives('real'),
      'src/worker.ts': entryWith(`import { unreal } from 'real'`, { a: 'unreal()' }),
    }
    expect(viteBuild(viteProject(files, { tools: toolsOf() }))).toMatchObject({
      status: 1,
      output: expect.stringContaining('the import of real in src/worker.ts'),
    })
  })

  test.each(SEEDS)('start-up keeps its order in the tangle %i', async (seed) => {
    const { files, late, order } = tangle(seed)
    const worker = await buildAndServe(viteProject(files, { tools: toolsOf() }))
    expect(worker.atStart).toBe([...order].join(' '))
    for (const name of late) expect(await worker.get(name)).toBe(name)
    const ran = [...order, ...(await worker.get('ran')).split(' ')]
    expect(ran).toEqual([...new Set([...ran, ...late])])
  })
}
