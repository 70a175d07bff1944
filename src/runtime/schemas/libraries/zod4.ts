import {
  ABSENT,
  ANY,
  all,
  BOOLEAN,
  either,
  FILE,
  list,
  literal,
  NUMBER,
  object,
  optional,
  type Reader,
  required,
  TEXT,
  UNREAD,
} from '../shape.js'

/** The members that are read, of zod and zod/mini alike. A definition has those of its `type`. */
export interface Zod4 {
  _zod: {
    values: Set<unknown>
    innerType: Zod4
    def: {
      type: string
      coerce?: boolean
      innerType: Zod4
      shape: Record<string, Zod4>
      catchall?: Zod4
      element: Zod4
      items: Zod4[]
      rest?: Zod4
      valueType: Zod4
      options: Zod4[]
      left: Zod4
      right: Zod4
      in: Zod4
      out: Zod4
    }
  }
}

export const readZod4: Reader<Zod4> = ({ _zod: internals }, read) => {
  const { def } = internals
  if (def.coerce) return ANY
  switch (def.type) {
    case 'string':
    case 'template_literal':
      return TEXT
    case 'number':
      return NUMBER
    case 'boolean':
      return BOOLEAN
    case 'file':
      return FILE
    case 'literal':
    case 'enum':
      return literal(internals.values)
    case 'array':
      return list(read, [], def.element)
    case 'tuple':
      return list(read, def.items, def.rest)
    case 'object':
      return object(read, def.shape, def.catchall)
    case 'record':
      return object(read, {}, def.valueType)
    case 'union':
      return either(def.options.map(read))
    case 'intersection':
      return all([read(def.left), read(def.right)])
    case 'optional':
    case 'default':
    case 'prefault':
    case 'catch':
      return optional(read(def.innerType))
    case 'nullable':
    case 'readonly':
    case 'success':
      return read(def.innerType)
    case 'nonoptional':
      return required(read(def.innerType))
    case 'lazy':
      return read(internals.innerType)
    case 'pipe': {
      const first = def.in._zod.def.type
      if (first === 'any' || first === 'unknown') return read(def.out)
      return first === 'transform' ? [{ type: 'any', behind: read(def.out) }] : read(def.in)
    }
    case 'any':
    case 'unknown':
    case 'custom':
    case 'transform':
      return ANY
    case 'undefined':
    case 'void':
      return ABSENT
    case 'null':
    case 'never':
    case 'date':
    case 'bigint':
      return []
    default:
      return UNREAD
  }
}
