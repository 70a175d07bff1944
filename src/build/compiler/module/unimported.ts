import { dirname } from 'node:path'
import type { Node } from 'oxc-parser'
import type { Report } from '../diagnostics.js'
import { filesBelow, projectFolderOf, skim } from '../read/project-files.js'
import { isDeclarerName } from './declarer.js'
import { isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import { freeReferences, keyOf, type Reference } from './references.js'
import { parentsIn, usesOf } from './syntax-tree.js'

/**
 * Reports each declaring function that a module calls as it loads, and does not import. The module
 * is then read as if it did, so that the one mistake gives one error.
 */
export function reportUnimported(parsed: ParsedModule, report: Report): void {
  const asTypes = typeImportsOf(parsed)
  const isUnbound = (name: string): boolean =>
    !parsed.hasName(name) && (asTypes.has(name) || isDeclarerName(name) || name === 'trieway')

  for (const reference of freeReferences(parsed.program, isUnbound)) {
    const local = reference.node.name
    const name = asTypes.get(local) ?? (local === 'trieway' ? '*' : local)
    if (!isUnbound(local) || !isCalledAtLoad(parsed, reference, name)) continue
    if (!asTypes.has(local) && isOwnGlobal(parsed, local)) continue
    const clause =
      name === '*' ? `* as ${local}` : `{ ${name === local ? '' : `${name} as `}${local} }`
    const statement = `import ${clause} from 'trieway'`
    report.error(
      parsed.placeOf(reference.node),
      `${local} is ${asTypes.has(local) ? 'imported only as a type' : 'not imported'}, so this module would throw as it loads.`,
      asTypes.has(local) ? `Import it without the word type: ${statement}` : `Add: ${statement}`,
    )
    parsed.imports.set(local, { from: 'trieway', name })
  }
}

/** The export of `trieway` behind each name that is imported from it as a type. */
function typeImportsOf({ program, imports }: ParsedModule): Map<string, string> {
  const found = new Map<string, string>()
  for (const node of program.body) {
    if (node.type !== 'ImportDeclaration' || node.source.value !== 'trieway') continue
    for (const each of node.specifiers.filter(({ local }) => !imports.has(local.name)))
      found.set(each.local.name, each.type === 'ImportSpecifier' ? nameOf(each.imported) : '*')
  }
  return found
}

function isCalledAtLoad(parsed: ParsedModule, { node, parents }: Reference, name: string): boolean {
  if (parents.some(isFunction)) return false
  const callee = name === '*' ? (parents[0] as Node) : node
  if (!isDeclarerName(name === '*' ? (keyOf(callee) ?? '') : name)) return false
  const holderOf = (inner: Node): Node | undefined => {
    const outer = parentsIn(parsed).get(inner)
    return outer && unwrap(outer) !== outer ? holderOf(outer) : outer
  }
  const isCalled = (use: Node): boolean => {
    const holder = holderOf(use)
    return holder?.type === 'CallExpression' && unwrap(holder.callee) === use
  }
  const holder = holderOf(callee)
  const aliases = holder?.type === 'VariableDeclarator' ? usesOf(parsed, nameOf(holder.id)) : []
  return [callee, ...aliases].some(isCalled)
}

/** Whether the project declares or sets a global of that name. It searches text, and only on a mistake. */
function isOwnGlobal({ file, text }: ParsedModule, name: string): boolean {
  const declaration = String.raw`(function|var|let|const)\s+${name}\b`
  const declared = new RegExp(String.raw`\bdeclare\s+${declaration}`)
  const global = new RegExp(
    String.raw`\bdeclare\s+global\s*\{((?!\n\})[^])*\b${declaration}|\b(globalThis|self)( as \w+\))?\.${name}\s*(\?\?)?=[^=]|\(globalThis,[^)]*\b${name}\b`,
  )
  return (
    declared.test(text) ||
    filesBelow(projectFolderOf(dirname(file)), (folder) => !/[\\/]\.[^\\/]*$/.test(folder))
      .filter((each) => /\.[cm]?[jt]sx?$/.test(each))
      .some(
        (each) => global.test(skim(each)) || (/\.d\.ts$/.test(each) && declared.test(skim(each))),
      )
  )
}
