import type { StandardSchemaV1 } from '@standard-schema/spec'
import { escapeText } from '../../routing/pattern/parse.js'
import { RouteError } from '../../routing/pattern/route-error.js'
import { ACCESS, ROUTE_OPTIONS } from '../declare/option-names.js'
import type { RouteOptions } from '../declare/types.js'

/** A route for `Router.add()`, with either a `pattern` or `parts`. */
export type RouteDefinition<T> = RouteOptions & {
  /** Default: any method. */
  method?: string | readonly string[]
  /** A schema or the name of a built-in type, for placeholders by name. */
  constraints?: Record<string, StandardSchemaV1 | string>
  target: T
} & ({ pattern: string | RegExp; parts?: never } | { parts: readonly string[]; pattern?: never })

const KEYS = ['pattern', 'parts', 'method', 'constraints', 'target', ...ROUTE_OPTIONS]

/** Checks what JavaScript callers can get wrong, and returns the definition's pattern. */
export function patternOf(definition: RouteDefinition<unknown>): string | RegExp {
  const { pattern, parts, access = 'public' } = definition
  const unknown = Object.keys(definition).find((key) => !KEYS.includes(key))
  if (unknown) throw new RouteError(`A route has no key "${unknown}".`, `Use ${KEYS.join(', ')}.`)
  if (!ACCESS.includes(access)) {
    throw new RouteError(
      `A route's access is "${access}".`,
      `Write 'public', 'optional' or 'private'.`,
    )
  }
  if (!parts && (typeof pattern === 'string' || pattern instanceof RegExp)) return pattern
  if (pattern === undefined && Array.isArray(parts)) return partsToPattern(parts)
  throw new RouteError('A route needs a pattern or parts.', 'Give exactly one of the two.')
}

/** A part is `:name`, a closing `*`, or one segment of text. */
function partsToPattern(parts: readonly string[]): string {
  const segments = parts.map((part, i) => {
    if (typeof part !== 'string' || part.includes('/')) {
      throw new RouteError(`The part "${part}" is not one segment.`, 'Give a string for each.')
    }
    if (part !== '*') return /^:[\p{L}_]/u.test(part) ? `{${part.slice(1)}}` : escapeText(part)
    if (i === parts.length - 1) return '{REST:.*}'
    throw new RouteError(`The parts ${parts.join(', ')} go on after *.`, 'Make * the last part.')
  })
  return `/${segments.join('/')}`
}
