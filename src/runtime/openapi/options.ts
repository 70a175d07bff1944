import { ACCESS } from '../declare/option-names.js'
import type { JsonObject, OpenApiOptions, Operation } from './types.js'

/** JavaScript can give an option any value, and a wrong one would make the document invalid. */
type Rule = [isRight: (value: never) => boolean, right: string]

const isText = (value: unknown): boolean => typeof value === 'string'
const isFunction = (value: unknown): boolean => typeof value === 'function'
const isObject = (value: unknown): boolean =>
  !!value && typeof value === 'object' && !Array.isArray(value)
const isListOf = (isItem: (item: never) => boolean) => (list: never[]) =>
  Array.isArray(list) && list.every(isItem)

const RULES: Record<keyof OpenApiOptions, Rule> = {
  title: [isText, 'a string'],
  version: [isText, 'a string'],
  description: [isText, 'a string'],
  servers: [
    isListOf((each?: JsonObject) => isText(each?.url ?? each)),
    'an array of URLs, or of objects with a url',
  ],
  securitySchemes: [
    (schemes: object) =>
      isObject(schemes) &&
      Object.entries(schemes).every(([name, each]) => /^[\w.-]+$/.test(name) && isText(each?.type)),
    `an object such as { token: { type: 'http', scheme: 'bearer' } }`,
  ],
  security: [isListOf(isObject), 'an array such as [{ token: [] }]'],
  access: [(value) => ACCESS.includes(value), `'public', 'optional' or 'private'`],
  basePath: [isText, 'a string'],
  filter: [isFunction, 'a function'],
  onWarning: [isFunction, 'a function'],
}

const LABEL_RULES: Record<string, Rule> = {
  operationId: [(value) => isText(value) && value !== '', 'a name'],
  summary: [isText, 'a string'],
  description: [isText, 'a string'],
  tags: [isListOf(isText), 'an array of strings'],
  deprecated: [(value) => typeof value === 'boolean', 'true or false'],
}

/** The options of a route that go into the document as they are. */
export function labelsOf({ options, entry }: Operation): JsonObject {
  const labels: JsonObject = {}
  for (const [name, [isRight, right]] of Object.entries(LABEL_RULES)) {
    const value = (options as JsonObject)[name]
    const isWrong = value !== undefined && !isRight(value as never)
    if (isWrong) entry.warn(`has a value for ${name} that is left out`, `Give ${right}.`)
    labels[name] = isWrong ? undefined : value
  }
  return labels
}

/** Throws a `TypeError` for what would be ignored, or would make the document invalid. */
export function checkOptions(options: OpenApiOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(
        `There is no OpenAPI option ${name}. Use ${Object.keys(RULES).join(', ')}.`,
      )
    }
    const [isRight, right] = RULES[name as keyof OpenApiOptions]
    if (value !== undefined && !isRight(value as never)) {
      throw new TypeError(`The OpenAPI option ${name} must be ${right}.`)
    }
  }
  for (const name of options.security?.flatMap(Object.keys) ?? []) {
    if (!Object.hasOwn(options.securitySchemes ?? {}, name)) {
      throw new TypeError(`The OpenAPI option security names ${name}, which securitySchemes lacks.`)
    }
  }
}
