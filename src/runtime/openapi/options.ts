import type { OpenApiOptions } from './types.js'

const isText = (value: unknown): boolean => typeof value === 'string'
const isFunction = (value: unknown): boolean => typeof value === 'function'
const isObject = (value: unknown): boolean =>
  !!value && typeof value === 'object' && !Array.isArray(value)

const RULES: Record<keyof OpenApiOptions, [isRight: (value: never) => boolean, right: string]> = {
  title: [isText, 'a string'],
  version: [isText, 'a string'],
  description: [isText, 'a string'],
  servers: [
    (list: unknown) => Array.isArray(list) && list.every((each) => isText(each?.url ?? each)),
    'an array of URLs, or of objects with a url',
  ],
  securitySchemes: [
    (schemes: object) =>
      isObject(schemes) &&
      Object.entries(schemes).every(([name, each]) => /^[\w.-]+$/.test(name) && isText(each?.type)),
    `an object such as { token: { type: 'http', scheme: 'bearer' } }`,
  ],
  security: [
    (list: unknown) => Array.isArray(list) && list.every(isObject),
    'an array such as [{ token: [] }]',
  ],
  access: [
    (value: string) => ['public', 'optional', 'private'].includes(value),
    `'public', 'optional' or 'private'`,
  ],
  basePath: [isText, 'a string'],
  filter: [isFunction, 'a function'],
  onWarning: [isFunction, 'a function'],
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
