import { formatPlace, printable } from '../../compiler/diagnostics.js'
import { ALWAYS_NEEDED, packageOf } from '../owners.js'
import type { Graph } from './graph.js'
import type { LazyCall } from './lazy-calls.js'
import { showChain, showSome } from './names.js'
import { assetPathOf, type Part, type Weights } from './weights.js'

const ROWS = 5
/** A smaller gain is not worth a line in every build. */
const WORTH_DEFERRING = 50 * 1024

/** Rounded up, so that a total that is shown as within a budget is within it. */
export function showKiB(bytes: number): string {
  return `${Math.ceil(bytes / 1024)} KiB`
}

/** One line for each of the heaviest parts, and one for the rest. */
export function describeParts({ parts, total }: Weights, graph: Graph): string[] {
  const shown = parts.slice(0, ROWS).filter(({ bytes }) => bytes >= Math.max(1024, total / 100))
  const rest = total - shown.reduce((sum, { bytes }) => sum + bytes, 0)
  const width = Math.max(...shown.map(({ name }) => name.length))
  const row = (bytes: number, text: string): string =>
    printable(`  ${showKiB(bytes).padStart(showKiB(total).length)}  ${text}`)
  return [
    ...shown.map((part) => row(part.bytes, `${part.name.padEnd(width)}  ${wayTo(part, graph)}`)),
    ...(shown.length && rest >= 1024 ? [row(rest, 'the rest')] : []),
  ]
}

function wayTo({ id }: Part, graph: Graph): string {
  if (id === graph.entry) return 'the entry'
  const chain = graph.chainTo(id)
  if (!chain.length) return 'added by a Vite plugin'
  return showChain(chain.at(-1) === id ? chain : [...chain, assetPathOf(id)])
}

export function suggestDefer({ parts }: Weights, graph: Graph): string[] {
  const bytes = parts
    .filter(({ id, name }) => packageOf(id) && !ALWAYS_NEEDED.includes(name))
    .filter(({ id }) => graph.chainTo(id).length)
    .reduce((sum, part) => sum + part.bytes, 0)
  if (bytes < WORTH_DEFERRING) return []
  return [
    `  Packages make up ${showKiB(bytes)}. With trieway({ defer: true }), one that is used only inside functions loads on first use.`,
  ]
}

export function suggestPaths(calls: LazyCall[]): string[] {
  const places = calls
    .filter(({ prefix, hasPaths }) => !hasPaths && prefix !== undefined && /^\/?\*?$/.test(prefix))
    .map(({ place }) => formatPlace(place))
  if (!places.length) return []
  return [
    printable(
      `  A lazy() on / loads for every request that gets as far as its mount. At ${showSome(places)}, say which paths it has, as in lazy(loader, { paths: ['/api/*'] }).`,
    ),
  ]
}
