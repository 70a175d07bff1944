import type { StandardSchemaV1 } from '@standard-schema/spec'

/** What a constraint returns for text that it refuses. A schema may output anything else. */
export const REFUSED: unique symbol = Symbol()

export type Convert = (text: string) => unknown

const matching =
  (regex: RegExp): Convert =>
  (text) =>
    regex.test(text) ? text : REFUSED

export const BUILT_IN_TYPES: Record<string, Convert> = {
  Int: (text) => (/^-?\d+$/.test(text) && Number.isSafeInteger(+text) ? +text : REFUSED),
  Num: (text) => (/^-?\d+(\.\d+)?$/.test(text) && Number.isFinite(+text) ? +text : REFUSED),
  Slug: /* @__PURE__ */ matching(/^[a-z\d]+(-[a-z\d]+)*$/),
  Uuid: /* @__PURE__ */ matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i),
  Str: (text) => text,
}

export function fromSchema(name: string, schema: StandardSchemaV1): Convert {
  return (text) => {
    const result = schema['~standard'].validate(text)
    if ('then' in result) {
      result.then(undefined, () => {})
      throw new TypeError(`The type ${name} is asynchronous. Use a synchronous schema.`)
    }
    return result.issues ? REFUSED : result.value
  }
}
