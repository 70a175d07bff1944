import { assertSyntax } from '../../../routing/pattern/regex.js'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { normaliseMethods } from '../../../routing/table/route.js'
import { ACCESS } from '../../../runtime/declare/option-names.js'
import type { Access } from '../../../runtime/declare/types.js'
import type { Report } from '../diagnostics.js'
import { checkAsWritten } from './foreign-patterns.js'
import type { Row } from './row.js'
import { readText } from './text-file.js'

const ROW_FORM = 'Write [METHODS] PATTERN => TARGET [public|optional|private].'

/** A closed list, so that a misspelt method is an error. `on()` takes any other. */
const METHODS = new Set(
  `GET HEAD POST PUT PATCH DELETE OPTIONS QUERY TRACE CONNECT PURGE SEARCH REPORT LINK UNLINK
  COPY MOVE LOCK UNLOCK MKCOL MKCALENDAR PROPFIND PROPPATCH ANY ALL`.split(/\s+/),
)

/** Reads the rows of a `.routes` file. */
export function readRows(file: string, report: Report): Row[] {
  const rows: Row[] = []
  let base = '.'
  // A broken row is null, so that its constraints are neither misplaced nor reported again.
  let previous: Row | null | undefined

  for (const [index, written] of (readText(file, report) ?? '').split(/\r\n?|\n/).entries()) {
    // Pasted text can bring decomposed accents, odd spaces and byte-order marks.
    const spaced = written
      .normalize()
      .replace(/[\t\p{Zs}\ufeff]/gu, ' ')
      .replace(/[\u200b\u2060]/g, '')
    const text = spaced.replace(/^ *#.*| #( .*)?$/s, '').trim()
    if (!text) continue
    const place = { file, line: index + 1, column: spaced.search(/\S/) + 1 }

    const [, folder] = /^base +(?![ ]*isa )(.+)$/i.exec(text) ?? []
    const [, name, type] = /^(\S+) +isa +(\S+)$/i.exec(text) ?? []
    if (text.includes('=>') || !(folder || name)) {
      previous = report.attempt(place, () => ({ place, base, ...parseRow(text, file) })) ?? null
      if (previous) rows.push(previous)
    } else if (folder) {
      base = folder
      previous = undefined
    } else if (previous === undefined) {
      report.error(
        place,
        'This constraint follows no route.',
        'Put it under the row that it is for.',
      )
    } else if (previous && name && type) {
      previous.constraints ??= new Map()
      if (previous.constraints.has(name)) {
        report.error(place, `${name} is constrained twice.`, 'Keep one constraint for it.')
      }
      previous.constraints.set(name, type)
    }
  }
  return rows
}

function parseRow(
  text: string,
  file: string,
): Pick<Row, 'methods' | 'pattern' | 'target' | 'access'> {
  const arrow = text.lastIndexOf('=>')
  if (arrow < 0) throw new RouteError(`The row "${text}" has no =>.`, ROW_FORM)
  const left = text.slice(0, arrow).trim()
  const start = left.search(/(?<=^| )[/~]/)
  if (start < 0) {
    throw new RouteError(`The row "${text}" has no pattern that starts with / or ~.`, ROW_FORM)
  }

  const methods = left.slice(0, start).split(/[ ,]+/).filter(Boolean)
  const pattern = left.slice(start)
  const [target, ...flags] = text
    .slice(arrow + 2)
    .trim()
    .split(/ +/)
  if (!target) throw new RouteError(`The row "${text}" has no target.`, ROW_FORM)
  const access = ACCESS.includes(flags[0]?.toLowerCase()) ? flags.shift()?.toLowerCase() : undefined

  const unknown = methods.find((word) => !METHODS.has(word.toUpperCase())) ?? flags[0]
  if (unknown) throw new RouteError(`The word "${unknown}" is unknown here.`, ROW_FORM)
  const [, afterSpace] = pattern.replace(/\\.|\[[^\]]*\]|\{[^}]*\}/g, '_').split(/ +/)
  if (afterSpace) {
    throw new RouteError(
      `The word "${afterSpace}" is unknown here.`,
      `${ROW_FORM} A space in a pattern needs \\ before it.`,
    )
  }
  if (pattern[0] === '/') checkAsWritten(pattern, file)
  return {
    methods: normaliseMethods(methods),
    pattern: pattern[0] === '~' ? toRegExp(pattern.slice(1)) : pattern,
    target,
    access: access as Access | undefined,
  }
}

function toRegExp(source: string): RegExp {
  const flags = /\\[pPu]\{/.test(source) ? 'u' : ''
  assertSyntax(source, flags)
  return new RegExp(source || '/', flags)
}
