// Finds the imports that only a module's functions use, and turns each use into a call.
import { analyze, type Reference, type Scope, type Variable } from 'eslint-scope'
import MagicString, { type SourceMap } from 'magic-string'
import { type ImportDeclaration, type Node, parseSync, visitorKeys } from 'oxc-parser'
import { isFunction, nameOf } from '../../compiler/module/parsed-module.js'
import { ancestorsIn, indexOf, keyOf } from '../../compiler/module/references.js'

/** One imported name. The whole namespace is `*`. */
export interface Binding {
  name: string
  /** For each use, the members that it reads, as `['core', 'Error']` for `z.core.Error`. */
  paths: string[][]
}

/** All that a module imports from one source. */
export interface LateImport {
  source: string
  statements: ImportDeclaration[]
  bindings: (Binding & { local: string; uses: Use[] })[]
}

/** An identifier, and the nodes around it with the nearest first. */
type Use = [Node, ...Node[]]

/** `code` is plain JavaScript. Gives nothing for code whose mistakes are the bundler's to report. */
export function findLateImports(code: string): LateImport[] {
  const options = { lang: 'js', sourceType: 'module', range: true, preserveParens: false } as const
  const parsed = parseSync('module.js', code, options)
  if (parsed.errors.length || !parsed.module.staticImports.length) return []
  const { program } = parsed
  const scopes = analyze(program as never, {
    ecmaVersion: 2026,
    sourceType: 'module',
    ignoreEval: true,
    childVisitorKeys: visitorKeys,
  })
  const { parents } = indexOf(program)
  const useOf = ({ identifier }: Reference): Use => [
    identifier as Node,
    ...ancestorsIn(program, identifier as Node),
  ]
  const isLate = (reference: Reference): boolean =>
    reference.isReadOnly() && runsLater(reference.from, parents)

  const bySource = new Map<string, LateImport>()
  const early = new Set<string>()
  for (const statement of program.body) {
    if (!('source' in statement) || !statement.source) continue
    const source = statement.source.value
    if (statement.type !== 'ImportDeclaration' || !isPlain(statement)) {
      early.add(source)
      continue
    }
    const found = bySource.get(source) ?? { source, statements: [], bindings: [] }
    bySource.set(source, found)
    found.statements.push(statement)
    for (const specifier of statement.specifiers) {
      const [{ references }] = scopes.getDeclaredVariables(specifier as never) as [Variable]
      if (!references.every(isLate)) early.add(source)
      if (!references.length) continue
      const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*'
      const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : whole
      const uses = references.map(useOf)
      found.bindings.push({ name, paths: uses.map(pathOf), local: specifier.local.name, uses })
    }
  }
  return [...bySource.values()].filter(({ source, bindings }) => bindings[0] && !early.has(source))
}

function isPlain({ specifiers, attributes, phase }: ImportDeclaration): boolean {
  return specifiers.length > 0 && !attributes.length && !phase
}

/** A function that is called where it stands runs with the code around it, as static members do. */
function runsLater(scope: Scope | null, parents: Map<Node, Node>): boolean {
  if (!scope) return false
  const block = scope.block as Node
  const parent = parents.get(block)
  const waits =
    scope.type === 'class-field-initializer'
      ? !(parent as { static?: boolean }).static
      : scope.type === 'function' && isFunction(block) && calleeOf(parent) !== block
  return waits || runsLater(scope.upper, parents)
}

function calleeOf(node: Node | undefined): Node | undefined {
  return node && 'callee' in node ? node.callee : undefined
}

function pathOf([node, parent, ...outer]: Use): string[] {
  const isRead = parent?.type === 'MemberExpression' && parent.object === node
  const key = isRead ? keyOf(parent) : undefined
  return key === undefined ? [] : [key, ...pathOf([parent as Node, ...outer])]
}

/** Imports from `from` a function for each name, `_0` and so on, which gives the name's value. */
export function rewriteImports(
  code: string,
  imports: [LateImport, from: string][],
): { code: string; map: SourceMap } {
  const text = new MagicString(code)
  for (const [{ statements, bindings }, from] of imports) {
    const names = bindings.map(({ local }, i) => `_${i} as ${local}`)
    for (const [i, { start, end }] of statements.entries()) {
      text.update(start, end, i ? ';' : `import { ${names} } from ${JSON.stringify(from)};`)
    }
    for (const { local, uses } of bindings) {
      for (const use of uses) text.update(use[0].start, use[0].end, callOf(local, use))
    }
  }
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) }
}

/** Only after `new` does it start with a bracket, which elsewhere could join two statements. */
function callOf(local: string, use: Use): string {
  const [node, parent] = use
  if (parent?.type === 'Property' && parent.shorthand) {
    // Without the brackets, this one key would set the prototype.
    return `${local === '__proto__' ? `['__proto__']` : local}: ${local}()`
  }
  const outer = use.find(
    (each, i) =>
      each.start !== node.start || (i && !/^(Member|TaggedTemplate)Expression$/.test(each.type)),
  )
  return outer?.type === 'NewExpression' && outer.callee.start === node.start
    ? `(${local}())`
    : `${local}()`
}
