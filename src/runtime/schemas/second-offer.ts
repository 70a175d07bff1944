import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { MaybePromise } from '../declare/types.js'
import type { Fields } from './fields.js'
import { keysOf } from './refusals.js'
import { fieldOf, has, objectsIn, type Shape, UNREAD } from './shape.js'

type Result = StandardSchemaV1.Result<unknown>

/** A schema that stops at its first issue needs a try for each list. */
const MAX_RETRIES = 16

/** Gives the last word on a refusal. It stands, except where the shape hides the schema's lists. */
export function secondOfferFor(
  schema: StandardSchemaV1,
  shape: Shape,
): (sent: Fields, first: Result) => Promise<Result> {
  if (shape.some((kind) => UNREAD.includes(kind))) {
    return async (sent, first) => {
      const result = await retryWithLists(schema, sent, first, () => true)
      const isRefusedWhole = result.issues?.some(({ path }) => !path?.length)
      return (isRefusedWhole && (await tryEachAsList(schema, sent))) || result
    }
  }
  return (sent, first) => retryWithLists(schema, sent, first, (name) => hidesList(shape, name))
}

/** Whether a field is a list behind a function, such as a `preprocess`, which may not make it one. */
function hidesList(shape: Shape, name: string): boolean {
  const open = fieldOf(objectsIn(shape), name)
  const hidden = fieldOf(objectsIn(behind(shape)), name)
  return has([...hidden, ...behind([...open, ...hidden])], 'list')
}

function behind(shape: Shape): Shape {
  return shape.flatMap((kind) =>
    kind.type === 'any' && kind.behind ? [...kind.behind, ...behind(kind.behind)] : [],
  )
}

/**
 * One value may be a list of one, and only the schema knows. Each single value that it refuses is
 * offered as a list, and is put back if the schema refuses that too.
 */
async function retryWithLists(
  schema: StandardSchemaV1,
  sent: Fields,
  first: Result,
  mayBeList: (name: string) => boolean,
): Promise<Result> {
  const fields = Object.assign(Object.create(null), sent)
  const tries = new Map<string | number, number>()
  let result = first
  for (let round = 0; result.issues && round < MAX_RETRIES; round++) {
    let isChanged = false
    const paths = Array.from(result.issues, keysOf).filter(({ length }) => length === 1)
    for (const name of new Set(paths.flat())) {
      const value = sent[name]
      const count = tries.get(name) ?? 0
      if (value === undefined || Array.isArray(value) || count > 1) continue
      if (!mayBeList(`${name}`)) continue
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
  return result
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
