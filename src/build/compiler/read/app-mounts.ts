import type { CallExpression, Node } from 'oxc-parser'
import { Constants } from '../module/constants.js'
import { triewayExport } from '../module/declarer.js'
import type { Modules } from '../module/modules.js'
import { nameOf, type ParsedModule, unwrap } from '../module/parsed-module.js'
import { boundNames, keyOf } from '../module/references.js'
import { declaratorOf, parentsIn, scopeOf, usesOf } from '../module/syntax-tree.js'
import type { AppCall } from './app-calls.js'

/** A path, or `undefined` where it is computed. */
type Path = string | undefined

/** Where the routes are within some value: the app itself, a host, or anything that holds either. */
interface Position {
  path: Path
  /** In a host, a later `.basePath()` does not move them. */
  isInHost: boolean
}

/** How often one expression is followed, which ends the search in an app that is mounted in itself. */
const MAX_VISITS = 4

/**
 * The paths at which the Worker serves an app. It follows the app through names, imports, `.basePath()`
 * and mounts to the entry's default export. Any other code around it is taken to leave paths alone.
 */
export function mountsOf({ parsed, call, searched }: AppCall, modules: Modules): Path[] {
  const found = new Set<Path>()
  const visits = new Map<Node, Set<Path>>()

  const follow = (module: ParsedModule, node: Node, at: Position): void => {
    const paths = visits.get(node) ?? new Set()
    if (paths.has(at.path) || paths.size >= MAX_VISITS) return
    visits.set(node, paths.add(at.path))
    const parent = parentsIn(module).get(node)
    const isNamed = node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration'
    if (isNamed && node.id) followName(module, node.id, at, node)
    switch (parent?.type) {
      case undefined:
      case 'ExpressionStatement':
        break
      case 'ExportDefaultDeclaration':
        followExport(module, 'default', at)
        break
      case 'ExportSpecifier':
        followExport(module, nameOf(parent.exported), at)
        break
      case 'VariableDeclarator':
        for (const id of boundNames(parent.id)) followName(module, id, at, parent)
        break
      case 'CallExpression':
        follow(module, parent, afterCall(module, parent, node, at))
        break
      default:
        if (parent?.type === 'AssignmentExpression') followName(module, parent.left, at)
        if (parent && !isNamed) follow(module, parent, at)
    }
  }

  /** Where the routes are in a call's result. A mount also puts them in the host that it is called on. */
  const afterCall = (
    module: ParsedModule,
    call: CallExpression,
    part: Node,
    at: Position,
  ): Position => {
    const [method, object] = methodOf(call)
    if (method === 'basePath' && call.callee === part && !at.isInHost) {
      return { ...at, path: joined(at.path, pathIn(module, call)) }
    }
    if (!object || !/^(route|mount)$/.test(method ?? '') || call.arguments[1] !== part) return at
    const [base, ...names] = hostOf(module, object)
    const inHost = { path: joined(base, pathIn(module, call), at.path), isInHost: true }
    for (const name of names) followName(module, name, inHost)
    return inHost
  }

  const followName = (module: ParsedModule, id: Node, at: Position, within = id): void => {
    if (id.type !== 'Identifier') return
    const scope = scopeOf(module, id.name, within)
    for (const use of usesOf(module, id.name, scope)) follow(module, use, at)
    for (const [name, { node, imported }] of scope ? [] : module.exports) {
      if (!imported && nameOf(node) === id.name) followExport(module, name, at)
    }
  }

  const followExport = (module: ParsedModule, name: string, at: Position): void => {
    if (module === searched[0]) {
      if (name === 'default') found.add(at.path)
      return
    }
    for (const importer of searched) {
      const isFromHere = (from: string): boolean =>
        !from.includes('_compiled') && modules.follow(importer, from) === module
      for (const [local, imported] of importer.imports) {
        if (![name, '*'].includes(imported.name) || !isFromHere(imported.from)) continue
        for (const use of usesOf(importer, local)) {
          const parent = parentsIn(importer).get(use) as Node
          if (imported.name === name || keyOf(parent) === name) follow(importer, use, at)
        }
      }
      // Going only towards the entry ends a circle of re-exports.
      if (searched.indexOf(importer) >= searched.indexOf(module)) continue
      for (const [as, { imported }] of importer.exports) {
        if (imported?.name === name && isFromHere(imported.from)) followExport(importer, as, at)
      }
      if (name !== 'default' && importer.stars.some(({ from }) => isFromHere(from))) {
        followExport(importer, name, at)
      }
    }
  }

  follow(parsed, call, { path: '', isInHost: false })
  return [...found]
}

/** A host's own base path, and the names of the apps that share its routes. */
function hostOf(
  module: ParsedModule,
  start: Node,
  seen: Node[] = [],
): [base: Path, ...names: Node[]] {
  const node = unwrap(start)
  if (node.type === 'NewExpression') return ['']
  if (node.type === 'CallExpression') {
    if (triewayExport(module, node.callee)) return ['']
    const [method, object] = methodOf(node)
    const [base, ...names] = object ? hostOf(module, object, seen) : [undefined]
    return [method === 'basePath' ? joined(base, pathIn(module, node)) : base, ...names]
  }
  const value = node.type === 'Identifier' && !seen.includes(node) && initialValueOf(module, node)
  return [...(value ? hostOf(module, value, [...seen, node]) : ([undefined] as const)), node]
}

function initialValueOf(module: ParsedModule, id: Node): Node | null | undefined {
  const name = nameOf(id)
  const scope = scopeOf(module, name, id)
  if (!scope) return module.bindings.get(name)?.value
  const declarator = declaratorOf(name, scope)
  return declarator?.id.type === 'Identifier' ? declarator.init : undefined
}

function methodOf({ callee }: CallExpression): [method?: string, object?: Node] {
  return callee.type === 'MemberExpression' ? [keyOf(callee), callee.object] : []
}

/** A call's first argument, if it is a constant path with nothing but text and plain placeholders. */
function pathIn(module: ParsedModule, { arguments: [node] }: CallExpression): Path {
  const path = node && new Constants(module).string(node)
  if (path === undefined || /[*{?]/.test(path)) return undefined
  return `/${path}`.replace(/^\/+/, '/').replace(/\/+$/, '')
}

function joined(...paths: Path[]): Path {
  return paths.includes(undefined) ? undefined : paths.join('')
}
