// How the report names modules and packages.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parse } from 'jsonc-parser'
import { shownPath } from '../../compiler/diagnostics.js'

export interface Manifest {
  file: string
  name?: string
  sideEffects?: unknown
}

/** The name of the package in `node_modules` that holds a module. */
export function installedAs(id: string): string | undefined {
  return /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(id)?.[1]
}

/** The nearest package.json, which is the one that a bundler asks about side effects. */
export function manifestOf(path: string): Manifest | undefined {
  const folder = dirname(path)
  const file = join(folder, 'package.json')
  if (existsSync(file)) return { ...parse(readFileSync(file, 'utf8')), file }
  return folder === path ? undefined : manifestOf(folder)
}

/** An installed package is one link, however many of its modules the chain goes through. */
export function showChain(chain: string[]): string {
  const links = chain.map((id) => installedAs(id) ?? shownPath(id))
  return links.filter((link, i) => link !== links[i - 1]).join(' > ')
}

/** As in "a, b, c and 18 more". */
export function showSome(items: string[]): string {
  const all = [...new Set(items)]
  const shown = all.length > 4 ? [...all.slice(0, 3), `${all.length - 3} more`] : all
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter(Boolean).join(' and ')
}
