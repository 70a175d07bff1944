import { join } from 'node:path'
import { type BuildOptions, build as esbuild } from 'esbuild'
import { build } from 'trieway/compiler'
import { COMPATIBILITY_DATE, createProject } from '../test/support/scratch.ts'
import { buildUpload, dryRun, initProject, type Upload } from '../test/support/upload.ts'
import type { Files } from './contenders.ts'

export { COMPATIBILITY_DATE, REPO, startWorkerd } from '../test/support/scratch.ts'
export type { Upload }

export const PACKAGES = [
  'zod',
  'rou3',
  'memoirist',
  'find-my-way',
  'itty-router',
  '@aws-sdk/client-s3',
  'stripe',
  'marked',
]

export function writeProject(files: Files): string {
  return createProject(files, PACKAGES)
}

/** Writes a project, and builds its routes if it has any. */
export async function buildProject(files: Files): Promise<string> {
  const root = writeProject(files)
  if (Object.keys(files).some((name) => name.startsWith('routes/')))
    await build(join(root, 'routes'))
  return root
}

/** The upload of a project from `trieway init` in which these files replace the sample routes. */
export function uploadFromInit(files: Files): Upload {
  return buildUpload(initProject(files, { samples: false }))
}

/** The upload that Wrangler's own bundler makes of `src/worker.ts`. */
export function uploadFromWrangler(files: Files, { minify = false } = {}): Upload {
  const settings = {
    name: 'bench',
    main: 'src/worker.ts',
    compatibility_date: COMPATIBILITY_DATE,
    minify,
  }
  return dryRun(writeProject({ ...files, 'wrangler.json': JSON.stringify(settings) }), settings)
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
