// Tells a value that is left out on purpose from one that is meant to be there.
import type { MemberExpression, Node } from 'oxc-parser'
import { missingNameOf } from './lookups.js'
import { outcomesOf, resultsOf } from './outcomes.js'
import { unwrap } from './parsed-module.js'
import { keyOf } from './references.js'
import { Evaluation, type Value } from './values.js'
import { isLocal, variableOf } from './variables.js'

/** Stands for a way in which the source itself gives no value. */
const NOTHING = Symbol()
type Possible = Value | typeof NOTHING

/** Whether the source itself says that a value can be nothing, as `isOn && guard` does. */
export function mayBeLeftOut(evaluation: Evaluation, value: Value): boolean {
  return new Possibilities(evaluation).of(value).includes(NOTHING)
}

/** The parts of a value that would hide an `undefined`: conditions, fall-backs and `filter()`. */
export function choicesIn(given: Value): Value[] {
  const found: Value[] = []
  const pending = new Map([[given.node, given]])
  for (const each of pending.values()) {
    const value = new Evaluation().followAsFarAs(each)
    if (filteredBy(value.node) || outcomesOf(value.node).length) found.push(value)
    for (const node of itemsOf(value.node)) pending.set(node, { ...value, node })
  }
  return found
}

/** The `list` of `list.filter(...)`. */
export function filteredBy(node: Node): Node | undefined {
  const callee = node.type === 'CallExpression' ? node.callee : undefined
  return callee?.type === 'MemberExpression' && keyOf(callee) === 'filter'
    ? callee.object
    : undefined
}

/** The items of an array literal, and the lists that it spreads. */
export function itemsOf(node: Node): Node[] {
  const items = node.type === 'ArrayExpression' ? node.elements : []
  return items.flatMap((item) => (item?.type === 'SpreadElement' ? item.argument : (item ?? [])))
}

/** Lists what an expression can turn out to be, through conditions, variables, calls and lookups. */
class Possibilities {
  readonly #known = new Map<Node, Possible[]>()
  readonly #evaluation: Evaluation

  constructor(evaluation: Evaluation) {
    this.#evaluation = evaluation
  }

  of(given: Value): Possible[] {
    const node = unwrap(given.node)
    if (!this.#known.has(node)) {
      // A value that leads back to itself adds nothing the second time.
      this.#known.set(node, [])
      const value = isLocal(given) ? { ...given, node } : this.#evaluation.followAsFarAs(given)
      this.#known.set(node, [...new Set(this.#read(value))])
    }
    return this.#known.get(node) as Possible[]
  }

  #read(value: Value): Possible[] {
    const { node } = value
    const of = (inner: Node): Possible[] => this.of({ ...value, node: inner })
    switch (node.type) {
      case 'Literal':
        return node.value ? [] : [NOTHING]
      case 'UnaryExpression':
        return node.operator === 'void' ? [NOTHING] : []
      case 'Identifier':
        return node.name === 'undefined' ? [NOTHING] : this.#variable(value)
      case 'MemberExpression':
        return this.#lookup(value, node)
      case 'ChainExpression':
        return missingNameOf(value) ? [] : [NOTHING]
      case 'ConditionalExpression':
        return outcomesOf(node).flatMap(of)
      case 'LogicalExpression':
        if (node.operator === '&&') return [NOTHING, ...of(node.right)]
        return [...of(node.left).filter((each) => each !== NOTHING), ...of(node.right)]
      case 'AwaitExpression':
        return of(node.argument)
      case 'CallExpression': {
        const { values = [], mayEndEmpty = node.optional } =
          resultsOf(this.#evaluation, value) ?? {}
        const found = values.flatMap((each) => this.of(each))
        return mayEndEmpty ? [NOTHING, ...found] : found
      }
      default:
        return [value]
    }
  }

  #variable(identifier: Value): Possible[] {
    const { given = [], isSetOnCondition } = variableOf(identifier) ?? {}
    const found = given.flatMap(({ node, keys }) =>
      keys.reduce((owners, key) => this.#members(owners, key), this.of({ ...identifier, node })),
    )
    return isSetOnCondition ? [NOTHING, ...found] : found
  }

  #lookup(value: Value, { object, property, computed }: MemberExpression): Possible[] {
    // An argument names the guard that its caller wants, so that one has to be there.
    if (computed && isLocal({ ...value, node: property })) return []
    return this.#members(this.of({ ...value, node: object }), this.#evaluation.keyOf(value))
  }

  /** Without a key, any member may be meant. A key that no owner has is a wrong name. */
  #members(owners: Possible[], key: string | undefined): Possible[] {
    const byOwner = owners.flatMap((owner) => {
      if (owner === NOTHING) return []
      const { properties, unread } = this.#evaluation.properties(owner)
      const members = [...properties].filter(([name]) => name === (key ?? name))
      return unread && !members.length ? [] : [members.map(([, member]) => member)]
    })
    const found = byOwner.flat().flatMap((member) => this.of(member))
    const isInSomeOnly =
      byOwner.some(({ length }) => length) && byOwner.some(({ length }) => !length)
    return isInSomeOnly ? [NOTHING, ...found] : found
  }
}
