import { type Node, type Program, parseSync } from 'oxc-parser'
import type { Place } from '../compiler/diagnostics.js'
import { isFunction, nameOf, unwrap } from '../compiler/module/parsed-module.js'
import { childrenOf, freeReferences, keyOf } from '../compiler/module/references.js'

/** One use of `lazy` in a module. */
export interface LazyCall {
  place: Place
  /** The path of the `route()` call around it, where that is written out. */
  prefix: string | undefined
  /** Absent unless the loader is written in the call and needs nothing from around it. */
  loader?: { text: string; end: number; imports: string[] }
}

/** Gives nothing for a file of another kind, or one whose mistakes are the bundler's to report. */
export function parseModule(file: string, code: string): Program | undefined {
  if (!/\.m?[jt]sx?$/.test(file)) return undefined
  const lang = /\.m?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'jsx'
  const { program, errors } = parseSync(file, code, { lang, sourceType: 'module' })
  return errors.length ? undefined : program
}

/** Every node that can be or hold a value, with its parent. */
export function nodesIn(root: Node): Map<Node, Node | undefined> {
  const found = new Map<Node, Node | undefined>([[root, undefined]])
  for (const node of found.keys()) for (const child of childrenOf(node)) found.set(child, node)
  return found
}

export function findLazyCalls(file: string, code: string): LazyCall[] {
  const program = code.includes('trieway') && code.includes('lazy') && parseModule(file, code)
  if (!program) return []
  const imported = new Map<string, string>()
  const handedOn: Node[] = []
  for (const node of program.body) {
    if (!('source' in node) || node.source?.value !== 'trieway') continue
    for (const each of 'specifiers' in node ? node.specifiers : []) {
      if (each.type === 'ImportSpecifier') imported.set(each.local.name, nameOf(each.imported))
      else if (each.type === 'ImportNamespaceSpecifier') imported.set(each.local.name, '*')
      else if (each.type === 'ExportSpecifier' && nameOf(each.local) === 'lazy') handedOn.push(each)
    }
  }

  const uses = freeReferences(program, (name) => imported.has(name)).flatMap(
    ({ node, parents }) => {
      const name = imported.get(node.name)
      if (name === 'lazy') return [[node, ...parents]]
      return name === '*' && keyOf(parents[0] as Node) === 'lazy' ? [parents] : []
    },
  )
  return [...uses, ...handedOn.map((node) => [node])].map(([callee, call, outer]) => {
    const lines = code.slice(0, callee?.start).split(/\r\n?|\n/)
    const place = { file, line: lines.length, column: (lines.at(-1) as string).length + 1 }
    const isCall = call?.type === 'CallExpression' && call.callee === callee
    const loader = isCall && call.arguments.length === 1 && readLoader(call.arguments[0], code)
    return { place, prefix: isCall ? prefixIn(outer) : undefined, ...(loader && { loader }) }
  })
}

function prefixIn(node: Node | undefined): string | undefined {
  const isRoute = node?.type === 'CallExpression' && keyOf(node.callee) === 'route'
  return isRoute ? textOf(node.arguments[0]) : undefined
}

function textOf(node: Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && !node.expressions.length)
    return node.quasis[0]?.value.cooked ?? undefined
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}

function readLoader(node: Node | undefined, code: string): LazyCall['loader'] {
  if (!node || !isFunction(unwrap(node))) return undefined
  const nodes = [...nodesIn(node).keys()]
  const imports = nodes.flatMap((each) =>
    each.type === 'ImportExpression' ? [textOf(each.source)] : [],
  )
  const isClosed =
    !freeReferences(node, (name) => name !== 'undefined').length &&
    !nodes.some(({ type }) => type === 'ThisExpression') &&
    imports.every((specifier) => specifier !== undefined)
  return isClosed ? { text: code.slice(node.start, node.end), end: node.end, imports } : undefined
}
