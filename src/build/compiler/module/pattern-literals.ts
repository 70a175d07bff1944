import { RouteError } from '../../../routing/pattern/route-error.js'
import { PlacedError } from '../diagnostics.js'
import type { Value } from './values.js'

export function readRegex({ node }: Value): RegExp | undefined {
  if (node.type !== 'Literal' || !('regex' in node)) return undefined
  try {
    return new RegExp(node.regex.pattern, node.regex.flags)
  } catch (error) {
    throw new RouteError(`The regex is broken: ${(error as Error).message}.`, 'Correct it.')
  }
}

/** `'\d'` is the letter d, which turns a pattern into another one that is just as valid. */
export function refuseDroppedBackslash({ node, parsed }: Value): void {
  const written = parsed.text.slice(node.start, node.end)
  const isTemplate = node.type === 'TemplateLiteral'
  const text = isTemplate ? node.quasis.map(({ value }) => value.raw).join('') : written
  const meant = isTemplate ? /[\\`$bfnrtvxu0\r\n]/ : /[\\'"bfnrtvxu0\r\n]/
  const dropped = text.match(/\\./gsu)?.find((pair) => !meant.test(pair.slice(1)))
  if (!dropped) return
  const raw = written.slice(1, -1).replace(/\\([\\'"])/g, '$1')
  throw new PlacedError(
    parsed.placeOf(node),
    `JavaScript drops the backslash of ${dropped} in ${written}.`,
    `Write \\${dropped}${dropped === '\\d' ? ', [0-9]' : ''} or String.raw\`${raw}\`.`,
  )
}
