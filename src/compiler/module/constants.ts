import type { Node } from 'oxc-parser'
import { RouteError } from '../../pattern/route-error.js'
import { nameOf, type ParsedModule, unwrap } from './parsed-module.js'

/** Reads values that the source fixes for certain, and notes the names that it went through. */
export class Constants {
  /** Identifiers that were followed to their value. */
  readonly followed = new Set<Node>()
  readonly #parsed: ParsedModule

  constructor(parsed: ParsedModule) {
    this.#parsed = parsed
  }

  /** Follows top-level constants to the expression behind a node. */
  resolve(start: Node): Node {
    const seen = new Set<Node>()
    let node = unwrap(start)
    while (node.type === 'Identifier' && !seen.has(node)) {
      const { value, isConstant } = this.#parsed.bindings.get(node.name) ?? {}
      if (!value || !isConstant) break
      seen.add(node)
      this.followed.add(node)
      node = unwrap(value)
    }
    return node
  }

  /** A string literal, a template without substitutions, or the same under `String.raw`. */
  string(start: Node): string | undefined {
    const node = this.resolve(start)
    if (node.type === 'Literal' && typeof node.value === 'string') return node.value
    if (node.type === 'TemplateLiteral' && !node.expressions.length) {
      return node.quasis[0]?.value.cooked ?? undefined
    }
    const isRaw =
      node.type === 'TaggedTemplateExpression' &&
      this.textOf(node.tag) === 'String.raw' &&
      !node.quasi.expressions.length
    return isRaw ? node.quasi.quasis[0]?.value.raw : undefined
  }

  /** A string or a regex literal. Throws where JavaScript would silently drop a backslash. */
  pattern(start: Node): string | RegExp | undefined {
    const node = this.resolve(start)
    if (node.type === 'Literal' && 'regex' in node) {
      try {
        return new RegExp(node.regex.pattern, node.regex.flags)
      } catch (error) {
        throw new RouteError(`The regex is broken: ${(error as Error).message}.`, 'Correct it.')
      }
    }
    const text = this.string(node)
    if (text === undefined || node.type === 'TaggedTemplateExpression') return text
    const written = this.textOf(node)
    const meant = node.type === 'TemplateLiteral' ? /[\\`$bfnrtvxu0\r\n]/ : /[\\'"bfnrtvxu0\r\n]/
    const dropped = written.match(/\\./gsu)?.find((pair) => !meant.test(pair.slice(1)))
    if (dropped) {
      throw new RouteError(
        `JavaScript drops the backslash of ${dropped} in ${written}.`,
        `Write \\${dropped}${dropped === '\\d' ? ', [0-9]' : ''} or String.raw\`${written.slice(1, -1)}\`.`,
      )
    }
    return text
  }

  /**
   * The properties of an object literal, with constant spreads written out. `unread` is the last
   * spread or computed key that could not be read, and `properties` holds only what follows it.
   */
  object(start: Node, above: Node[] = []): { properties: Map<string, Node>; unread?: Node } {
    const node = this.resolve(start)
    let properties = new Map<string, Node>()
    if (node.type !== 'ObjectExpression' || above.includes(node))
      return { properties, unread: start }
    let unread: Node | undefined
    for (const each of node.properties) {
      const more =
        each.type === 'SpreadElement'
          ? this.object(each.argument, [...above, node])
          : each.computed
            ? { properties: [], unread: each }
            : { properties: [[nameOf(each.key), each.value] as const] }
      if (more.unread) {
        unread = each
        properties = new Map()
      }
      for (const [key, value] of more.properties) properties.set(key, value)
    }
    return { properties, unread }
  }

  textOf({ start, end }: Node): string {
    return this.#parsed.text.slice(start, end)
  }

  /** The start of a node's source, for messages. */
  excerpt(node: Node): string {
    const text = this.textOf(node).replace(/\s+/g, ' ')
    return text.length > 60 ? `${text.slice(0, 57)}...` : text
  }
}
