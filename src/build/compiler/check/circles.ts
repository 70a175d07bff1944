import type { Node } from 'oxc-parser'
import { shownPath } from '../diagnostics.js'
import { loadsOf } from '../module/import-graph.js'
import type { Modules } from '../module/modules.js'
import { isFunction, nameOf, type ParsedModule } from '../module/parsed-module.js'
import { freeReferences } from '../module/references.js'
import { Evaluation, type Value } from '../module/values.js'
import type { Project } from './project.js'

/** Refuses a choice that an import circle could decide, by leaving a name undefined. */
export function checkCircles(choices: Value[], project: Project, entries: string[]): void {
  const { folder, modules, report } = project
  const starts = [
    ...entries,
    ...folder.scanned.keys(),
    ...[...folder.middleware, ...folder.plugins].map(({ file }) => file),
    ...folder.list.routes.map(({ data }) => data.target.file),
  ]
  for (const { parsed, node, sources } of importsReadBy(choices, modules)) {
    // The name is undefined only if its module can start to load before this one, and lead here.
    const source = sources.find(
      (file) =>
        reachedFrom([file], modules, 'static').has(parsed.file) &&
        reachedFrom(starts, modules, 'any', parsed.file).has(file),
    )
    if (!source) continue
    report.error(
      parsed.placeOf(node),
      `${nameOf(node)} can be undefined here, because this module and ${shownPath(source)} are in an import circle. A guard or a schema would then be left out unseen.`,
      `Move what ${shownPath(source)} needs from this module to a third one, which imports neither. If it needs only types, write import type.`,
    )
  }
}

interface ImportRead extends Pick<Value, 'parsed' | 'node'> {
  /** The file that the import names, and the one that this re-exports it from. */
  sources: string[]
}

/** The imported names that are read to make these values, also by the functions that are called. */
function importsReadBy(values: Value[], modules: Modules): ImportRead[] {
  const found: ImportRead[] = []
  const pending = new Map<Node, ParsedModule>(values.map(({ node, parsed }) => [node, parsed]))
  for (const [root, parsed] of pending) {
    for (const { node, parents } of freeReferences(root, (name) => parsed.hasName(name))) {
      if (parents.some((each) => each !== root && isFunction(each))) continue
      const value = declaredValueOf({ node, parsed, reach: 'inline' })
      const isCalled = parents[0]?.type === 'CallExpression' && parents[0].callee === node
      if (value && (isCalled || !isFunction(value.node))) pending.set(value.node, value.parsed)

      const imported = parsed.imports.get(node.name)
      const source = imported && modules.follow(parsed, imported.from)
      // A function declaration exists before its module runs.
      if (source && value?.node.type !== 'FunctionDeclaration')
        found.push({ parsed, node, sources: [source.file, (value?.parsed ?? source).file] })
    }
  }
  return found
}

/** What a name is given where it is declared. An import leads there, and an alias is a value. */
function declaredValueOf(name: Value, seen = new Set<Node>()): Value | undefined {
  const { node, parsed } = name
  if (node.type !== 'Identifier') return name
  const own = parsed.bindings.get(node.name)?.value
  if (own) return { ...name, node: own }
  const exported = seen.has(node) ? undefined : new Evaluation().next(name)
  return exported && declaredValueOf(exported, seen.add(node))
}

/** The files that loading these can load, without going through `skipped`. */
function reachedFrom(
  starts: string[],
  modules: Modules,
  kind: 'static' | 'any',
  skipped?: string,
): Set<string> {
  const reached = new Set(starts)
  for (const file of reached) {
    const parsed = file === skipped ? undefined : modules.peek(file)
    if (!parsed) continue
    for (const [from, calls] of loadsOf(parsed)) {
      const next = kind === 'any' || !calls.length ? modules.follow(parsed, from) : undefined
      if (!next || next.file.endsWith('_compiled.js')) continue
      if (calls.length || !takesOnlyTypes(parsed, from, next)) reached.add(next.file)
    }
  }
  return reached
}

/** TypeScript drops an import of types alone, also where it is written without the word `type`. */
function takesOnlyTypes(importer: ParsedModule, from: string, module: ParsedModule): boolean {
  const isType = (each: Node): boolean =>
    each.type === 'ImportSpecifier' &&
    !module.exports.has(nameOf(each.imported)) &&
    !module.stars.length
  return importer.program.body.every((node) => {
    if (!('source' in node) || node.source?.value !== from) return true
    if (node.type !== 'ImportDeclaration') return node.exportKind === 'type'
    const { importKind, specifiers } = node
    return importKind === 'type' || (specifiers.length > 0 && specifiers.every(isType))
  })
}
