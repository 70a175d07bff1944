import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import type { Schemas } from '../../routing/match/variant.js'

interface Bundler {
  build(options: object): Promise<{ outputFiles: { text: string }[] }>
}

/**
 * Runs `_types.ts`, so that `match` can use the real schemas. It is bundled by the esbuild that
 * comes with Wrangler where there is one, since not every Node can run TypeScript.
 */
export async function loadTypes(file: string): Promise<Schemas> {
  let bundler: Bundler
  try {
    bundler = createRequire(file)('esbuild')
  } catch {
    return import(pathToFileURL(file).href)
  }
  const { outputFiles } = await bundler.build({
    entryPoints: [file],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
  })
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? '')}`)
}
