// Follows an object from its literal through every name, export and import that can hold it, to
// find out whether the literal still says what the object holds when a route is declared.
import type { Node, VariableDeclarator } from 'oxc-parser'
import type { Place } from '../diagnostics.js'
import { isFreeze } from './globals.js'
import { holdersOf, type Source } from './holders.js'
import { type Path, useOf } from './object-uses.js'
import { isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import { boundNames, keysTo } from './references.js'
import { remember } from './remember.js'
import { parentsIn, usesOf } from './syntax-tree.js'
import type { Value } from './values.js'

export interface Change {
  /** The name by which the object is known there. */
  name: string
  place: Place
}

interface Doubt extends Change {
  kind: 'write' | 'argument' | 'escape'
}

/** An object can hold itself, so a path could grow for ever. */
const MAX_PATH = 16

const traced = new WeakMap<Node, Doubt[]>()

/** A place where an object, an array or an enum may be changed. `near` is the module that reads it. */
export function findChange({ node, parsed, reach }: Value, near: string): Change | undefined {
  if (reach === 'inline') return undefined
  const doubts = remember(traced, node, () => new Trace(near).from(parsed, node))
  // Enums are made to be handed round, and bundlers write their members out in any case.
  const isEnum = !/^(Object|Array)Expression$/.test(node.type)
  const counts = ({ kind, place }: Doubt): boolean =>
    !isEnum && (reach === 'far' || (kind === 'argument' && place.file === parsed.file))
  return doubts.find(({ kind }) => kind === 'write') ?? doubts.find(counts)
}

class Trace {
  readonly #doubts: Doubt[] = []
  readonly #seen = new Map<Node, Set<string>>()
  readonly #near: string

  constructor(near: string) {
    this.#near = near
  }

  from(parsed: ParsedModule, literal: Node): Doubt[] {
    const parents = parentsIn(parsed)
    let parent = parents.get(literal) as Node
    while (unwrap(parent) === literal) parent = parents.get(parent) as Node
    if ('id' in literal && literal.id) this.#holders(parsed, { local: nameOf(literal.id) }, [])
    else if (!isFreeze(parsed, parent)) this.#expression(parsed, literal, [], 'This object')
    return this.#doubts
  }

  #expression(parsed: ParsedModule, node: Node, path: Path, name: string): void {
    const seen = remember(this.#seen, node, () => new Set())
    const state = JSON.stringify(path)
    if (seen.has(state)) return
    seen.add(state)
    const doubt = (kind: Doubt['kind'], at: Node): void => {
      this.#doubts.push({ kind, name, place: parsed.placeOf(at) })
    }
    for (const each of node.type === 'ObjectExpression' ? node.properties : []) {
      const isMethod = each.type === 'Property' && isFunction(each.value)
      if (isMethod && /\bthis\b/.test(parsed.textOf(each))) doubt('escape', each)
    }
    const use = path.length > MAX_PATH ? 'escape' : useOf(parsed, node, path)
    if (use === 'harmless') return
    if (typeof use === 'string') doubt(use, node)
    else if (use.node.type === 'ExportDefaultDeclaration')
      this.#holders(parsed, { exported: 'default' }, use.path)
    else if (use.node.type !== 'VariableDeclarator')
      this.#expression(parsed, use.node, use.path, name)
    else if (!this.#variable(parsed, use.node, use.path)) doubt('escape', node)
  }

  /** Returns false where the names that receive the object cannot be followed. */
  #variable(parsed: ParsedModule, declarator: VariableDeclarator, path: Path): boolean {
    const parents = parentsIn(parsed)
    const declaration = parents.get(declarator) as Node
    const block = parents.get(declaration) as Node
    return boundNames(declarator.id).every(({ name }) => {
      const keys = keysTo(name, declarator.id)
      if (!keys) return !path.length
      if (keys.length > path.length || keys.some((key, i) => (path[i] ?? key) !== key)) return true
      const rest = path.slice(keys.length)
      if (/^(Program|ExportNamedDeclaration)$/.test(block.type)) {
        const isTop = block.type === 'Program' || parents.get(block)?.type === 'Program'
        if (isTop) this.#holders(parsed, { local: name }, rest)
        return isTop
      }
      if (
        block.type !== 'BlockStatement' ||
        ('kind' in declaration && declaration.kind === 'var')
      ) {
        return false
      }
      for (const node of usesOf(parsed, name, block)) this.#expression(parsed, node, rest, name)
      return true
    })
  }

  #holders(module: ParsedModule, source: Source, path: Path): void {
    for (const { parsed, node, name, prefix } of holdersOf(module, source, path[0], this.#near)) {
      this.#expression(parsed, node, [...prefix, ...path], name)
    }
  }
}
