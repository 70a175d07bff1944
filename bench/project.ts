import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type BuildOptions, build as esbuild } from 'esbuild'
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from 'miniflare'
import { build } from 'trieway/compiler'
import type { Files } from './contenders.ts'

export const REPO: string = fileURLToPath(new URL('..', import.meta.url))
export const COMPATIBILITY_DATE = '2026-12-01'

const PACKAGES = ['hono', 'valibot', 'rou3', 'memoirist', 'find-my-way', 'itty-router']

const scratch = mkdtempSync(join(tmpdir(), 'trieway-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
mkdirSync(join(scratch, 'node_modules'))
symlinkSync(REPO, join(scratch, 'node_modules/trieway'))
for (const name of PACKAGES)
  symlinkSync(join(REPO, 'node_modules', name), join(scratch, 'node_modules', name))

export function writeProject(files: Files): string {
  const root = mkdtempSync(join(scratch, 'project-'))
  symlinkSync(join(scratch, 'node_modules'), join(root, 'node_modules'))
  for (const [name, content] of Object.entries({
    'package.json': '{ "type": "module" }',
    ...files,
  })) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}

/** Writes a project, and builds its routes if it has any. */
export async function buildProject(files: Files): Promise<string> {
  const root = writeProject(files)
  if (Object.keys(files).some((name) => name.startsWith('routes/')))
    await build(join(root, 'routes'))
  return root
}

/** A minified bundle of `entry`, a module that lies beside the files. */
export async function bundle(
  files: Files,
  entry: string,
  options: BuildOptions = {},
): Promise<string> {
  const { outputFiles } = await esbuild({
    stdin: { contents: entry, resolveDir: await buildProject(files) },
    bundle: true,
    format: 'esm',
    minify: true,
    logLevel: 'silent',
    ...options,
    write: false,
  })
  return outputFiles[0]?.text ?? ''
}

export function startWorkerd(
  script: string,
  options: Partial<V4WorkerOptions> & { inspectorPort?: number } = {},
): Miniflare {
  return new Miniflare(
    convertV4MiniflareOptions({
      compatibilityDate: COMPATIBILITY_DATE,
      cf: false,
      handleStructuredLogs: () => {},
      ...options,
      modules: [{ type: 'ESModule', path: 'worker.js', contents: script }],
    } as Parameters<typeof convertV4MiniflareOptions>[0]),
  )
}
