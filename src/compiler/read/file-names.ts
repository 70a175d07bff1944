import { escapeText } from '../../pattern/parse.js'
import { RouteError } from '../../pattern/route-error.js'

/** The pattern at which a chain of folder and file names is mounted. It is empty at the root. */
export function mountOf(names: string[]): string {
  return names.map((name) => `/${nameToSegment(name)}`).join('')
}

function nameToSegment(name: string): string {
  return name
    .split(/(\[[^[\]]*\])/)
    .map((piece) => {
      if (!/[[\]]/.test(piece)) return escapeText(piece)
      const [, rest, single] = /^\[(?:\.\.\.([^=.?:{}]+)|([^.?:{}]+))\]$/.exec(piece) ?? []
      if (rest) return `{${rest}:.+}`
      if (single) return `{${single}}`
      throw new RouteError(
        `The name ${name} holds a malformed placeholder.`,
        'Write [name], [name=Type] or [...name].',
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
