import { escapeText } from '../../../routing/pattern/parse.js'
import { RouteError } from '../../../routing/pattern/route-error.js'

/** The pattern at which a folder, or a module in it, is mounted. It is empty at the root. */
export function mountOf(folders: string[], stem = 'index'): string {
  const names = [...folders.filter((name) => !isGroup(name)), ...(stem === 'index' ? [] : [stem])]
  return names.map((name) => `/${nameToSegment(name)}`).join('')
}

/** A folder such as `(staff)` keeps routes together, and adds nothing to their paths. */
export function isGroup(name: string): boolean {
  return /^\([^()]+\)$/.test(name)
}

function nameToSegment(name: string): string {
  const [, optional] = /^\[(\[[^[\]]+\])\]$/.exec(name) ?? []
  if (optional) return nameToSegment(optional).replace(/[=:}]/, '?$&')
  return name
    .split(/(\[[^[\]]*\])/)
    .map((piece) => {
      if (!/[[\]]/.test(piece)) return escapeText(piece)
      const [, rest, single] = /^\[(?:\.\.\.([^=.?:{}]+)|([^.?:{}]+))\]$/.exec(piece) ?? []
      if (rest) return `{${rest}:.+}`
      if (single) return `{${single}}`
      throw new RouteError(
        `The name ${name} holds a malformed placeholder.`,
        'Write [name], [name=Type] or [...name], or [[name]] for a whole segment that is optional.',
      )
    })
    .join('')
}

/** The path segments of a file under `files()` or `mapFiles`. An index stands for its folder. */
export function pageParts(names: string[]): string[] {
  return /^(INDEX$|index\.)/.test(names.at(-1) ?? '') ? names.slice(0, -1) : names
}

/** A page's name is text. One that reads as a placeholder is more likely a mistake. */
export function assertPlainName(name: string): void {
  if (/\[.*\]|\{.*\}|^:[\p{L}_]|^\*$/u.test(name)) {
    throw new RouteError(
      `The name ${name} looks like a placeholder, but each file here is one fixed path.`,
      'Rename it, and declare the route with a pattern instead.',
    )
  }
}
