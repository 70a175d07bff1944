import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context } from 'hono'
import { parse as parseCookies } from 'hono/utils/cookie'
import type { MaybePromise, RouteOptions } from '../declare/types.js'
import { ValidationError } from '../errors.js'
import { andThen } from '../load/and-then.js'
import { ONWARD } from '../pipeline/run.js'
import type { Step } from '../state/request.js'
import { type Fields, readBody, readQuery } from './inputs.js'

type Target = ValidationError['target']
type Result = StandardSchemaV1.Result<unknown>

// Issues quote the input, so without these a page could be many times the size of its request.
const MAX_ISSUES = 100
const MAX_ISSUE_TEXT = 500
/** A schema that stops at its first issue needs a try for each list. */
const MAX_RETRIES = 16

/** A step for each of a route's schemas. It leaves the schema's output for `c.req.valid()`. */
export function schemaSteps(options: RouteOptions): Step[] {
  return (['header', 'cookie', 'query', 'json', 'form'] as const).flatMap((target): Step[] => {
    const schema = options[target]
    if (!schema) return []
    const check = (c: Context, input: unknown, refusal?: Error): unknown =>
      andThen(schema['~standard'].validate(input), (result) => {
        if (!result.issues) return accept(c, target, result)
        if (refusal) throw refusal
        return target === 'query' || target === 'form'
          ? andThen(retryWithLists(schema, input as Fields, result), (last) =>
              accept(c, target, last),
            )
          : accept(c, target, result)
      })
    return [
      (c, { mount }) => {
        const { req } = c
        if (target === 'query') return check(c, readQuery(req))
        if (target === 'header') return check(c, req.header())
        if (target === 'cookie') return check(c, parseCookies(req.header('Cookie') ?? ''))
        const { maxBodyBytes = 1024 * 1024 } = mount.pipeline.options
        return readBody(req, target, maxBodyBytes).then((body) => check(c, ...body))
      },
    ]
  })
}

function accept(c: Context, target: Target, result: Result): unknown {
  if (result.issues) {
    const issues = result.issues.slice(0, MAX_ISSUES).map((issue) => ({
      path: keysOf(issue),
      message: issue.message.slice(0, MAX_ISSUE_TEXT),
    }))
    throw new ValidationError(target, issues)
  }
  c.req.addValidatedData(target, result.value as object)
  return ONWARD
}

function keysOf({ path = [] }: StandardSchemaV1.Issue): (string | number)[] {
  return path
    .map((step) => (typeof step === 'object' ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key).slice(0, MAX_ISSUE_TEXT)))
}

/**
 * One value may be a list of one, and only the schema knows. Each single value that it refuses is
 * offered as a list, and is put back if the schema refuses that too.
 */
async function retryWithLists(
  schema: StandardSchemaV1,
  sent: Fields,
  first: Result,
): Promise<Result> {
  const fields = Object.assign(Object.create(null), sent)
  const tries = new Map<string | number, number>()
  let result = first
  for (let round = 0; result.issues && round < MAX_RETRIES; round++) {
    let isChanged = false
    const paths = result.issues.map(keysOf).filter(({ length }) => length === 1)
    for (const name of new Set(paths.flat())) {
      const value = sent[name]
      const count = tries.get(name) ?? 0
      if (value === undefined || Array.isArray(value) || count > 1) continue
      tries.set(name, count + 1)
      fields[name] = count ? value : [value]
      isChanged = true
    }
    if (!isChanged) break
    try {
      result = await (schema['~standard'].validate(fields) as MaybePromise<Result>)
    } catch {
      // The schema's own code was written for text.
      return first
    }
  }
  return result.issues?.some(({ path }) => !path?.length)
    ? ((await tryEachAsList(schema, sent)) ?? result)
    : result
}

/** A union refuses the input as a whole, and does not say which value it wants as a list. */
async function tryEachAsList(schema: StandardSchemaV1, sent: Fields): Promise<Result | undefined> {
  const singles = Object.keys(sent).filter((name) => !Array.isArray(sent[name]))
  for (const name of singles.slice(0, MAX_RETRIES)) {
    try {
      const result = await schema['~standard'].validate(
        Object.assign(Object.create(null), sent, { [name]: [sent[name]] }),
      )
      if (!result.issues) return result
    } catch {
      // The schema's own code was written for text.
    }
  }
  return undefined
}
