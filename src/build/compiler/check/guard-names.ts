// What people call a file that is meant to run before their routes.
import { closestTo } from '../spelling.js'

export type Job = 'middleware' | 'plugins'

/** SvelteKit's hooks and layouts, HonoX's renderer, Next's proxy, and plain words for a guard. */
const OTHER_NAMES =
  /^(_(mw|guards?|auth|hooks?|use|before|layout|renderer)|\+layout|hooks)(\.server)?$/i

/** The job that a file's stem or a folder's name claims, in any spelling. */
export function jobNamedBy(name: string): Job | undefined {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').split(/[^a-z]+/i)
  const all = [...words, words.join('')]
  if (all.some((word) => closestTo(word, ['middleware', 'middlewares']))) return 'middleware'
  return all.some((word) => closestTo(word, ['plugin', 'plugins'])) ? 'plugins' : undefined
}

/** A name that says less, and is a guard only if the module exports what a guard does. */
export function mayNameGuard(stem: string): boolean {
  return OTHER_NAMES.test(stem) || stem === 'proxy'
}
