import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

export interface PackageManager {
  name: string
  /** The command that adds a dependency. */
  add: string
  /** The command that runs a dependency's program. */
  exec: string
  /** The files that only this manager leaves in a project. */
  traces: string[]
}

const NPM: PackageManager = {
  name: 'npm',
  add: 'npm install',
  exec: 'npx',
  traces: ['package-lock.json'],
}
const MANAGERS: PackageManager[] = [
  {
    name: 'pnpm',
    add: 'pnpm add',
    exec: 'pnpm exec',
    traces: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
  },
  { name: 'yarn', add: 'yarn add', exec: 'yarn', traces: ['yarn.lock', '.yarnrc.yml'] },
  { name: 'bun', add: 'bun add', exec: 'bunx', traces: ['bun.lock', 'bun.lockb'] },
  NPM,
]

/** The manager of this folder or of the workspace around it, or else the one that ran `init`. */
export function findPackageManager(folder: string): PackageManager {
  const manifest = join(folder, 'package.json')
  const text = existsSync(manifest) ? readFileSync(manifest, 'utf8') : ''
  const found =
    named(/"packageManager"\s*:\s*"(\w+)/.exec(text)?.[1]) ??
    MANAGERS.find(({ traces }) => traces.some((file) => existsSync(join(folder, file))))
  if (found) return found
  const isTop = existsSync(join(folder, '.git')) || dirname(folder) === folder
  return isTop
    ? (named(process.env.npm_config_user_agent?.split('/')[0]) ?? NPM)
    : findPackageManager(dirname(folder))
}

function named(wanted: string | undefined): PackageManager | undefined {
  return MANAGERS.find(({ name }) => name === wanted)
}
