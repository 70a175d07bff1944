import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { ResolverFactory } from 'oxc-resolver'
import { RunError } from './run-error.js'

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url))

/** The entry of a package as seen from a folder. Node's own resolver cannot do that for ES modules. */
export function findPackage(name: string, folder: string): string | undefined {
  return new ResolverFactory({ conditionNames: ['node', 'import'] }).sync(folder, name).path
}

function missing(name: string): RunError {
  return new RunError(
    `This runs your modules in a local Worker, which needs ${name}. Install it: npm install --save-dev ${name}`,
  )
}

export async function importVite(root: string): Promise<typeof import('vite')> {
  const entry = findPackage('vite', root) ?? findPackage('vite', OWN_FOLDER)
  if (!entry) throw missing('vite')
  return import(pathToFileURL(entry).href)
}

export interface Wrangler {
  /** The script behind the command. */
  bin: string
  /** Wrangler's own Miniflare, which under pnpm is the only one in reach. */
  miniflare: typeof import('miniflare')
  /** The newest compatibility date that its workerd knows. */
  newestDate: string
}

/** The project's Wrangler, or else the one that came with Cloudflare's Vite plugin. */
export function findWrangler(root: string): Wrangler {
  const plugin = findPackage('@cloudflare/vite-plugin', root)
  const manifest = [root, plugin && dirname(plugin), OWN_FOLDER]
    .map((folder) => folder && findPackage('wrangler/package.json', folder))
    .find(Boolean)
  if (!manifest) throw missing('wrangler')
  const { bin, engines } = JSON.parse(readFileSync(manifest, 'utf8'))
  const leastNode = Number(/\d+/.exec(engines?.node ?? '')?.[0])
  if (Number.parseInt(process.versions.node, 10) < leastNode) {
    throw new RunError(
      `This runs your modules with Wrangler, which needs Node ${leastNode} or later. This is Node ${process.versions.node}.`,
    )
  }
  const require = createRequire(manifest)
  return {
    bin: join(dirname(manifest), bin.wrangler),
    miniflare: require('miniflare'),
    newestDate: createRequire(require.resolve('miniflare'))('workerd').compatibilityDate,
  }
}
