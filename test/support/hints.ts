import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BuildError, build } from 'trieway/compiler'
import { expect } from 'vitest'
import { createProject, diagnose } from './project.js'

/** Builds a project that has one diagnostic, and gives that with the means to act on its hint. */
export async function withDiagnostic(files, message) {
  const root = createProject(files)
  const diagnostics = await build(join(root, 'routes')).then(
    ({ warnings }) => warnings,
    (error) => (error instanceof BuildError ? error.diagnostics : Promise.reject(error)),
  )
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(message) }])
  const [{ file, hint, severity }] = diagnostics
  return {
    root,
    file,
    severity,
    /** The part of the hint that the regex captures. */
    offered(regex) {
      expect(hint).toMatch(regex)
      return regex.exec(hint)[1]
    },
    replace(old, text, target = file) {
      const source = readFileSync(target, 'utf8')
      expect(source).toContain(old)
      writeFileSync(
        target,
        source.replace(old, () => text),
      )
    },
    move(to) {
      mkdirSync(dirname(to), { recursive: true })
      renameSync(file, to)
    },
    expectClean: async () => expect(await diagnose(root)).toEqual([]),
  }
}
