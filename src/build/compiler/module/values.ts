import type { Node } from 'oxc-parser'
import { globalName, isFreeze } from './globals.js'
import { memberOf, namesIn } from './members.js'
import { type Imported, type ParsedModule, unwrap } from './parsed-module.js'
import { keyOf } from './references.js'

/** An expression, and where it stands. A `Program` stands for its module's namespace. */
export interface Value {
  node: Node
  parsed: ParsedModule
  /** How it was reached: where it is written, by a name of the reading module, or from further off. */
  reach: 'inline' | 'named' | 'far'
  /** The enum or TypeScript namespace around it, whose names come before the module's. */
  within?: Value
}

export interface Properties {
  properties: Map<string, Value>
  /** The last spread or computed key that could not be read. `properties` holds what follows it. */
  unread?: Value
}

/** These end cycles, and constants that double each other's length. */
const MAX_DEPTH = 200
const MAX_STEPS = 200_000

/** One evaluation of a constant expression. It notes all that the result rests on. */
export class Evaluation {
  readonly files = new Set<string>()
  /** The objects, arrays and enums that were looked into. The result holds only if none changes. */
  readonly containers: Value[] = []
  /** The string literals and templates that went into the result. */
  readonly literals: Value[] = []
  #depth = 0
  #steps = 0

  /** Follows names, imports and lookups to the expression behind a value. */
  follow(start: Value | undefined): Value | undefined {
    return this.#step(start, (value) =>
      isReference(value) ? this.follow(this.next(value)) : value,
    )
  }

  /** Like `follow`, but where that fails it gives the last name or lookup that stands for the value. */
  followAsFarAs(start: Value): Value {
    const last = this.#step(start, (value) => {
      const next = this.next(value)
      return next ? this.followAsFarAs(next) : value
    })
    return last ?? start
  }

  /** One step of `follow`: what a name, a lookup or `Object.freeze()` stands for. */
  next(value: Value): Value | undefined {
    const { node, parsed } = value
    const inner = (child: Node): Value => ({ ...value, node: child })
    switch (node.type) {
      case 'Identifier':
        return this.#named(value, node.name)
      case 'ChainExpression': {
        const chained = inner(node.expression)
        return isReference(chained) ? this.next(chained) : chained
      }
      case 'TSQualifiedName':
        return this.#member(inner(node.left), node.right.name)
      case 'MemberExpression':
        return this.#member(inner(node.object), this.keyOf(value))
      case 'CallExpression':
        return isFreeze(parsed, node) && node.arguments[0] ? inner(node.arguments[0]) : undefined
      default:
        return undefined
    }
  }

  /** The key of a property or of a lookup, where it is written out or constant. */
  keyOf(value: Value): string | undefined {
    const { node } = value
    if (node.type !== 'Property' && node.type !== 'MemberExpression') return undefined
    const key = node.type === 'Property' ? node.key : node.property
    return keyOf(node) ?? this.primitive({ ...value, node: key })?.toString()
  }

  primitive(start: Value | undefined): string | number | undefined {
    return this.#step(this.follow(start), (value, { node } = value) => {
      const of = (child: Node): string | number | undefined =>
        this.primitive({ ...value, node: child })
      if (node.type === 'Literal' || node.type === 'TemplateLiteral') this.literals.push(value)
      if (node.type === 'Literal') {
        return typeof node.value === 'string' || typeof node.value === 'number'
          ? node.value
          : undefined
      }
      if (node.type === 'BinaryExpression' && node.operator === '+') {
        const [a, b] = [of(node.left), of(node.right)]
        return typeof a === 'number' && typeof b === 'number' ? a + b : joined([a, b])
      }
      const isRaw =
        node.type === 'TaggedTemplateExpression' &&
        globalName(value.parsed, node.tag) === 'String.raw'
      const template = isRaw ? node.quasi : node
      if (template.type === 'TemplateLiteral') {
        const holes = template.expressions.map(of)
        const texts = template.quasis.map((each) => (isRaw ? each.value.raw : each.value.cooked))
        return joined(texts.flatMap((text, i) => [text ?? undefined, ...holes.slice(i, i + 1)]))
      }
      if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression')
        return undefined
      const method = keyOf(node.callee)
      if (method === 'concat') return joined([node.callee.object, ...node.arguments].map(of))
      const items = method === 'join' && this.elements({ ...value, node: node.callee.object })
      const separator = items ? (node.arguments[0] ? of(node.arguments[0]) : ',') : undefined
      if (!items || separator === undefined) return undefined
      return joined(
        items.map((item) => this.primitive(item)),
        String(separator),
      )
    })
  }

  /** The items of an array literal, with its spreads written out. */
  elements(start: Value): Value[] | undefined {
    return this.#step(this.follow(start), (value, { node } = value) => {
      if (node.type !== 'ArrayExpression') return undefined
      this.containers.push(value)
      const items = node.elements.flatMap((each) =>
        each?.type === 'SpreadElement'
          ? this.elements({ ...value, node: each.argument })
          : ((each && { ...value, node: each }) ?? undefined),
      )
      return items.every((item) => item !== undefined) ? items : undefined
    })
  }

  /** The properties of an object literal. `trusts` may refuse what an object or a spread rests on. */
  properties(start: Value, trusts: (containers: Value[]) => boolean = () => true): Properties {
    const known = this.containers.length
    const read = this.#step(this.follow(start), (value, { node } = value) => {
      if (node.type !== 'ObjectExpression') return undefined
      this.containers.push(value)
      if (!trusts(this.containers.slice(known))) return undefined
      const found: Properties = { properties: new Map() }
      for (const each of node.properties) {
        const more = this.#property({ ...value, node: each }, trusts)
        if (more.unread) {
          found.unread = { ...value, node: each }
          found.properties.clear()
        }
        for (const [key, inner] of more.properties) found.properties.set(key, inner)
      }
      return found
    })
    return read ?? { properties: new Map(), unread: start }
  }

  #property(value: Value, trusts: (containers: Value[]) => boolean): Properties {
    const { node } = value
    if (node.type === 'SpreadElement')
      return this.properties({ ...value, node: node.argument }, trusts)
    const known = this.containers.length
    const key = this.keyOf(value)
    // A prototype brings properties that the literal does not show.
    const isRead = key !== undefined && key !== '__proto__' && trusts(this.containers.slice(known))
    return isRead && node.type === 'Property'
      ? { properties: new Map([[key, { ...value, node: node.value }]]) }
      : { properties: new Map(), unread: value }
  }

  #step<T>(value: Value | undefined, work: (value: Value) => T | undefined): T | undefined {
    if (!value || this.#depth > MAX_DEPTH || ++this.#steps > MAX_STEPS) return undefined
    this.#depth++
    const result = work({ ...value, node: unwrap(value.node) })
    this.#depth--
    return result
  }

  #named({ parsed, reach, within }: Value, name: string): Value | undefined {
    if (within && namesIn(within.node).includes(name)) return this.#member(within, name)
    const imported = parsed.imports.get(name)
    if (imported) return this.#imported(parsed, imported, new Set())
    const { value: node, isConstant, keys } = parsed.bindings.get(name) ?? {}
    if (!node || !(isConstant || keys)) return undefined
    let value: Value | undefined = { node, parsed, reach: reach === 'far' ? reach : 'named' }
    for (const key of keys ?? []) value = this.#member(value, key)
    return value
  }

  #imported(
    importer: ParsedModule,
    { from, name }: Imported,
    seen: Set<string>,
  ): Value | undefined {
    const parsed = importer.links?.followSurely(importer, from)
    if (!parsed) return undefined
    this.files.add(parsed.file)
    return name === '*'
      ? { node: parsed.program, parsed, reach: 'far' }
      : this.#exported(parsed, name, seen)
  }

  #exported(parsed: ParsedModule, name: string, seen: Set<string>): Value | undefined {
    const key = `${parsed.file}#${name}`
    if (seen.has(key)) return undefined
    seen.add(key)
    const { node, imported } = parsed.exports.get(name) ?? {}
    if (imported) return this.#imported(parsed, imported, seen)
    if (node) return { node, parsed, reach: 'far' }
    for (const { from } of name === 'default' ? [] : parsed.stars) {
      const found = this.#imported(parsed, { from, name }, seen)
      if (found) return found
    }
    return undefined
  }

  #member(start: Value | undefined, key: string | undefined): Value | undefined {
    const far = (value: Value): Value =>
      value.reach === 'named' ? { ...value, reach: 'far' } : value
    return this.#step(this.follow(start && far(start)), (found, owner = far(found)) => {
      const { node, parsed } = owner
      if (key === undefined) return undefined
      if (node.type === 'Program') return this.#exported(parsed, key, new Set())
      const written = memberOf(node, key)
      if (written) {
        this.containers.push(owner)
        return {
          ...owner,
          node: written,
          within: node.type === 'ObjectExpression' ? owner.within : owner,
        }
      }
      if (node.type === 'ObjectExpression') return this.properties(owner).properties.get(key)
      return this.elements(owner)?.find((_, i) => `${i}` === key)
    })
  }
}

/** Whether a value only stands for another. */
function isReference({ node, parsed }: Value): boolean {
  if (node.type === 'CallExpression') return isFreeze(parsed, node) && node.arguments.length > 0
  return /^(Identifier|TSQualifiedName|(Chain|Member)Expression)$/.test(node.type)
}

function joined(pieces: (string | number | undefined)[], separator = ''): string | undefined {
  return pieces.includes(undefined) ? undefined : pieces.join(separator)
}
