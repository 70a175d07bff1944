// Scratch projects and workerd, for the tests and the benchmark alike.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'

export type Files = Record<string, string | Uint8Array>
export type WorkerdOptions = Record<string, unknown>

export const REPO: string = fileURLToPath(new URL('../..', import.meta.url))
export const COMPATIBILITY_DATE = '2026-12-01'

const folders: string[] = []

export function removeFolders(): void {
  for (const root of folders.splice(0)) rmSync(root, { recursive: true, force: true })
}
process.on('exit', removeFolders)

export function emptyFolder(): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'trieway-test-')))
  folders.push(root)
  return root
}

export function write(root: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
}

/** A folder outside the checkout, in which `trieway` and the given packages resolve. */
export function createProject(files: Files, packages: string[] = []): string {
  const root = emptyFolder()
  write(root, { 'package.json': '{ "type": "module" }', ...files })
  for (const name of new Set(['trieway', 'hono', 'valibot', ...packages])) {
    const link = join(root, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(name === 'trieway' ? REPO : join(REPO, 'node_modules', name), link)
  }
  return root
}

/** Runs a script in workerd. The options are Miniflare's, and may give other `modules`. */
export function startWorkerd(script: string, options: WorkerdOptions = {}): Miniflare {
  return new Miniflare(
    convertV4MiniflareOptions({
      modules: [{ type: 'ESModule', path: 'worker.js', contents: script }],
      compatibilityDate: COMPATIBILITY_DATE,
      cf: false,
      handleStructuredLogs: () => {},
      ...options,
    }),
  )
}
