import type { Context } from 'hono'
import { getCookie } from 'hono/cookie'
import { andThen } from '../and-then.js'
import type { RouteOptions } from '../declare/types.js'
import { ONWARD } from '../pipeline/run.js'
import type { Step } from '../state/request.js'
import { readBody, readQuery } from './inputs.js'
import { refusedFor, type Target } from './refusals.js'
import type { textInputFor, Validate } from './text-inputs.js'

/** `refusal` says why there is no input, and is thrown if the schema needs one. */
type Check = (c: Context, sent: unknown, refusal?: Error) => unknown

const READERS = {
  header: (c: Context): unknown => c.req.header(),
  cookie: (c: Context): unknown => getCookie(c),
  query: (c: Context): unknown => readQuery(c.req),
}

/** A step for each of a route's inputs. It leaves the schema's output for `c.req.valid()`. */
export function schemaSteps(options: RouteOptions, text: typeof textInputFor): Step[] {
  const steps = (['header', 'cookie', 'query'] as const).flatMap((target): Step[] => {
    const schema = options[target]
    const check = schema && checkWith(text(target, schema), target)
    return check ? [(c) => check(c, READERS[target](c))] : []
  })
  return options.json || options.form ? [...steps, bodyStep(options, text)] : steps
}

function bodyStep({ json, form, maxBodyBytes }: RouteOptions, text: typeof textInputFor): Step {
  if (maxBodyBytes !== undefined && !(typeof maxBodyBytes === 'number' && maxBodyBytes >= 0)) {
    throw new TypeError("A route's maxBodyBytes must be a number of bytes.")
  }
  const checks = {
    json: json && checkWith((sent) => json['~standard'].validate(sent), 'json'),
    form: form && checkWith(text('form', form), 'form'),
  }
  const targets = (['json', 'form'] as const).filter((target) => checks[target])
  return async (c, { mount }) => {
    const limit = maxBodyBytes ?? mount.pipeline.options.maxBodyBytes ?? 1024 * 1024
    const [target, sent, refusal] = await readBody(c.req, targets, limit)
    return (checks[target] as Check)(c, sent, refusal)
  }
}

function checkWith(validate: Validate, target: Target): Check {
  return (c, sent, refusal) =>
    andThen(validate(sent), (result) => {
      if (result.issues) throw refusal ?? refusedFor(target, result.issues)
      c.req.addValidatedData(target, result.value as object)
      return ONWARD
    })
}
