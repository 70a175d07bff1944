import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { MaybePromise } from '../declare/types.js'
import type { Fields } from './fields.js'
import { keysOf } from './refusals.js'
import { has, objectsIn, type Shape, UNREAD } from './shape.js'

type Result = StandardSchemaV1.Result<unknown>

/** A schema that stops at its first issue needs a try for each list. */
const MAX_RETRIES = 16

/** What to do about a refusal, if the shape does not show where the schema asks for lists. */
export function secondOfferFor(
  schema: StandardSchemaV1,
  shape: Shape,
): ((sent: Fields, first: Result) => Promise<Result>) | undefined {
  const names = shape.includes(UNREAD[0] as Shape[0]) ? undefined : hiddenLists(shape)
  if (names?.length === 0) return undefined
  return (sent, first) => retryWithLists(schema, sent, first, names)
}

/** The fields that are lists behind a function, such as a `preprocess`, which may or may not make them. */
function hiddenLists(shape: Shape): string[] {
  const namesIn = (holder: Shape, isList: (field: Shape) => boolean): string[] =>
    objectsIn(holder).flatMap(({ fields }) =>
      [...fields].filter(([, part]) => isList(part())).map(([name]) => name),
    )
  return [
    ...namesIn(shape, (field) => has(behind(field), 'list')),
    ...namesIn(behind(shape), (field) => has([...field, ...behind(field)], 'list')),
  ]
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
  names?: string[],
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
      if (names && !names.includes(name as string)) continue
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
  return !names && result.issues?.some(({ path }) => !path?.length)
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
