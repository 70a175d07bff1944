// A host leaves some escapes in its path, such as %40, and its guards compare that text. The table
// decodes them. This file decides what the table makes of a host's path, and when the two differ.
import { canonicalPath, toggleSlash } from '../../routing/match/path.js'
import type { Host } from './host.js'

export const LINE_BREAKS: RegExp = /[\n\r\u2028\u2029]/g

/** Escapes that spell a name in another way: letters and digits, and the sign that starts `@me`. */
const RESPELT = /%(3\d|[46][1-9a-f]|[57][\da]|2[de]|5f|7e)|\/%(40|24)/i

/** Stands for a host's `/blog/`. The table reads it as `/`, and a guard for `/blog` misses it. */
export const SLASHED_BASE = '//'

/** The canonical form of a path that a host has decoded in part. */
export function fromHost(path: string): string {
  return canonicalPath(path.replace(LINE_BREAKS, encodeURIComponent))
}

/**
 * Whether the host's guards were tried on the path that the table serves. That holds if the escapes
 * are only data, as in an e-mail address: `isSameRoute` must hold with them taken as plain text.
 */
export function hostAgrees({ unlike }: Host, isSameRoute: (path: string) => boolean): boolean {
  if (!unlike) return true
  if (unlike === SLASHED_BASE || RESPELT.test(unlike)) return false
  return isSameRoute(fromHost(unlike.replace(/%(?!2[35f]|3f)/gi, '%25')))
}

/** A raw path as the host's guards know it: without the base's slash, or without needless escapes. */
export function respelt({ unlike }: Host, raw: string): string {
  if (unlike === SLASHED_BASE) return toggleSlash(raw)
  return raw.replace(/%[2-7][\da-f]/gi, (escaped) => {
    const char = decodeURIComponent(escaped)
    return /[\w!$&-.:;=@~]/.test(char) ? char : escaped
  })
}
