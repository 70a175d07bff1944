import { capturesOf } from '../../table/segments.js'
import type { Report } from '../diagnostics.js'
import type { RoutesFolder } from '../read/routes-folder.js'

/** Warns of patterns that work, but probably not as their author expects. */
export function checkPatterns({ list, typeNames }: RoutesFolder, report: Report): void {
  for (const { variants, pattern, data } of list.routes) {
    const segments = variants[0]?.segments ?? []
    for (const { regex } of capturesOf(segments)) {
      if (!regex?.maxLength) continue
      report.warn(
        data.place,
        `A regex in ${pattern} takes polynomial time to backtrack, so text over ${regex.maxLength} characters gets a 414.`,
        'Keep neighbouring repeats from matching the same text: write [^.]+\\..+ for .+\\..+.',
      )
    }
    for (const { written } of data.page ? [] : segments) {
      const meant = likelyMeant(written, typeNames)
      if (!meant) continue
      report.warn(
        data.place,
        `${written} in ${pattern} is not the placeholder that it looks like.`,
        `If you mean one, write ${meant}.`,
      )
    }
    const text = segments.flatMap(({ parts }) => parts.filter((part) => typeof part === 'string'))
    const [escaped] = /%[\da-f]{2}/i.exec(text.join('/')) ?? []
    if (escaped && !data.page) {
      report.warn(
        data.place,
        `${pattern} holds ${escaped}, but patterns are compared with the decoded path.`,
        'Write the character itself.',
      )
    }
  }
}

/** The placeholder that a segment would be in another router's syntax, or with one slip mended. */
function likelyMeant(segment: string, typeNames: string[]): string | undefined {
  const [, name, type = ''] =
    /^\{([\w-]+\??):(\w+)\}$/.exec(segment) ?? /^:(\w+)=(\w+)$/.exec(segment) ?? []
  if (typeNames.includes(type)) return `{${name}=${type}}`
  const [, rest] = /^\[\.\.\.(\w+)\]$/.exec(segment) ?? /^\*(\w+)$/.exec(segment) ?? []
  if (rest) return `{${rest}:.+}`
  const [, plain] = /^\[(\w+(?:=\w+)?)\]$/.exec(segment) ?? /^:(\w+(?:-\w+)+)$/.exec(segment) ?? []
  return plain && `{${plain}}`
}
