import type { CallExpression, Node } from 'oxc-parser'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { type Declared, fingerprint } from '../../../runtime/declare/fingerprint.js'
import { compareText, type Report } from '../diagnostics.js'
import type { Row } from '../read/row.js'
import { Constants } from './constants.js'
import { isDeclaration, triewayExport } from './declarer.js'
import type { Modules } from './modules.js'
import type { ParsedModule } from './parsed-module.js'
import { readCall } from './read-call.js'
import { computed, type Reading } from './reading.js'
import { wrappedCall } from './rewrites.js'
import { reportForeignDeclarations, reportStrayUses } from './uncertain.js'
import { reportUnimported } from './unimported.js'

export interface RouteModule {
  /** In the order of the source. */
  rows: Row[]
  fingerprint: number
  /** The exports that hold declarations. */
  declaring: Set<string>
}

/** Reads a module's exported declarations without running it. */
export function readModule(parsed: ParsedModule, modules: Modules, report: Report): RouteModule {
  reportUnimported(parsed, report)
  const constants = new Constants(parsed)
  const reading: Reading = { parsed, constants, modules }
  const rows: Row[] = []
  const declared: { exportName: string; value: Declared; own: Row[] }[] = []
  const declaring = new Set<string>()
  const readCallees = new Set<Node>()
  let base = '.'

  const readDeclaration = (exportName: string, call: CallExpression): void => {
    const { name, id } = triewayExport(parsed, call.callee) as { name: string; id: Node }
    const place = parsed.placeOf(call)
    readCallees.add(id)
    report.attempt(place, () => {
      if (name === 'base') {
        const [folder = call, extra] = call.arguments
        if (extra) {
          throw new RouteError(
            'base() takes only a folder, so these options would cover nothing.',
            `Give them to each route, or guard the folder with a _middleware.ts.`,
          )
        }
        const text = constants.string(folder)
        if (text === undefined) throw computed(reading, 'folder', folder)
        base = text
        return
      }
      const read = readCall(reading, name, call)
      const declaration = read.needsModule ? { exportName } : undefined
      const own = read.rows.map((row) => ({ ...row, place, base, declaration }))
      rows.push(...own)
      declared.push({ exportName, value: read.declared, own })
    })
  }

  for (const [exportName, { node, imported }] of parsed.exports) {
    const items = imported ? [] : flatten(new Constants(parsed), node)
    if (!items.some((item) => isDeclaration(parsed, item))) continue
    declaring.add(exportName)
    for (const item of flatten(constants, node)) {
      if (isDeclaration(parsed, item)) readDeclaration(exportName, item as CallExpression)
      // A wrapped declaration is reported with the stray uses, which say how to unwrap it.
      else if (!wrappedCall(parsed, item)) {
        report.error(
          parsed.placeOf(item),
          `${constants.excerpt(item)} stands among routes, but cannot be read as one.`,
          'Write each row as a direct call of get(), post() or their kin, in this file.',
        )
      }
    }
  }
  reportStrayUses(reading, readCallees, report)
  reportForeignDeclarations(reading, declaring, report)

  // runtime/load/modules.ts lists a module's declarations by the name of their export.
  declared.sort((a, b) => compareText(a.exportName, b.exportName))
  for (const [index, { own }] of declared.entries()) {
    for (const row of own) row.index = index
  }
  return {
    rows,
    declaring,
    fingerprint: fingerprint(declared.map(({ exportName, value }) => [exportName, value])),
  }
}

/** The items of nested and spread arrays, or the value itself. */
function flatten(constants: Constants, start: Node, above: Node[] = []): Node[] {
  const node = constants.resolve(start.type === 'SpreadElement' ? start.argument : start)
  if (node.type !== 'ArrayExpression' || above.includes(node)) {
    return [start.type === 'SpreadElement' ? start : node]
  }
  return node.elements.flatMap((each) => (each ? flatten(constants, each, [...above, node]) : []))
}
