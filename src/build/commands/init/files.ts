import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Project } from './project.js'

const WORKER_FILES = [
  'wrangler.toml',
  'vite.config.ts',
  'vitest.config.ts',
  'tsconfig.json',
  '.dev.vars',
  'src/worker.ts',
  'test/worker.test.ts',
]

/** Copies the templates that belong in this kind of project and that it lacks. */
export function createFiles(project: Project): void {
  const { root, name } = project
  for (const file of templatesFor(project).filter((each) => !existsSync(join(root, each)))) {
    // npm leaves some dot files out of a package, so no template has a leading dot.
    const template = new URL(`../../../../templates/${file.replace(/^\./, '')}`, import.meta.url)
    createFile(root, file, readFileSync(template, 'utf8').replace('my-worker', name))
  }
}

export function createFile(root: string, file: string, text: string): void {
  mkdirSync(dirname(join(root, file)), { recursive: true })
  writeFileSync(join(root, file), text, { flag: 'wx' })
  console.log(`created ${file}`)
}

function templatesFor({ root, kind }: Project): string[] {
  const present = existsSync(root) ? readdirSync(root) : []
  const samples = (...names: string[]): string[] =>
    present.includes('routes') ? [] : names.map((name) => `routes/${name}.ts`)
  // In an app that is already there, a sample route must not take over the home page.
  if (kind === 'app') return [...samples('hello'), '.gitignore']
  // Ours would take the place of a configuration with another ending.
  const hasVitest = present.some((name) => name.startsWith('vitest.config.'))
  return [
    ...WORKER_FILES.filter((file) => !(hasVitest && file === 'vitest.config.ts')),
    ...samples('hello', 'index', 'me'),
    '.gitignore',
  ]
}
