import { sep } from 'node:path'
import type { Node } from 'oxc-parser'
import type { Modules } from '../module/modules.js'
import type { ParsedModule } from '../module/parsed-module.js'
import { usesOf } from '../module/syntax-tree.js'

export interface StaticImport {
  importer: ParsedModule
  statement: Node
  imported: ParsedModule
}

/** Each import that loads with the given modules. It does not look inside the files in `ends`. */
export function staticImportsFrom(
  files: Iterable<string>,
  modules: Modules,
  ends: ReadonlySet<string> = new Set(),
): StaticImport[] {
  const found: StaticImport[] = []
  const reached = new Set(files)
  for (const file of reached) {
    const importer = modules.peek(file)
    if (!importer) continue
    for (const [statement, from] of loadingStatements(importer)) {
      const imported = modules.follow(importer, from)
      if (!imported || imported.file.split(sep).includes('node_modules')) continue
      found.push({ importer, statement, imported })
      if (!ends.has(imported.file)) reached.add(imported.file)
    }
  }
  return found
}

/** TypeScript drops an import whose names are used only as types. */
function loadingStatements(parsed: ParsedModule): [Node, string][] {
  const { program, imports, file } = parsed
  // A component in JSX is no plain identifier, so there every import that is not a type counts.
  const isValue = (name: string): boolean =>
    imports.has(name) && (!/\.m?ts$/.test(file) || usesOf(parsed, name).length > 0)

  return program.body.flatMap((node): [Node, string][] => {
    if (!('source' in node) || !node.source) return []
    const kind = node.type === 'ImportDeclaration' ? node.importKind : node.exportKind
    if (kind === 'type') return []
    const loads =
      node.type === 'ImportDeclaration'
        ? node.specifiers.map(({ local }) => isValue(local.name))
        : node.type === 'ExportNamedDeclaration'
          ? node.specifiers.map(({ exportKind }) => exportKind !== 'type')
          : []
    return !loads.length || loads.includes(true) ? [[node, node.source.value]] : []
  })
}
