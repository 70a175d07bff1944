import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { packagesToBuild } from './packages.js'
import type { Project } from './project.js'

const SETTINGS = 'pnpm-workspace.yaml'

/** Lets pnpm run the tools' install scripts. It returns a step if that is not for `init` to do. */
export function approveBuilds({ root, manager, manifest }: Project): string[] {
  if (manager.name !== 'pnpm') return []
  const file = nearestSettings(root) ?? join(root, SETTINGS)
  const text = existsSync(file) ? readFileSync(file, 'utf8') : ''
  const missing = packagesToBuild(manifest).filter(
    (name) => !new RegExp(`^\\s+${name}: (true|false)`, 'm').test(text),
  )
  if (!missing.length) return []
  const lines = missing.map((name) => `  ${name}: true`).join('\n')
  const hasList = /^allowBuilds:/m.test(text)
  const isPlainList = /^allowBuilds:\r?\n {2}\S/m.test(text)
  const isUndecided = missing.some((name) => text.includes(` ${name}:`))
  if (dirname(file) !== root || (hasList && !isPlainList) || isUndecided) {
    return [`Let pnpm run the tools' install scripts, in ${file}:\nallowBuilds:\n${lines}`]
  }
  writeFileSync(
    file,
    hasList
      ? text.replace(/^allowBuilds:/m, `allowBuilds:\n${lines}`)
      : `${text.trimEnd()}\nallowBuilds:\n${lines}\n`.trimStart(),
  )
  console.log(`allowed the install scripts of ${missing.join(', ')} in ${SETTINGS}`)
  return []
}

/** A workspace has one such file, at its root. */
function nearestSettings(folder: string): string | undefined {
  if (existsSync(join(folder, SETTINGS))) return join(folder, SETTINGS)
  return dirname(folder) === folder ? undefined : nearestSettings(dirname(folder))
}
