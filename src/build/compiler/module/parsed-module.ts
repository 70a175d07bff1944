import { type Node, type Program, parseSync } from 'oxc-parser'
import { type Place, Report } from '../diagnostics.js'
import { readText } from '../read/text-file.js'
import { boundNames, constantsIn, keysTo } from './references.js'

/** A name from another module. `*` is its namespace. */
export interface Imported {
  from: string
  name: string
}

export interface Binding {
  /** What the name is given: an initialiser, or the function or class itself. */
  value: Node | undefined
  /** Whether the name is that very value for good. */
  isConstant: boolean
  /** For a name that a `const` destructures, the keys that lead to it from the value. */
  keys?: string[]
}

/** A module that imports another, and the specifier that it does so by. */
export interface Importer {
  parsed: ParsedModule
  from: string
}

/** A module's ties to the rest of its project. */
export interface Links {
  /** The module behind an import, unless bundlers could disagree on which file that is. */
  followSurely(parsed: ParsedModule, specifier: string): ParsedModule | undefined
  /** The modules that import a file, in the project of the module at `near`. */
  importersOf(file: string, near: string): Importer[]
  /** Notes files that a constant was looked for in, and whether the table now depends on them. */
  consulted(files: Iterable<string>, isDependency: boolean): void
}

export interface Export {
  /** The exported value or name. For a re-export, only its place. */
  node: Node
  imported?: Imported
}

/** A parsed module with its top-level names. Types are left out. */
export class ParsedModule {
  readonly imports = new Map<string, Imported>()
  readonly bindings = new Map<string, Binding>()
  readonly exports = new Map<string, Export>()
  /** Each `export * from`. */
  readonly stars: { from: string; node: Node }[] = []
  readonly file: string
  readonly text: string
  readonly program: Program
  readonly links: Links | undefined
  readonly #lineStarts: number[]

  /** Returns nothing if the file cannot be read or parsed, and reports why. */
  static read(file: string, report = new Report(), links?: Links): ParsedModule | undefined {
    const text = readText(file, report, true)
    if (text === undefined) return undefined
    const lang = /\.m?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'jsx'
    const { program, errors } = parseSync(file, text, { lang, sourceType: 'module' })
    const parsed = new ParsedModule(file, text, program, links)
    for (const { message, helpMessage, labels } of errors) {
      const place = parsed.placeOf(labels[0] ?? { start: 0 })
      report.error(place, `Syntax error: ${message}`, helpMessage ?? 'Correct the syntax here.')
    }
    return errors.length ? undefined : parsed
  }

  private constructor(file: string, text: string, program: Program, links?: Links) {
    this.links = links
    this.file = file
    this.text = text
    this.program = program
    this.#lineStarts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((m) => m.index + m[0].length)]
    for (const statement of program.body) this.#readStatement(statement)
  }

  /** Whether the module imports or declares a name at its top level. */
  hasName(name: string): boolean {
    return this.imports.has(name) || this.bindings.has(name)
  }

  textOf({ start, end }: Node): string {
    return this.text.slice(start, end)
  }

  placeOf({ start }: { start: number }): Place {
    let low = 0
    for (let high = this.#lineStarts.length; high - low > 1; ) {
      const middle = (low + high) >> 1
      if ((this.#lineStarts[middle] as number) > start) high = middle
      else low = middle
    }
    return { file: this.file, line: low + 1, column: start - (this.#lineStarts[low] as number) + 1 }
  }

  #readStatement(node: Node): void {
    if ('importKind' in node && node.importKind === 'type') return
    if ('exportKind' in node && node.exportKind === 'type') return
    switch (node.type) {
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          if (each.type === 'ImportSpecifier' && each.importKind === 'type') continue
          const whole = each.type === 'ImportDefaultSpecifier' ? 'default' : '*'
          const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : whole
          this.imports.set(each.local.name, { from: node.source.value, name })
        }
        break
      case 'ExportAllDeclaration': {
        const from = node.source.value
        if (!node.exported) this.stars.push({ from, node })
        else this.exports.set(nameOf(node.exported), { node, imported: { from, name: '*' } })
        break
      }
      case 'ExportDefaultDeclaration':
        this.#declare(node.declaration)
        if (node.declaration.type !== 'TSInterfaceDeclaration') {
          this.exports.set('default', { node: node.declaration })
        }
        break
      case 'ExportNamedDeclaration':
        for (const id of node.declaration ? this.#declare(node.declaration) : []) {
          this.exports.set(nameOf(id), { node: id })
        }
        for (const { local, exported, exportKind } of node.specifiers) {
          const imported = node.source
            ? { from: node.source.value, name: nameOf(local) }
            : undefined
          if (exportKind !== 'type') this.exports.set(nameOf(exported), { node: local, imported })
        }
        break
      default:
        this.#declare(node)
    }
  }

  /** Records the names that a statement declares, and returns their identifiers. */
  #declare(node: Node): Node[] {
    if ('declare' in node && node.declare) return []
    if (node.type === 'VariableDeclaration') {
      return node.declarations.flatMap(({ id, init }) => {
        const isConstant = node.kind === 'const' && id.type === 'Identifier'
        const names = boundNames(id)
        for (const { name } of names) {
          const keys = node.kind === 'const' && !isConstant ? keysTo(name, id) : undefined
          this.bindings.set(name, { value: init ?? undefined, isConstant, keys })
        }
        return names
      })
    }
    if (node.type === 'TSModuleDeclaration') {
      const { id } = node
      const isValue = constantsIn(node).length > 0
      if (!isValue || id.type !== 'Identifier' || this.bindings.has(id.name)) return []
      this.bindings.set(id.name, { value: node, isConstant: true })
      return [id]
    }
    const isNamed =
      node.type === 'FunctionDeclaration' ||
      node.type === 'ClassDeclaration' ||
      node.type === 'TSEnumDeclaration'
    if (!isNamed || !node.id) return []
    this.bindings.set(node.id.name, { value: node, isConstant: true })
    return [node.id]
  }
}

/** The text of an identifier, or of a string that stands in for one. */
export function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name
  return node.type === 'Literal' ? String(node.value) : ''
}

/** Strips parentheses and type assertions. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
      return unwrap(node.expression)
    default:
      return node
  }
}

export function isFunction({ type }: Node): boolean {
  return /^(ArrowFunctionExpression|Function(Expression|Declaration))$/.test(type)
}
