// How the report names modules and packages.
import { shownPath } from '../../compiler/diagnostics.js'
import { packageOf } from '../owners.js'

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
