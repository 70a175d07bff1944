import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context, HonoRequest } from 'hono'
import { parse as parseCookies } from 'hono/utils/cookie'
import type { RouteOptions } from '../declare/types.js'
import { andThen } from '../load/and-then.js'
import { ONWARD } from '../pipeline/run.js'
import type { Step } from '../state/request.js'
import type { Fields } from './fields.js'
import { readBody, readQuery } from './inputs.js'
import { refusedFor, type Target } from './refusals.js'
import type { textInputFor } from './text-inputs.js'

/** `refusal` says why there is no input, and is thrown if the schema needs one. */
type Check = (c: Context, sent: unknown, refusal?: Error) => unknown

const READERS = {
  header: (request: HonoRequest): Fields => request.header(),
  cookie: (request: HonoRequest): Fields => parseCookies(request.header('Cookie') ?? ''),
  query: readQuery,
}

/** A step for each of a route's inputs. It leaves the schema's output for `c.req.valid()`. */
export function schemaSteps(options: RouteOptions, text: typeof textInputFor): Step[] {
  const steps = (['header', 'cookie', 'query'] as const).flatMap((target): Step[] => {
    const check = checkFor(target, options[target], text)
    const read = READERS[target]
    return check ? [(c) => check(c, read(c.req))] : []
  })
  return options.json || options.form ? [...steps, bodyStep(options, text)] : steps
}

function bodyStep({ json, form, maxBodyBytes }: RouteOptions, text: typeof textInputFor): Step {
  if (maxBodyBytes !== undefined && !(typeof maxBodyBytes === 'number' && maxBodyBytes >= 0)) {
    throw new TypeError("A route's maxBodyBytes must be a number of bytes.")
  }
  const checks = { json: checkFor('json', json, text), form: checkFor('form', form, text) }
  const targets = (['json', 'form'] as const).filter((target) => checks[target])
  return (c, { mount }) => {
    const limit = maxBodyBytes ?? mount.pipeline.options.maxBodyBytes ?? 1024 * 1024
    return readBody(c.req, targets, limit).then(([target, sent, refusal]) =>
      (checks[target] as Check)(c, sent, refusal),
    )
  }
}

function checkFor(
  target: Target,
  schema: StandardSchemaV1 | undefined,
  text: typeof textInputFor,
): Check | undefined {
  if (!schema) return undefined
  const { toInput, offerAgain } = target === 'json' ? {} : text(target, schema)

  const accept = (c: Context, result: StandardSchemaV1.Result<unknown>): unknown => {
    if (result.issues) throw refusedFor(target, result.issues)
    c.req.addValidatedData(target, result.value as object)
    return ONWARD
  }
  return (c, sent, refusal) => {
    const input = toInput && sent ? toInput(sent as Fields) : sent
    return andThen(schema['~standard'].validate(input), (result) => {
      if (result.issues && refusal) throw refusal
      return result.issues && offerAgain
        ? offerAgain(input as Fields, result).then((last) => accept(c, last))
        : accept(c, result)
    })
  }
}
