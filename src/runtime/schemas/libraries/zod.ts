import * as shapes from '../shape.js'

/** The members that are read. A definition has those of its type. */
interface Definition<Schema> {
  coerce?: boolean
  innerType: Schema
  items: Schema[]
  rest?: Schema
  valueType: Schema
  options: Schema[]
  left: Schema
  right: Schema
  in: Schema
  out: Schema
}

/** A schema of zod 4 or zod/mini. */
export interface Zod4 {
  _zod: {
    values: Set<unknown>
    innerType: Zod4
    def: Definition<Zod4> & {
      type: string
      shape: Record<string, Zod4>
      catchall?: Zod4
      element: Zod4
    }
  }
}

export interface Zod3 {
  _def: Definition<Zod3> & {
    typeName: string
    value: unknown
    values: Record<string, unknown>
    type: Zod3
    shape: () => Record<string, Zod3>
    unknownKeys: string
    catchall: Zod3
    getter: () => Zod3
    effect: { type: string }
    schema: Zod3
  }
}

export const readZod4: shapes.Reader<Zod4> = ({ _zod: internals }, read) => {
  const { def } = internals
  switch (def.type) {
    case 'literal':
    case 'enum':
      return shapes.literal(internals.values)
    case 'array':
      return shapes.list(read, [], def.element)
    case 'object':
      return shapes.object(read, def.shape, def.catchall)
    case 'lazy':
      return read(internals.innerType)
    case 'pipe': {
      const first = def.in._zod.def.type
      if (first === 'transform') return shapes.behindFunction(read(def.out))
      return read(first === 'any' || first === 'unknown' ? def.out : def.in)
    }
    default:
      return readCommon(def.type, def, read)
  }
}

const UNKNOWN = { _def: { typeName: 'ZodUnknown' } } as Zod3

export const readZod3: shapes.Reader<Zod3> = ({ _def: def }, read) => {
  switch (def.typeName) {
    case 'ZodLiteral':
      return shapes.literal([def.value])
    case 'ZodEnum':
    case 'ZodNativeEnum':
      return shapes.literal(Object.values(def.values))
    case 'ZodArray':
      return shapes.list(read, [], def.type)
    case 'ZodObject': {
      const isLoose = def.unknownKeys === 'passthrough' && def.catchall._def.typeName === 'ZodNever'
      return shapes.object(read, def.shape(), isLoose ? UNKNOWN : def.catchall)
    }
    case 'ZodBranded':
      return read(def.type)
    case 'ZodLazy':
      return read(def.getter())
    case 'ZodEffects':
      return def.effect.type === 'preprocess'
        ? shapes.behindFunction(read(def.schema))
        : read(def.schema)
    case 'ZodPipeline':
      return read(/^Zod(Any|Unknown)$/.test(def.in._def.typeName) ? def.out : def.in)
    default:
      return readCommon(def.typeName.replace(/^Zod(Discriminated)?/, '').toLowerCase(), def, read)
  }
}

/** The schemas that both versions define alike, by their names in zod 4. */
function readCommon<Schema>(
  type: string,
  def: Definition<Schema>,
  read: shapes.Read<Schema>,
): shapes.Shape {
  switch (type) {
    case 'tuple':
      return shapes.list(read, def.items, def.rest)
    case 'record':
      return shapes.object(read, {}, def.valueType)
    case 'union':
      return shapes.either(def.options.map(read))
    case 'intersection':
      return shapes.all([read(def.left), read(def.right)])
    case 'optional':
    case 'default':
    case 'prefault':
    case 'catch':
      return shapes.optional(read(def.innerType))
    case 'nullable':
    case 'readonly':
    case 'success':
      return read(def.innerType)
    case 'nonoptional':
      return shapes.required(read(def.innerType))
    default:
      return def.coerce ? shapes.ANY : shapes.leaf(type)
  }
}
