import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Fields } from './fields.js'
import { keysOf } from './refusals.js'
import { fieldOf, has, objectsIn, type Shape, UNREAD } from './shape.js'

type Result = StandardSchemaV1.Result<unknown>

/** A schema that stops at its first issue needs a try for each list. */
const MAX_RETRIES = 16

/** Gives the last word on a refusal. It stands, except where the shape hides the schema's lists. */
export async function offerAgain(
  schema: StandardSchemaV1,
  shape: Shape,
  sent: Fields,
  first: Result,
): Promise<Result> {
  const isUnread = shape.some((kind) => UNREAD.includes(kind))
  const mayBeList = (name: string): boolean => isUnread || hidesList(shape, name)
  const result = (await retryWithLists(schema, sent, first, mayBeList)) ?? first
  const isRefusedWhole = isUnread && result.issues?.some(({ path }) => !path?.length)
  return (isRefusedWhole && (await tryEachAsList(schema, sent))) || result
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
): Promise<Result | undefined> {
  const changes: Fields = Object.create(null)
  const isOpen = (name: string): boolean =>
    isSingle(sent[name]) && changes[name] !== sent[name] && mayBeList(name)
  let result: Result | undefined = first
  for (let round = 0; result?.issues && round < MAX_RETRIES; round++) {
    const paths = Array.from(result.issues, keysOf).filter(({ length }) => length === 1)
    const names = [...new Set(paths.flat().map(String))].filter(isOpen)
    if (!names.length) break
    for (const name of names) changes[name] = name in changes ? sent[name] : [sent[name]]
    result = await offer(schema, sent, changes)
  }
  return result
}

/** A union refuses the input as a whole, and does not say which value it wants as a list. */
async function tryEachAsList(schema: StandardSchemaV1, sent: Fields): Promise<Result | undefined> {
  const singles = Object.keys(sent).filter((name) => isSingle(sent[name]))
  for (const name of singles.slice(0, MAX_RETRIES)) {
    const result = await offer(schema, sent, { [name]: [sent[name]] })
    if (result && !result.issues) return result
  }
  return undefined
}

function isSingle(value: unknown): boolean {
  return value !== undefined && !Array.isArray(value)
}

async function offer(schema: StandardSchemaV1, ...fields: Fields[]): Promise<Result | undefined> {
  try {
    return await schema['~standard'].validate(Object.assign(Object.create(null), ...fields))
  } catch {
    // The schema's own code was written for text.
    return undefined
  }
}
