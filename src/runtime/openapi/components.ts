import type { StandardSchemaV1 } from '@standard-schema/spec'
import { type Component, nameComponents } from './component-names.js'
import { convert, warnOfNoConverter } from './convert.js'
import { mapRefs, mapSchemas } from './json-schema.js'
import type { JsonObject, Side, Warn } from './types.js'

/** What the libraries call the parts that have no id. */
const NUMBERED = /^(__schema|intersection|union)?\d+$/

/** Converts schemas, and keeps the named parts that they refer to for `components.schemas`. */
export class Components {
  /** By their identity. */
  readonly #components = new Map<unknown, Component>()
  readonly #converted = {
    input: new Map<unknown, JsonObject>(),
    output: new Map<unknown, JsonObject>(),
  }
  readonly #vendorsWithoutConverter = new Set<string>()

  /** A schema is converted, and warned of, once for requests and once for responses. */
  async describe(
    stated: StandardSchemaV1,
    side: Side,
    what: string,
    warn: Warn,
  ): Promise<JsonObject> {
    const known = this.#converted[side].get(stated)
    if (known) return known
    const warnOfIt: Warn = (problem, hint) => warn(`has ${what} ${problem}`, hint)
    const converted = await convert(stated, side, warnOfIt)
    const schema = this.#hoist(converted ?? {}, side)
    this.#converted[side].set(stated, schema)

    if (!converted && !this.#vendorsWithoutConverter.has(stated['~standard'].vendor)) {
      this.#vendorsWithoutConverter.add(stated['~standard'].vendor)
      warnOfNoConverter(stated['~standard'].vendor, warnOfIt)
    }
    if (this.holds(schema, (part) => this.#shutsOutItsOtherHalf(part))) {
      warnOfIt(
        `with an intersection in which a strict object refuses the other's fields`,
        'Make one object of the two.',
      )
    }
    return schema
  }

  /** A reference to one of Trieway's own schemas. */
  add(id: string, schema: JsonObject): JsonObject {
    return this.#hoist({ $ref: `#/$defs/${id}`, $defs: { [id]: schema } }, 'trieway')
  }

  /** What a schema stands for, if it is a reference. */
  resolve(schema: JsonObject, seen: unknown[] = []): JsonObject {
    const { $ref, ...own } = schema
    const target = !seen.includes($ref) && this.#components.get($ref)
    return target ? { ...this.resolve(target.schema, [...seen, $ref]), ...own } : schema
  }

  /** Whether a schema, or any schema within it, passes a test. */
  holds(schema: JsonObject, test: (part: JsonObject) => boolean): boolean {
    const reached = new Set([schema])
    let isFound = false
    for (const each of reached) {
      mapSchemas(each, (part) => {
        isFound ||= test(part)
        reached.add(this.#components.get(part.$ref)?.schema ?? schema)
        return part
      })
    }
    return isFound
  }

  /** The components by name, and the replacer for `JSON.stringify` that puts the names in. */
  finish(): [Record<string, JsonObject> | undefined, (key: string, value: unknown) => unknown] {
    const names = nameComponents([...this.#components.values()])
    const named = [...names].map(([{ schema }, name]) => [name, schema] as const)
    return [
      named.length ? Object.fromEntries(named.sort(([a], [b]) => (a < b ? -1 : 1))) : undefined,
      (key, value) => {
        const component = key === '$ref' && this.#components.get(value)
        return component ? `#/components/schemas/${names.get(component)}` : value
      },
    ]
  }

  #shutsOutItsOtherHalf({ allOf }: JsonObject): boolean {
    const halves = Array.isArray(allOf) ? allOf.map((half) => this.resolve(half)) : []
    const names = halves.flatMap(({ properties }) => Object.keys(properties ?? {}))
    return halves.some(
      ({ additionalProperties, properties }) =>
        additionalProperties === false && names.some((n) => !Object.hasOwn(properties ?? {}, n)),
    )
  }

  /** A converter's references count from its own result, but in the document from the top. */
  #hoist({ $schema, $id, $defs, ...root }: JsonObject, use: Side | 'trieway'): JsonObject {
    const parts = new Map<string, [id: string, schema: unknown]>([['#', ['', root]]])
    for (const [name, schema] of Object.entries($defs ?? {})) {
      const id = NUMBERED.test(name) ? '' : name.trimEnd().replace(/[^\w.-]/g, '_')
      parts.set(`#/$defs/${name}`, [id, schema])
    }
    const partAt = (ref: string): [id: string, schema: unknown] | undefined =>
      parts.get(ref) ??
      parts.get(decodeURIComponent(ref).replaceAll('~1', '/').replaceAll('~0', '~'))

    // References are counted anew, since a converter's numbers depend on the schema around them.
    const identityOf = (start: string): string => {
      const reached = [start]
      const count = (ref: string): string =>
        partAt(ref)
          ? `${reached.includes(ref) ? reached.indexOf(ref) : reached.push(ref) - 1}`
          : ref
      const found: unknown[] = []
      for (const ref of reached) found.push(mapRefs(partAt(ref), count))
      return JSON.stringify(found)
    }
    const move = (local: string): string => {
      const [id, schema] = partAt(local) ?? []
      if (id === undefined) return local
      const identity = identityOf(local)
      const component = this.#components.get(identity) ?? {
        id,
        identity,
        uses: new Set(),
        schema: {},
      }
      // The use is noted first, since the part may lead back to itself.
      if (!component.uses.has(use)) {
        component.uses.add(use)
        this.#components.set(identity, component)
        component.schema = mapRefs(schema, move) as JsonObject
      }
      return identity
    }
    return mapRefs(root, move) as JsonObject
  }
}
