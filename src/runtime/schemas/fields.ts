export type Fields = Record<string, unknown>

const NOTHING: object = /* @__PURE__ */ Object.create(null)

/** Fields inherit nothing, so no name is special. Unlike `Object.create(null)`, they stay fast. */
export function newFields(): Fields {
  return Object.create(NOTHING)
}

/** As in Hono's validator, a name that repeats or ends in `[]` gives an array. */
export function addField(fields: Fields, name: string, value: unknown): void {
  const earlier = fields[name]
  if (earlier === undefined) fields[name] = name.endsWith('[]') ? [value] : value
  else if (Array.isArray(earlier)) earlier.push(value)
  else fields[name] = [earlier, value]
}
