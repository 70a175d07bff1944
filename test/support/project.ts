import { spawnSync } from 'node:child_process'
import { join, relative } from 'node:path'
import { BuildError, build } from 'trieway/compiler'

import { REPO } from './scratch.ts'

export { atEnd } from './clean-up.ts'
export { createProject, emptyFolder, REPO, write } from './scratch.ts'
export const CLI = join(REPO, 'dist/cli/main.js')

/** Builds a project, and returns its diagnostics as `file:line severity: message hint`. */
export async function diagnose(root) {
  const diagnostics = await build(join(root, 'routes')).then(
    ({ warnings }) => warnings,
    (error) => {
      if (!(error instanceof BuildError)) throw error
      return error.diagnostics
    },
  )
  return diagnostics.map(
    ({ file, line, severity, message, hint }) =>
      `${relative(root, file)}:${line} ${severity}: ${message} ${hint}`,
  )
}

export function run(cwd, command, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', ...env },
    maxBuffer: 2 ** 26,
  })
  return { status, stdout, stderr, output: `${stdout}${stderr}` }
}

export const cli = (root, ...args) => run(root, process.execPath, [CLI, ...args])

export const tool = (root, name, ...args) => run(root, join(REPO, 'node_modules/.bin', name), args)

/** The source of a route module, with its imports. */
export const routes = (body) =>
  `import { any, base, del, files, get, head, matched, on, options, patch, post, put, statusPage, url } from 'trieway'\n${body}`

/** A module of handlers that answer with their name and args, also where HEAD drops the body. */
export const echoHandlers = (names) =>
  [
    `const echo = (handler) => (c, args) =>
      c.json({ handler, args }, 200, { 'X-Echo': encodeURIComponent(JSON.stringify({ handler, args })) })`,
    ...names.map((name) => `export const ${name} = echo('${name}')`),
  ].join('\n')

export const TSCONFIG = JSON.stringify({
  compilerOptions: {
    target: 'es2023',
    lib: ['es2023'],
    types: ['@cloudflare/workers-types'],
    module: 'preserve',
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ['src', 'routes'],
})
