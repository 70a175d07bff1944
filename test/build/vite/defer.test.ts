import { trieway } from 'trieway/vite'
import { describe, expect, test } from 'vitest'
import { deferSuite } from '../../support/defer-suite.js'
import { buildAndServe, entryWith, installed, viteProject } from '../../support/deferred.js'
import { REPO } from '../../support/project.js'

deferSuite(() => process.env.VITE_TOOLS ?? REPO)

describe('a Worker that cannot defer', () => {
  const FILES = {
    ...installed('late', `export const late = () => 'an answer'`),
    'src/worker.ts': entryWith(`import { late } from 'late'`, { late: 'late()' }),
  }
  const flags = (...compatibility_flags) => ({ compatibility_flags })

  test.each([
    [{ worker: flags() }, 'Add "new_module_registry"'],
    [{ worker: { compatibility_date: '2026-01-01' } }, 'Add "nodejs_compat" '],
    [
      { worker: flags('new_module_registry', 'no_nodejs_compat', 'no_nodejs_compat_v2') },
      'Remove "no_nodejs_compat" and "no_nodejs_compat_v2"',
    ],
    [{ vite: 'build: { rolldownOptions: { output: { codeSplitting: false } } }' }, 'Remove inline'],
  ])('%j is told once what to set, and is built without it', async (settings, advice) => {
    const worker = await buildAndServe(viteProject(FILES, settings))
    expect(worker.output.match(/warning: .*\n.*/g)).toEqual([expect.stringContaining(advice)])
    expect([worker.atStart, await worker.get('late')]).toEqual(['late', 'an answer'])
  })

  test("defers on an old date once its environment's flags follow the advice", async () => {
    const compatibility_flags = ['new_module_registry', 'nodejs_compat_v2']
    const root = viteProject(
      { ...FILES, '.env.production': 'CLOUDFLARE_ENV=live' },
      {
        worker: {
          compatibility_date: '2024-01-01',
          compatibility_flags: ['new_module_registry'],
          env: { live: { compatibility_flags } },
        },
      },
    )
    expect(await (await buildAndServe(root)).visit('late')).toEqual(['an answer', 'late'])
  })
})

test.each([
  [{ deffer: true }, 'trieway() has no option "deffer". Write "defer".'],
  [{ budget: 1 }, 'It takes dir, defer, startupBudgetKiB.'],
  [{ defer: 'yes' }, 'The option defer of trieway() must be true, false or'],
  [{ defer: ['ajv'] }, `such as { except: ['ajv'] }`],
  [{ defer: { exclude: [] } }, 'defer in trieway() has no option "exclude".'],
  [{ defer: { except: 'ajv' } }, 'must be a list'],
  [{ defer: { except: ['ajv/dist/2020'] } }, "whole packages' names"],
  [{ startupBudgetKiB: '200' }, "a number above 0, and not '200'"],
  [{ startupBudgetKiB: Number.NaN }, 'a number above 0'],
  [{ dir: true }, 'a path or false'],
  ['routes', 'takes an object of options'],
])('the options %j are refused', (options, message) => {
  expect(() => trieway(options)).toThrow(message)
})
