import type { Node } from 'oxc-parser'
import { shownPath } from '../diagnostics.js'
import { loadsOf } from '../module/import-graph.js'
import { choicesIn } from '../module/left-out.js'
import type { Modules } from '../module/modules.js'
import { isFunction, type ParsedModule } from '../module/parsed-module.js'
import { freeReferences } from '../module/references.js'
import { Evaluation, type Value } from '../module/values.js'
import type { Project } from './project.js'

/**
 * The Worker cannot tell a guard that is left out on purpose from one that an import circle has
 * left undefined. So a value that it cannot check must not depend on such a circle.
 */
export function checkCircles({ folder, modules, report }: Project, entries: string[]): void {
  const loaded = new Set([
    ...entries,
    ...folder.scanned.keys(),
    ...[...folder.middleware, ...folder.plugins].map(({ file }) => file),
    ...folder.list.routes.map(({ data }) => data.target.file),
  ])
  const rows = [...folder.scanned.values()].flatMap(({ rows }) => rows)
  const values = [...rows, ...folder.plugins].flatMap(({ unchecked = [] }) => unchecked)
  for (const { file } of folder.middleware) {
    const parsed = modules.peek(file)
    const definition = parsed && modules.definitionOf(parsed, 'default')
    if (typeof definition === 'object') values.push(...choicesIn({ ...definition, reach: 'named' }))
  }

  for (const { parsed, node, name, source } of importsReadBy(values, modules)) {
    if (!reachedFrom([source.file], modules, 'static').has(parsed.file)) continue
    // The name is undefined only if its module can start to load before this one.
    if (!reachedFrom([...loaded], modules, 'any', parsed.file).has(source.file)) continue
    report.error(
      parsed.placeOf(node),
      `${name} can be undefined here, because this module and ${shownPath(source.file)} are in an import circle. A guard or a schema would then be left out unseen.`,
      `Move what ${shownPath(source.file)} needs from this module to a third one, which imports neither.`,
    )
  }
}

interface ImportRead extends Pick<Value, 'parsed' | 'node'> {
  name: string
  source: ParsedModule
}

/** The imported names that are read to make these values, also by the functions that are called. */
function importsReadBy(values: Value[], modules: Modules): ImportRead[] {
  const found: ImportRead[] = []
  const pending = new Map<Node, ParsedModule>(values.map(({ node, parsed }) => [node, parsed]))
  for (const [root, parsed] of pending) {
    const isTopLevel = (name: string): boolean =>
      parsed.imports.has(name) || parsed.bindings.has(name)
    for (const { node, parents } of freeReferences(root, isTopLevel)) {
      if (parents.some((each) => each !== root && isFunction(each))) continue
      const { name } = node
      const imported = parsed.imports.get(name)
      const own = parsed.bindings.get(name)?.value
      const value = own
        ? { node: own, parsed }
        : new Evaluation().follow({ node, parsed, reach: 'inline' })
      const isCalled = parents[0]?.type === 'CallExpression' && parents[0].callee === node
      if (value && (isCalled || !isFunction(value.node))) pending.set(value.node, value.parsed)
      const source = imported && modules.follow(parsed, imported.from)
      // A function declaration exists before its module runs.
      if (source && value?.node.type !== 'FunctionDeclaration')
        found.push({ parsed, node, name, source })
    }
  }
  return found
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
    for (const [from, calls] of parsed ? loadsOf(parsed) : []) {
      const next =
        kind === 'any' || !calls.length ? modules.follow(parsed as ParsedModule, from) : undefined
      if (next && !/_compiled\.js$/.test(next.file)) reached.add(next.file)
    }
  }
  return reached
}
