import { join } from 'node:path'
import { expect } from 'vitest'
import { createProject, diagnose, REPO, TSCONFIG, tool, write } from './project.js'

/** Builds a project, and expects it to type-check. */
export async function check(files, hono = 'hono') {
  const root = createProject({ 'tsconfig.json': TSCONFIG, ...files }, [
    '@cloudflare/workers-types',
    '@hono/zod-validator',
    'zod',
  ])
  expect(await diagnose(root)).toEqual([])
  if (hono !== 'hono') {
    const config = JSON.parse(TSCONFIG)
    const types = join(REPO, 'node_modules', hono, 'dist/types')
    config.compilerOptions.paths = {
      hono: [`${types}/index.d.ts`],
      'hono/*': ['*.d.ts', '*/index.d.ts', 'helper/*/index.d.ts', 'middleware/*/index.d.ts'].map(
        (path) => `${types}/${path}`,
      ),
    }
    write(root, { 'tsconfig.json': JSON.stringify(config) })
  }
  // A project that is referenced by its client emits declarations, and must be able to name each type.
  expect(tool(root, 'tsc', '--declaration').output).toBe('')
  return root
}

/** Declares `is<Type>()(value)`, which compiles only if the value has exactly that type. */
export const IS = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
  const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {}`

export const CLIENT = `import { hc, type InferRequestType, type InferResponseType } from 'hono/client'
  import type { Api } from '../routes/_compiled.js'
  ${IS}
  const api = hc<Api>('/')\n`
