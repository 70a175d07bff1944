import type { Node } from 'oxc-parser'
import type { Report } from '../diagnostics.js'
import { filteredBy, itemsOf } from '../module/left-out.js'
import { missingNameOf } from '../module/lookups.js'
import { outcomesOf } from '../module/outcomes.js'
import { Evaluation, type Value } from '../module/values.js'

/** A part of a choice, and whether the source is ready for it to be missing. */
type Part = [node: Node, isOptional: boolean]

/**
 * Refuses a choice of a name that its object plainly lacks. Where the source is ready for that, as
 * in `guards.admins ?? []`, it warns only of a name that is a slip away from one that is there.
 */
export function checkWrongNames(choices: Value[], report: Report): void {
  const pending = new Map(choices.map((value) => [value.node, { value, isOptional: false }]))
  for (const { value: given, isOptional } of pending.values()) {
    const value = new Evaluation().followAsFarAs(given)
    for (const [node, isReady] of partsOf(value)) {
      if (pending.has(node)) continue
      pending.set(node, { value: { ...value, node }, isOptional: isOptional || isReady })
    }
    const missing = missingNameOf(value)
    if (!missing || (isOptional && !missing.meant)) continue
    const { name, meant } = missing
    report.add(
      isOptional ? 'warning' : 'error',
      value.parsed.placeOf(value.node),
      `${value.parsed.textOf(value.node)} is not defined, so requests would pass without it.`,
      `${meant ? `Write ${meant}` : 'Correct the name'}, or define ${name} in that object.`,
    )
  }
}

function partsOf({ node, parsed }: Value): Part[] {
  if (node.type === 'CallExpression') {
    const list = filteredBy(node)
    return (list ? [list] : node.arguments).map((each) => [each, true])
  }
  const test = node.type === 'ConditionalExpression' ? node.test : 'left' in node && node.left
  // A name that the condition itself asks for is expected to be missing at times.
  const isAskedFor = (part: Node): boolean =>
    !!test && parsed.textOf(test).includes(parsed.textOf(part))
  return [
    ...outcomesOf(node).map((each): Part => [each, isAskedFor(each)]),
    // The Worker refuses a list with a missing item, unless a filter has taken that out.
    ...itemsOf(node).map((each): Part => [each, true]),
  ]
}
