// Whatever could declare or change a route out of the build's sight is an error, so that no route
// is skipped and none is taken as public.
import type { Node } from 'oxc-parser'
import type { Report } from '../diagnostics.js'
import { Constants } from './constants.js'
import { givesDeclarers, isDeclaration, isDeclarerName, triewayExport } from './declarer.js'
import type { Modules } from './modules.js'
import { type Imported, isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import type { Reading } from './reading.js'
import { freeReferences, type Reference } from './references.js'
import { wrappedDeclaration } from './rewrites.js'

const READS_ONLY =
  /^(at|concat|entries|every|filter|find\w*|flat\w*|forEach|includes|indexOf|join|map|slice|some|to[A-Z]\w*)$/

/** Reports declarations that no export holds, and changes to the lists that hold them. */
export function reportStrayUses(
  { parsed, constants }: Reading,
  read: Set<Node>,
  report: Report,
): void {
  const changeable = new Set(
    [...constants.followed]
      .filter((id) => {
        const value = new Constants(parsed).resolve(id)
        return value.type === 'ArrayExpression' || isDeclaration(parsed, value)
      })
      .map(nameOf),
  )
  const isWatched = (name: string): boolean =>
    changeable.has(name) || givesDeclarers(parsed.imports.get(name))

  for (const reference of freeReferences(parsed.program, isWatched)) {
    const { node } = reference
    if (read.has(node) || constants.followed.has(node)) continue
    if (changeable.has(node.name)) {
      if (!mayChange(reference)) continue
      report.error(
        parsed.placeOf(node),
        `${node.name} declares routes or their options, and may be changed here.`,
        'Write its whole value where it is defined.',
      )
    } else if (usesDeclarer(parsed, reference)) {
      const wrapped = wrappedDeclaration(parsed, constants, reference)
      if (wrapped) report.error(parsed.placeOf(node), wrapped.problem, wrapped.hint)
      else {
        report.error(
          parsed.placeOf(node),
          `This use of ${node.name} is not an exported declaration, so it would give no route.`,
          `Export the call itself, alone or in an array literal: export const name = ${node.name}(...).`,
        )
      }
    }
  }
}

/** False for another member of the namespace, such as `trieway.statusPage`. */
function usesDeclarer(parsed: ParsedModule, { parents: [parent] }: Reference): boolean {
  const member = parent?.type === 'MemberExpression' && triewayExport(parsed, parent)
  return !member || isDeclarerName(member.name)
}

function mayChange({ node, parents }: Reference): boolean {
  let used: Node = node
  for (const parent of parents) {
    if (
      unwrap(parent) === unwrap(used) ||
      (parent.type === 'MemberExpression' && parent.object === used)
    ) {
      used = parent
      continue
    }
    if (parent.type === 'AssignmentExpression') return parent.left === used
    if (parent.type === 'UnaryExpression') return parent.operator === 'delete'
    if (parent.type === 'VariableDeclarator')
      return unwrap(used) === node && parent.id.type === 'Identifier'
    if (parent.type !== 'CallExpression') return parent.type === 'UpdateExpression'
    if (parent.callee !== used) return unwrap(used) === node
    return used.type === 'MemberExpression' && !READS_ONLY.test(nameOf(used.property))
  }
  return false
}

/** Reports exports that may hold declarations made in another module. */
export function reportForeignDeclarations(
  reading: Reading,
  declaring: Set<string>,
  report: Report,
): void {
  const { parsed, modules } = reading
  const constants = new Constants(parsed)
  const complain = (node: Node, what: string): void =>
    report.error(
      parsed.placeOf(node),
      `${what} may hold routes that are declared in another module, where the build cannot read them.`,
      `Call get(), post() and their kin from 'trieway' in this file, and import only handlers. Keep other exports in a file whose name starts with _.`,
    )
  // An alias that only the bundler knows still names the project's own code.
  const isUnknownAlias = (from = ''): boolean =>
    /^(@\/|[~#$])/.test(from) && !modules.follow(parsed, from)
  const leads = (imported: Imported): boolean =>
    isUnknownAlias(imported.from) || leadsToDeclarer(modules, parsed, imported, new Set())

  for (const { from, node } of parsed.stars)
    if (leads({ from, name: '*' })) complain(node, 'This export')
  for (const [name, { node, imported }] of parsed.exports) {
    const definition = modules.definitionOf(parsed, name)
    if (declaring.has(name) || (typeof definition === 'object' && isFunction(definition.node)))
      continue
    const mayDeclare = imported
      ? leads(imported)
      : headsOf(constants, node).some((head) => isUnknownAlias(parsed.imports.get(head)?.from)) ||
        importsBehind(parsed, node).some(
          (each) => each.from !== 'trieway' && leadsToDeclarer(modules, parsed, each, new Set()),
        )
    if (mayDeclare) complain(node, `The export ${name}`)
  }
}

/** The names whose values, or whose calls' results, make up a value. */
function headsOf(constants: Constants, start: Node | null, above: Node[] = []): string[] {
  const node = start && constants.resolve(start)
  if (!node || above.includes(node)) return []
  const within = (inner: Node | null): string[] => headsOf(constants, inner, [...above, node])
  if (node.type === 'ArrayExpression') return node.elements.flatMap(within)
  if (node.type === 'SpreadElement' || node.type === 'AwaitExpression') return within(node.argument)
  if (node.type === 'CallExpression') return within(node.callee)
  if (node.type === 'MemberExpression') return within(node.object)
  return node.type === 'Identifier' ? [node.name] : []
}

/** The imports that a value uses, directly or through other top-level names. */
function importsBehind(parsed: ParsedModule, start: Node): Imported[] {
  const found: Imported[] = []
  const pending = new Set([start])
  for (const root of pending) {
    for (const { node, parents } of freeReferences(root, (name) => parsed.hasName(name))) {
      const imported = parsed.imports.get(node.name)
      const value = parsed.bindings.get(node.name)?.value
      const [parent] = parents
      const isMember =
        imported?.name === '*' && parent?.type === 'MemberExpression' && !parent.computed
      if (imported) found.push(isMember ? { ...imported, name: nameOf(parent.property) } : imported)
      else if (value) pending.add(value)
    }
  }
  return found
}

function leadsToDeclarer(
  modules: Modules,
  importer: ParsedModule,
  imported: Imported,
  seen: Set<string>,
): boolean {
  if (givesDeclarers(imported)) return true
  const parsed = modules.follow(importer, imported.from)
  const key = `${parsed?.file}#${imported.name}`
  if (!parsed || seen.has(key)) return false
  seen.add(key)
  const { name } = imported
  const exports =
    name === '*' ? [...parsed.exports.values()] : [parsed.exports.get(name) ?? []].flat()
  return [
    ...exports.flatMap((each) => each.imported ?? importsBehind(parsed, each.node)),
    ...(name === '*' || !exports.length ? parsed.stars.map(({ from }) => ({ from, name })) : []),
  ].some((next) => leadsToDeclarer(modules, parsed, next, seen))
}
