import type { Route } from './route.js'
import type { Capture } from './segments.js'

/** A route's pattern in Hono's spelling. The regex of a `RegExp` route becomes a `*`. */
export function honoPathOf({ variants }: Route<unknown>): string {
  const spell = (part: string | Capture): string => {
    if (typeof part === 'string') return part
    if (!part.name || part.name === '*') return '*'
    return `:${part.name}${part.regex ? `{${part.regex.source}}` : ''}`
  }
  return (variants[0]?.segments ?? [])
    .map(({ parts, optional }) => `/${parts.map(spell).join('')}${optional ? '?' : ''}`)
    .join('')
}
