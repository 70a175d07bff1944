import {
  ABSENT,
  ANY,
  all,
  BOOLEAN,
  either,
  list,
  literal,
  NUMBER,
  object,
  optional,
  type Reader,
  TEXT,
  UNREAD,
} from '../shape.js'

/** The members that are read. A definition has those of its `typeName`. */
export interface Zod3 {
  _def: {
    typeName: string
    coerce?: boolean
    value: unknown
    values: Record<string, unknown>
    innerType: Zod3
    type: Zod3
    shape: () => Record<string, Zod3>
    unknownKeys: string
    catchall: Zod3
    items: Zod3[]
    rest?: Zod3
    valueType: Zod3
    options: Zod3[]
    left: Zod3
    right: Zod3
    getter: () => Zod3
    effect: { type: string }
    schema: Zod3
    in: Zod3
    out: Zod3
  }
}

const UNKNOWN = { _def: { typeName: 'ZodUnknown' } } as Zod3

export const readZod3: Reader<Zod3> = ({ _def: def }, read) => {
  if (def.coerce) return ANY
  switch (def.typeName) {
    case 'ZodString':
      return TEXT
    case 'ZodNumber':
      return NUMBER
    case 'ZodBoolean':
      return BOOLEAN
    case 'ZodLiteral':
      return literal([def.value])
    case 'ZodEnum':
    case 'ZodNativeEnum':
      return literal(Object.values(def.values))
    case 'ZodArray':
      return list(read, [], def.type)
    case 'ZodTuple':
      return list(read, def.items, def.rest)
    case 'ZodObject': {
      const isLoose = def.unknownKeys === 'passthrough' && def.catchall._def.typeName === 'ZodNever'
      return object(read, def.shape(), isLoose ? UNKNOWN : def.catchall)
    }
    case 'ZodRecord':
      return object(read, {}, def.valueType)
    case 'ZodUnion':
    case 'ZodDiscriminatedUnion':
      return either(def.options.map(read))
    case 'ZodIntersection':
      return all([read(def.left), read(def.right)])
    case 'ZodOptional':
    case 'ZodDefault':
    case 'ZodCatch':
      return optional(read(def.innerType))
    case 'ZodNullable':
    case 'ZodReadonly':
      return read(def.innerType)
    case 'ZodBranded':
      return read(def.type)
    case 'ZodLazy':
      return read(def.getter())
    case 'ZodEffects':
      return def.effect.type === 'preprocess'
        ? [{ type: 'any', behind: read(def.schema) }]
        : read(def.schema)
    case 'ZodPipeline':
      return read(/^Zod(Any|Unknown)$/.test(def.in._def.typeName) ? def.out : def.in)
    case 'ZodAny':
    case 'ZodUnknown':
      return ANY
    case 'ZodUndefined':
    case 'ZodVoid':
      return ABSENT
    case 'ZodNull':
    case 'ZodNever':
    case 'ZodDate':
    case 'ZodBigInt':
      return []
    default:
      return UNREAD
  }
}
