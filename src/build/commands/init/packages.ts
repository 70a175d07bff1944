import { type Manifest, ownManifest, type Section } from '../manifest.js'
import { dependsOn, type Project } from './project.js'

const BUILD = 'wrangler types && vite build'

/** Each ends with the command that should get the arguments, such as `--port` or `--dry-run`. */
export const SCRIPTS: Section = {
  start: 'wrangler types && vite dev',
  build: BUILD,
  test: `${BUILD} && vitest run`,
  deploy: `${BUILD} && wrangler deploy`,
}

const TOOLS = ['@cloudflare/vite-plugin', '@types/node', 'typescript', 'vite', 'vitest', 'wrangler']

/** The tools that the project lacks, at the versions that Trieway is tested with. */
export function missingTools(manifest: Manifest): Section {
  // Wrangler and Vitest need Node 22. With this package, the project's scripts run on Node 24.
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  const needsNode = major < 22 || (major === 22 && minor < 19)
  return missingPackages([...TOOLS, ...(needsNode ? ['node'] : [])].sort(), manifest)
}

export function missingPackages(names: string[], manifest: Manifest): Section {
  return Object.fromEntries(
    names
      .filter((name) => !dependsOn(manifest, name))
      .map((name) => [name, ownManifest.devDependencies?.[name] ?? 'latest']),
  )
}

/** The packages that fetch or link their program in an install script, which needs approval. */
export function packagesToBuild(manifest: Manifest): string[] {
  const hasNode = missingTools(manifest).node || dependsOn(manifest, 'node')
  return ['esbuild', ...(hasNode ? ['node'] : []), 'workerd']
}

/** The `package.json` of a new project. */
export function completedManifest({ manifest, name, manager }: Project): Manifest {
  const allowed = Object.fromEntries(packagesToBuild(manifest).map((each) => [each, true]))
  return {
    name,
    private: true,
    ...manifest,
    type: 'module',
    scripts: SCRIPTS,
    dependencies: { ...missingPackages(['hono'], manifest), ...manifest.dependencies },
    devDependencies: { ...missingTools(manifest), ...manifest.devDependencies },
    ...(manager.name === 'npm' && { allowScripts: { ...allowed, ...manifest.allowScripts } }),
  }
}
