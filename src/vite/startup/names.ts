// How the report names modules and packages.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { shownPath } from '../../compiler/diagnostics.js'
import { packageOf } from '../defer/owners.js'

/** The nearest package.json, which is the one that a bundler asks about side effects. */
export function manifestFileOf(path: string): string | undefined {
  const folder = dirname(path)
  const file = join(folder, 'package.json')
  if (existsSync(file)) return file
  return folder === path ? undefined : manifestFileOf(folder)
}

/** An installed package is one link, however many of its modules the chain goes through. */
export function showChain(chain: string[]): string {
  const links = chain.map((id) => packageOf(id) ?? shownPath(id))
  return links.filter((link, i) => link !== links[i - 1]).join(' > ')
}

/** As in "a, b, c and 18 more". */
export function showSome(items: string[]): string {
  const all = [...new Set(items)]
  const shown = all.length > 4 ? [...all.slice(0, 3), `${all.length - 3} more`] : all
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter(Boolean).join(' and ')
}
