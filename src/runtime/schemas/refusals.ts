import type { StandardSchemaV1 } from '@standard-schema/spec'
import { ValidationError, type ValidationIssue } from '../errors.js'

export type Target = ValidationError['target']

/** Schemas call themselves for each level of an input, and would run out of stack. */
export const MAX_DEPTH = 256

// Issues quote the input, so without these a page could be many times the size of its request.
const MAX_ISSUES = 100
const MAX_TEXT = 500
const MAX_PATH_TEXT = 2000
const MAX_TOTAL_TEXT = 10_000

export function refusedWhole(target: Target, message: string): ValidationError {
  return new ValidationError(target, [{ path: [], message }])
}

export function tooDeep(target: Target): ValidationError {
  return refusedWhole(target, `The input is nested more than ${MAX_DEPTH} levels deep.`)
}

export function refusedFor(
  target: Target,
  found: readonly StandardSchemaV1.Issue[],
): ValidationError {
  const issues: ValidationIssue[] = []
  let total = 0
  for (const issue of found) {
    const path = shortened(keysOf(issue))
    const message = issue.message.slice(0, MAX_TEXT)
    total += path.join('.').length + message.length
    if (total > MAX_TOTAL_TEXT || issues.length === MAX_ISSUES) break
    issues.push({ path, message })
  }
  return new ValidationError(target, issues)
}

/** ArkType's paths and lists of issues are subclasses of `Array` that `map` and `slice` break. */
export function keysOf({ path = [] }: StandardSchemaV1.Issue): ValidationIssue['path'] {
  return Array.from(path, (step) => {
    const key = typeof step === 'object' ? step.key : step
    return typeof key === 'number' ? key : String(key)
  })
}

function shortened(path: ValidationIssue['path']): ValidationIssue['path'] {
  let total = 0
  return path
    .map((key) => (typeof key === 'number' ? key : key.slice(0, MAX_TEXT)))
    .filter((key) => {
      total += `${key}.`.length
      return total <= MAX_PATH_TEXT
    })
}
