import { readFileSync } from 'node:fs'

export type Section = Record<string, string | boolean>

export interface Manifest {
  name?: string
  version?: string
  private?: boolean
  type?: string
  scripts?: Section
  dependencies?: Section
  devDependencies?: Section
  peerDependencies?: Section
  allowScripts?: Section
  packageManager?: string
  workspaces?: unknown
  exports?: unknown
  types?: string
  files?: string[]
}

/** Trieway's own `package.json`. */
export const ownManifest: Manifest = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
)
