import { mkdir, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { build } from '../compiler/build.js'
import { type BuildError, formatDiagnostic } from '../compiler/diagnostics.js'
import { HEADER, lines, quote, specifierOf } from '../compiler/output/code.js'
import { isCurrent, writeAtomically } from '../compiler/output/write.js'

/**
 * When its build step fails, `wrangler dev` prints a long dump and leaves requests waiting. So the
 * step succeeds there, with a table that answers every request with the diagnostics. The next good
 * build replaces it, and `wrangler deploy` always builds anew.
 */
export async function writeFailureTable(dir: string, { diagnostics }: BuildError): Promise<void> {
  const errors = diagnostics.filter(({ severity }) => severity === 'error')
  const text = `${errors.map(formatDiagnostic).join('\n')}\n`
  const folder = resolve('.wrangler/trieway-failure')
  await mkdir(folder, { recursive: true })
  await writeFile(
    join(folder, 'index.js'),
    lines(
      `import { any } from 'trieway'`,
      `export default any('/*', (c) => c.text(${quote(text)}, 500), { access: 'public' })`,
    ),
  )
  await build(folder)

  const table = resolve(dir, '_compiled.js')
  const from = specifierOf(resolve(dir), join(folder, '_compiled.js'))
  const source = lines(HEADER, `export { default } from ${quote(from)}`)
  // Wrangler watches this file, so writing it again would start the step again.
  if (!(await isCurrent(table, source))) await writeAtomically(table, source)
}
