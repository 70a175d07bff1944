// Matches paths against Hono's patterns as its TrieRouter does, with Hono's own parser. That router
// takes a third of a whole request, and a tenth of the runtime's bytes. A property test holds this
// file against it.
import { getPattern, splitRoutingPath } from 'hono/utils/url'
import { segmentEnd } from '../../routing/match/path.js'
import { NO_PARAMS, type Params } from './entry.js'

export { mergePath, splitRoutingPath } from 'hono/utils/url'

/** Returns a function that gives the params of a path that fits the pattern. */
export function compilePattern(pattern: string): (path: string) => Params | undefined {
  const parts = splitRoutingPath(pattern).map((text, i, all) => {
    const isOptional = /^:.*\?$/.test(text) && pattern.endsWith('?')
    const isLast = all.slice(i + 1).every((later) => later.endsWith('?'))
    const found = getPattern(isOptional ? text.slice(0, -1) : text, all[i + 1])
    const [, name, regex] = Array.isArray(found) ? found : []
    return { text, name, regex, isOptional, isLast, isOpen: !name && text.endsWith('*') }
  })

  return (path) => {
    let params = NO_PARAMS
    let at = 0
    for (const { text, name, regex, isOptional, isLast, isOpen } of parts) {
      if (isLast && text === '*') return params
      if (at === path.length || (isOptional && path === '/')) return isOptional ? params : undefined
      let value: string | undefined = path.slice(++at, segmentEnd(path, at))
      if (isOpen ? !value.startsWith(text.slice(0, -1)) : !name && value !== text) return undefined
      if (isOpen && isLast) return params
      if (name) {
        // A regex may take several segments.
        if (regex === true) value ||= undefined
        else value = (regex?.exec(path.slice(at)) ?? regex?.exec(value))?.[0]
        if (value === undefined) return undefined
        params = { ...params, [name]: Object.hasOwn(params, name) ? params[name] : value }
      }
      at = segmentEnd(path, at + value.length)
    }
    return at === path.length ? params : undefined
  }
}
