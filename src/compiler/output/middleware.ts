import { BUILT_IN_TYPES } from '../../match/types.js'
import { CONSTRAINED, MIXED, PLAIN, SPANNING } from '../../table/rank.js'
import { createRoute, type Form, shapeOf } from '../../table/route.js'
import { ifFeasible, languageOf, regexLanguage, without } from '../check/language.js'
import { type Report, startOf } from '../diagnostics.js'
import { mountOf } from '../read/file-names.js'
import type { RoutesFolder } from '../read/folder.js'

interface Scope {
  file: string
  /** The folder's path. Absent at the root. */
  form: Form<unknown> | undefined
}

/** Returns a function that lists the `_middleware` files around a form, outermost first. */
export function middlewareFinder(
  folder: RoutesFolder,
  report: Report,
): (form: Form<unknown>) => string[] {
  const customTypes = folder.types?.names ?? []
  const knownTypes = [...Object.keys(BUILT_IN_TYPES), ...customTypes]
  // Scopes by the literal text that their path starts with, so that a form tries few of them.
  const byPrefix = new Map<string, Scope[]>()
  for (const { file, names } of folder.middleware) {
    report.attempt(startOf(file), () => {
      const pattern = mountOf(names.slice(0, -1))
      const input = { methods: [], mount: '', pattern, constraints: new Map(), sheet: 0 }
      const form = pattern ? createRoute(input, knownTypes, file).forms[0] : undefined
      const prefix = form ? (literalPrefixes(form).at(-1) as string) : ''
      byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), { file, form }])
    })
  }

  const depthOf = ({ form }: Scope): number => form?.segments.length ?? 0
  return (form) => {
    if (!byPrefix.size) return []
    const hasRegex = form.segments.some(({ parts }) =>
      parts.some((part) => typeof part === 'object' && part.regex),
    )
    const prefixes = literalPrefixes(form)
    const deeper = hasRegex
      ? [...byPrefix.keys()].filter((key) => key.startsWith(`${prefixes.at(-1)}/`))
      : []
    return [...prefixes, ...deeper]
      .flatMap((prefix) => byPrefix.get(prefix) ?? [])
      .filter((scope) => !scope.form || liesBelow(form, scope.form, customTypes))
      .sort((a, b) => depthOf(a) - depthOf(b))
      .map(({ file }) => file)
  }
}

/** The empty path, and the path after each leading segment of plain text. */
function literalPrefixes({ segments }: Form<unknown>): string[] {
  const prefixes = ['']
  for (const { parts } of segments) {
    if (parts.some((part) => typeof part !== 'string')) break
    prefixes.push(`${prefixes.at(-1)}/${parts.join('')}`)
  }
  return prefixes
}

function liesBelow(form: Form<unknown>, scope: Form<unknown>, customTypes: string[]): boolean {
  const differsAt = scope.segments.findIndex((segment, i) => {
    const own = form.segments[i]
    const kind = form.ranks[i]?.kind
    // `[id]` holds any placeholder segment, but not a sibling such as `new`.
    const isNarrower = scope.ranks[i]?.kind === PLAIN && (kind === MIXED || kind === CONSTRAINED)
    return !own || !(isNarrower || shapeOf(own) === shapeOf(segment))
  })
  if (differsAt < 0) return true

  // A regex can spell a folder's name too, as `~admin(/.*)?` does.
  const kind = form.ranks[differsAt]?.kind ?? 0
  if (kind !== CONSTRAINED && kind < SPANNING) return false
  return !!ifFeasible(() => {
    const below = languageOf(scope.segments.slice(differsAt), 'atMost', customTypes)
    below.append(regexLanguage({ source: '(/.*)?', flags: 's' }))
    return without(languageOf(form.segments.slice(differsAt), 'atLeast', customTypes), below)
      .isEmpty
  })
}
