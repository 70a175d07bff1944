import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Node } from 'oxc-parser'
import { filesBelow, skim } from '../read/project-files.js'
import { nameOf, type ParsedModule } from './parsed-module.js'
import { remember } from './remember.js'
import { parentsIn } from './syntax-tree.js'

const SOURCE = /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/
const OUTPUT = /^(dist|build|out|coverage)$/
const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*(?:\/\*[^*]*\*\/\s*)?)?(['"`])([^'"`\n]+)\1/g

type Mention = [importer: string, specifier: string]

/** Which file seems to import which. It searches text, so that few files have to be parsed. */
export class ImportGraph {
  readonly #mentions = new Map<string, Mention[]>()
  readonly #realPaths = new Map<string, string>()

  constructor(project: string, resolve: (importer: string, specifier: string) => string[]) {
    const isOwn = (folder: string): boolean =>
      basename(folder)[0] !== '.' &&
      !(dirname(folder) === project && OUTPUT.test(basename(folder))) &&
      !existsSync(join(folder, 'package.json'))
    // Imports add what the walk leaves out, such as the packages of a workspace.
    const files = new Set(filesBelow(project, isOwn).filter((file) => SOURCE.test(file)))
    for (const importer of files) {
      const specifiers = [...skim(importer).matchAll(SPECIFIER)].map((match) => match[2] as string)
      for (const specifier of new Set(specifiers)) {
        for (const file of resolve(importer, specifier)) {
          if (basename(file).startsWith('_compiled.')) continue
          remember(this.#mentions, this.#real(file), () => []).push([importer, specifier])
          files.add(file)
        }
      }
    }
  }

  mentionsOf(file: string): Mention[] {
    return this.#mentions.get(this.#real(file)) ?? []
  }

  #real(file: string): string {
    return remember(this.#realPaths, file, () => (existsSync(file) ? realpathSync(file) : file))
  }
}

const loads = new WeakMap<ParsedModule, Map<string, Node[]>>()

/** The specifiers that a module loads at run time, each with its `import()` and `require()` calls. */
export function loadsOf(parsed: ParsedModule): Map<string, Node[]> {
  return remember(loads, parsed, ({ imports, exports, stars, program, text }) => {
    const named = [...imports.values(), ...stars, ...[...exports.values()].map((e) => e.imported)]
    const found = new Map(
      named.flatMap((each): [string, Node[]][] => (each ? [[each.from, []]] : [])),
    )
    for (const node of program.body) {
      const isBare = node.type === 'ImportDeclaration' && !node.specifiers.length
      if (isBare) found.set(node.source.value, [])
    }
    for (const node of /\b(import|require)\s*\(/.test(text) ? parentsIn(parsed).keys() : []) {
      const isRequire = node.type === 'CallExpression' && nameOf(node.callee) === 'require'
      const source = node.type === 'ImportExpression' ? node.source : isRequire && node.arguments[0]
      if (!source) continue
      const from = source.type === 'TemplateLiteral' ? source.quasis[0]?.value.raw : nameOf(source)
      remember(found, from ?? '', () => []).push(node)
    }
    return found
  })
}
