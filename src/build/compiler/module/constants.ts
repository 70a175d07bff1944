import type { Node } from 'oxc-parser'
import type { Place } from '../diagnostics.js'
import { type Change, findChange } from './changes.js'
import { type ParsedModule, unwrap } from './parsed-module.js'
import { readRegex, refuseDroppedBackslash } from './pattern-literals.js'
import { Evaluation, type Value } from './values.js'
import { readWritten, type Written } from './written.js'

/** Where each node that was handed out stands, since that may be in another module. */
const origins = new WeakMap<Node, Value>()

/**
 * Reads values that the source fixes for certain, in this module or in those that it imports. Each
 * method takes a node of this module, or one that another method has given.
 */
export class Constants {
  /** Identifiers that `resolve` followed to their value. */
  readonly followed = new Set<Node>()
  /** Set if the last read failed because an object that it went through may be changed. */
  change: Change | undefined
  readonly #parsed: ParsedModule

  constructor(parsed: ParsedModule) {
    this.#parsed = parsed
  }

  /** Follows top-level constants to the expression behind a node, without leaving its module. */
  resolve(start: Node): Node {
    const origin = this.#valueOf(start)
    const seen = new Set<Node>()
    let node = unwrap(start)
    while (node.type === 'Identifier' && !seen.has(node)) {
      const { value, isConstant } = origin.parsed.bindings.get(node.name) ?? {}
      if (!value || !isConstant) break
      seen.add(node)
      this.followed.add(node)
      node = unwrap(value)
    }
    const isNamed = seen.size > 0 && origin.reach === 'inline'
    origins.set(node, { ...origin, node, reach: isNamed ? 'named' : origin.reach })
    return node
  }

  /** The expression behind a node, through imports and lookups. It may be changed at run time. */
  definition(start: Node): Value | undefined {
    return new Evaluation().follow(this.#valueOf(start))
  }

  /** A string that is written out, imported, joined, put in a template or looked up. */
  string(start: Node): string | undefined {
    return this.#read((evaluation) => asString(evaluation.primitive(this.#valueOf(start))))
  }

  /** A string or a regex literal. Throws where JavaScript would silently drop a backslash. */
  pattern(start: Node): string | RegExp | undefined {
    return this.#read((evaluation) => {
      const value = evaluation.follow(this.#valueOf(start))
      const pattern = value && (readRegex(value) ?? asString(evaluation.primitive(value)))
      if (pattern !== undefined) evaluation.literals.forEach(refuseDroppedBackslash)
      return pattern
    })
  }

  /** The items of an array literal, with constant spreads written out. */
  array(start: Node): Node[] | undefined {
    return this.#read((evaluation) => evaluation.elements(this.#valueOf(start))?.map(handOut))
  }

  /**
   * The properties of an object literal, with constant spreads written out. `unread` is the last
   * spread or computed key that could not be read, and `properties` holds only what follows it.
   */
  object(start: Node): { properties: Map<string, Node>; unread?: Node } {
    this.change = undefined
    const evaluation = new Evaluation()
    const { properties, unread } = evaluation.properties(this.#valueOf(start), (containers) =>
      this.#areUnchanged(containers),
    )
    this.#parsed.links?.consulted(evaluation.files, true)
    return {
      properties: new Map([...properties].map(([key, value]) => [key, handOut(value)])),
      unread: unread && (unread.node === start ? start : handOut(unread)),
    }
  }

  /** What an object is written to hold, whether or not something may change it. */
  written(start: Node): Written {
    return readWritten(this.#valueOf(start))
  }

  placeOf(node: Node): Place {
    return this.#valueOf(node).parsed.placeOf(node)
  }

  textOf(node: Node): string {
    return this.#valueOf(node).parsed.textOf(node)
  }

  /** The start of a node's source, for messages. */
  excerpt(node: Node): string {
    const text = this.textOf(node).replace(/\s+/g, ' ')
    return text.length > 60 ? `${text.slice(0, 57)}...` : text
  }

  #valueOf(node: Node): Value {
    return origins.get(node) ?? { node, parsed: this.#parsed, reach: 'inline' }
  }

  #read<T>(evaluate: (evaluation: Evaluation) => T | undefined): T | undefined {
    this.change = undefined
    const evaluation = new Evaluation()
    const result = evaluate(evaluation)
    if (result === undefined || !this.#areUnchanged(evaluation.containers)) return undefined
    this.#parsed.links?.consulted(evaluation.files, true)
    return result
  }

  #areUnchanged(containers: Value[]): boolean {
    for (const container of containers) {
      const change = findChange(container, this.#parsed.file)
      if (!change) continue
      this.change = change
      return false
    }
    return true
  }
}

function handOut(value: Value): Node {
  origins.set(value.node, value)
  return value.node
}

function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined
}
