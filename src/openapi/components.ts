import type { StandardSchemaV1 } from '@standard-schema/spec'
import { type Conversion, convert, type Side } from './convert.js'
import type { JsonObject, Warn } from './types.js'

const PREFIX = '#/components/schemas/'

/** Keywords whose values are data, in which `$ref` is no reference. */
const DATA = ['const', 'default', 'enum', 'example', 'examples']
/** Keywords whose keys are the user's names. */
const NAMED = ['properties', 'patternProperties', 'dependentSchemas']

/** Converts schemas, and keeps the named parts that they refer to for `components.schemas`. */
export class Components {
  readonly schemas = new Map<string, JsonObject>()
  /** The name of each part, by its own name and all that it refers to. */
  readonly #names = new Map<string, string>()
  readonly #converted = {
    input: new Map<unknown, Conversion>(),
    output: new Map<unknown, Conversion>(),
  }

  async describe(
    schema: StandardSchemaV1,
    side: Side,
    what: string,
    warn: Warn,
  ): Promise<JsonObject> {
    let conversion = this.#converted[side].get(schema)
    if (!conversion) {
      conversion = await convert(schema, side)
      conversion.schema = this.#hoist(conversion.schema)
      this.#converted[side].set(schema, conversion)
    }
    const { problems, hint } = conversion
    for (const problem of problems) {
      warn(
        `has ${what} that cannot be converted in full: ${problem.replace(/\.$/, '')}`,
        hint ??
          'The document allows more there than the schema does. To be exact, use what JSON Schema can express.',
      )
    }
    return conversion.schema
  }

  /** A reference to a schema that needs no conversion. */
  add(name: string, schema: JsonObject): JsonObject {
    return this.#hoist({ $ref: `#/$defs/${name}`, $defs: { [name]: schema } })
  }

  /** What a schema stands for, if it is a reference. */
  resolve(schema: JsonObject): JsonObject {
    return (
      (typeof schema.$ref === 'string' && this.schemas.get(schema.$ref.slice(PREFIX.length))) ||
      schema
    )
  }

  /** A converter's references count from its own result, but in the document from the top. */
  #hoist({ $schema, $id, $defs, ...root }: JsonObject): JsonObject {
    const parts = new Map<string, [name: string, schema: unknown]>([['#', ['Schema', root]]])
    for (const [name, schema] of Object.entries($defs ?? {})) {
      parts.set(`#/$defs/${name}`, [name, schema])
    }
    const partAt = (ref: string): [name: string, schema: unknown] | undefined =>
      parts.get(ref) ??
      parts.get(decodeURIComponent(ref).replaceAll('~1', '/').replaceAll('~0', '~'))

    const identityOf = (start: string): string => {
      const reached = new Set([start])
      for (const ref of reached) mapRefs(partAt(ref)?.[1], (next) => reached.add(next) && next)
      return JSON.stringify([...reached].map(partAt))
    }
    const move = (ref: string): string => {
      const part = partAt(ref)
      if (!part) return ref
      const identity = identityOf(ref)
      if (!this.#names.has(identity)) {
        const name = this.#freeName(part[0])
        this.#names.set(identity, name)
        // The name is taken first, since the part may lead back to itself.
        this.schemas.set(name, {})
        this.schemas.set(name, mapRefs(part[1], move) as JsonObject)
      }
      return PREFIX + this.#names.get(identity)
    }
    return mapRefs(root, move) as JsonObject
  }

  #freeName(wanted: string): string {
    // The libraries number the parts that have no name.
    const stem = /^(__schema)?\d*$/.test(wanted) ? 'Schema' : wanted.replace(/[^\w.-]/g, '_')
    let name = stem
    for (let i = 2; this.schemas.has(name); i++) name = `${stem}${i}`
    return name
  }
}

function mapRefs(node: unknown, map: (ref: string) => string, isNamed = false): unknown {
  if (Array.isArray(node)) return node.map((each) => mapRefs(each, map))
  if (!node || typeof node !== 'object') return node
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => {
      if (isNamed) return [key, mapRefs(value, map)]
      if (key === '$ref' && typeof value === 'string') return [key, map(value)]
      return [key, DATA.includes(key) ? value : mapRefs(value, map, NAMED.includes(key))]
    }),
  )
}
