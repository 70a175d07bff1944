import { join } from 'node:path'
import type { Node } from 'oxc-parser'
import { HOOKS } from '../../../runtime/declare/option-names.js'
import { Constants } from '../module/constants.js'
import { loadsOf } from '../module/import-graph.js'
import { makerOf } from '../module/maker.js'
import type { Definition } from '../module/modules.js'
import { isFunction, nameOf, type ParsedModule, unwrap } from '../module/parsed-module.js'
import { isData } from '../module/reading.js'
import { parentsIn, usesOf } from '../module/syntax-tree.js'
import { skim } from '../read/project-files.js'
import { moduleStem } from '../read/scan.js'
import { adviceForExport, asDefault, type Role } from './export-names.js'
import type { Project } from './project.js'

/** Warns of exports that look like guards, settings or handlers, and that nothing reads. */
export function checkUnreadExports(project: Project, files: string[]): void {
  const { folder, modules, report } = project
  const targets = new Set(
    folder.list.routes.map(({ data: { target } }) => `${target.file}#${target.handler}`),
  )

  for (const [file, role] of rolesOf(project, files)) {
    const parsed = modules.peek(file)
    if (!parsed) continue
    const read = readExports(project, parsed, role)
    for (const [name, { node }] of parsed.exports) {
      if (read.includes(name) || targets.has(`${file}#${name}`)) continue
      const advice = adviceFor(project, parsed, name, role)
      if (!advice || isUsedWithin(parsed, name) || isImported(project, file, name)) continue
      const problem =
        name === 'access' && !guardKindOf(modules.definitionOf(parsed, name))
          ? 'This access covers nothing, since no route is declared in this module.'
          : `Trieway does not read the export ${name}, and nothing imports it, so it has no effect.`
      report.warn(parsed.placeOf(node), problem, advice)
    }
  }
}

function rolesOf({ folder, report }: Project, files: string[]): Map<string, Role> {
  const roles = new Map<string, Role>()
  const explained = report.files()
  for (const file of files) {
    const isHelper = moduleStem(file) && !folder.scanned.has(file) && !explained.has(file)
    if (isHelper && skim(file).includes('access')) roles.set(file, 'helper')
  }
  for (const { data } of folder.list.routes) roles.set(data.target.file, 'controller')
  for (const [file, { declaring }] of folder.scanned) {
    if (declaring.size || !(roles.has(file) || explained.has(file))) roles.set(file, 'routes')
  }
  for (const { file } of folder.plugins) roles.set(file, 'plugin')
  for (const { file } of folder.middleware) roles.set(file, 'middleware')
  return roles
}

/** The exports that Trieway reads in a module. */
function readExports(
  { folder, modules }: Project,
  parsed: ParsedModule,
  role: Role,
): readonly string[] {
  const access = guardKindOf(modules.definitionOf(parsed, 'access')) ? [] : ['access']
  if (role === 'middleware') return ['default', 'handleException', 'responses', ...access]
  if (role === 'plugin') return parsed.exports.has('default') ? ['default'] : HOOKS
  const declaring = [...(folder.scanned.get(parsed.file)?.declaring ?? [])]
  return ['default', ...declaring, ...(declaring.length ? access : [])]
}

function adviceFor(
  { modules }: Project,
  parsed: ParsedModule,
  name: string,
  role: Role,
): string | undefined {
  const definition = modules.definitionOf(parsed, name)
  const node = typeof definition === 'object' ? definition.node : undefined
  if (name === 'access') {
    const kind = guardKindOf(definition)
    if (kind && role !== 'helper') {
      const where = role === 'middleware' ? 'the default export' : 'the option use of each route'
      return `Access is only 'private', 'optional' or 'public'. ${kind === 'list' ? 'Check these in a middleware, and put that' : 'Rename this, and put it as middleware'} in ${where}.`
    }
    // An object or a schema that is called access is not meant as a guard.
    if (!node || kind || /^(Object|Call|New)Expression$/.test(node.type)) return undefined
  }
  const advice = adviceForExport(name, role)
  if (advice || role === 'helper' || typeof definition !== 'object') return advice
  if (role === 'middleware' && !isData(definition.node)) return asDefault(name)
  const isOptions =
    definition.node.type === 'ObjectExpression' &&
    new Constants(definition.parsed).object(definition.node).properties.has('access')
  return isOptions ? adviceForExport('access', role) : undefined
}

/** What an export named `access` is, if it looks like a guard that Trieway does not read. */
function guardKindOf(definition: Definition): 'list' | 'function' | undefined {
  if (typeof definition !== 'object') return undefined
  const { parsed, node } = definition
  const maker = makerOf(parsed, node)
  const isList = (each: Node): boolean =>
    unwrap(each.type === 'Property' ? each.value : each).type === 'ArrayExpression'
  const holdsList = node.type === 'ObjectExpression' && node.properties.some(isList)
  if (isList(node) || holdsList || maker === 'new Set') return 'list'
  // A call makes a guard if it is Hono's, or the project's own and given a list or a function.
  const from = parsed.imports.get(maker)?.from ?? ''
  const isOwn = parsed.bindings.has(maker) || /^[.~#]|^@\//.test(from)
  const args = node.type === 'CallExpression' ? node.arguments : []
  const hasRoles = args.some((each) => each.type === 'ArrayExpression' || isFunction(each))
  const makesGuard = /^@?hono\b/.test(from) || (isOwn && hasRoles)
  return isFunction(node) || makesGuard ? 'function' : undefined
}

/** Whether the module itself uses what it exports, as it does with middleware in `use`. */
function isUsedWithin(parsed: ParsedModule, name: string): boolean {
  const { node, imported } = parsed.exports.get(name) ?? {}
  if (!node || imported) return false
  const isUse = (use: typeof node): boolean =>
    use !== node && parentsIn(parsed).get(use)?.type !== 'ExportSpecifier'
  return usesOf(parsed, nameOf(node)).some(isUse)
}

function isImported({ folder, modules }: Project, file: string, name: string): boolean {
  return modules.importersOf(file, join(folder.root, '_')).some(({ parsed, from }) => {
    const named = [
      ...parsed.imports.values(),
      ...[...parsed.exports.values()].map((e) => e.imported),
    ]
    return (
      named.some((each) => each?.from === from && (each.name === name || each.name === '*')) ||
      parsed.stars.some((star) => star.from === from) ||
      !!loadsOf(parsed).get(from)?.length
    )
  })
}
