import { readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, extname, join, resolve, sep } from 'node:path'
import type { Node } from 'oxc-parser'
import { ResolverFactory } from 'oxc-resolver'
import type { Report } from '../diagnostics.js'
import { projectFolderOf } from '../read/project-files.js'
import { isFolder, MODULE_EXTENSIONS } from '../read/scan.js'
import { Constants } from './constants.js'
import { ImportGraph, loadsOf } from './import-graph.js'
import { type Imported, type Importer, type Links, ParsedModule } from './parsed-module.js'
import { remember } from './remember.js'

/** Where an export is defined. `unknown` means somewhere that the build does not read. */
export type Definition = { parsed: ParsedModule; node: Node } | 'unknown' | undefined

/** Finds and parses the modules of one build, each once. */
export class Modules implements Links {
  /** The files that the table's constants come from, and those that could change them. */
  readonly dependencies = new Set<string>()
  readonly #graphs = new Map<string, ImportGraph>()
  readonly #projects = new Map<string, string>()
  readonly #importers = new Map<string, Importer[]>()
  readonly #resolved = new Map<string, string[]>()
  readonly #parsedModules = new Map<string, ParsedModule | undefined>()
  readonly #listings = new Map<string, Map<string, string>>()
  readonly #resolver = new ResolverFactory({
    tsconfig: 'auto',
    conditionNames: ['workerd', 'worker', 'import'],
    extensions: MODULE_EXTENSIONS,
    extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'] },
  })
  readonly #report: Report

  constructor(report: Report) {
    this.#report = report
  }

  /** A module that the table depends on, so its syntax errors are the build's. */
  read(file: string): ParsedModule | undefined {
    const parsed = this.#parsedModules.get(file) ?? ParsedModule.read(file, this.#report, this)
    this.#parsedModules.set(file, parsed)
    return parsed
  }

  /** A module that is only consulted. Any fault in it is the bundler's to report. */
  peek(file: string): ParsedModule | undefined {
    if (!this.#parsedModules.has(file))
      this.#parsedModules.set(file, ParsedModule.read(file, undefined, this))
    return this.#parsedModules.get(file)
  }

  /** The module behind an import, unless it is in a package that has nothing to do with Trieway. */
  follow({ file }: ParsedModule, specifier: string): ParsedModule | undefined {
    const [found] = this.#resolve(file, specifier)
    return found ? this.peek(found) : undefined
  }

  followSurely(parsed: ParsedModule, specifier: string): ParsedModule | undefined {
    const files = this.#resolve(parsed.file, specifier)
    this.consulted(files, false)
    return files.length === 1 ? this.follow(parsed, specifier) : undefined
  }

  /** The first call reads the whole project, so it is for the few files that are in doubt. */
  importersOf(file: string, near: string): Importer[] {
    const project = remember(this.#projects, dirname(near), projectFolderOf)
    const graph = remember(
      this.#graphs,
      project,
      () => new ImportGraph(project, (importer, specifier) => this.#resolve(importer, specifier)),
    )
    return remember(this.#importers, `${project}\0${file}`, () =>
      graph.mentionsOf(file).flatMap(([importer, from]) => {
        const parsed = this.peek(importer)
        return parsed && loadsOf(parsed).has(from) ? [{ parsed, from }] : []
      }),
    )
  }

  consulted(files: Iterable<string>, isDependency: boolean): void {
    for (const file of files) {
      this.#report.consulted.add(file)
      if (isDependency) this.dependencies.add(file)
    }
  }

  #resolve(importer: string, specifier: string): string[] {
    return remember(this.#resolved, `${dirname(importer)}\0${specifier}`, () =>
      specifier[0] === '.'
        ? this.find(resolve(dirname(importer), specifier))
        : [this.#resolveBare(importer, specifier) ?? []].flat(),
    )
  }

  /** Knows path aliases from `tsconfig.json`, a package's `imports`, and workspaces. */
  #resolveBare(importer: string, specifier: string): string | undefined {
    if (/^trieway(\/|$)|:/.test(specifier)) return undefined
    const { path, packageJsonPath } = this.#resolver.resolveFileSync(importer, specifier)
    if (!path || !MODULE_EXTENSIONS.includes(extname(path))) return undefined
    const isOwn = !path.split(sep).includes('node_modules')
    return isOwn || (packageJsonPath && readFileSync(packageJsonPath, 'utf8').includes('"trieway"'))
      ? path
      : undefined
  }

  /** The files that a path may stand for. Case counts on every system, and accents may differ. */
  find(path: string): string[] {
    const withExtensions = (stem: string): string[] =>
      MODULE_EXTENSIONS.flatMap((extension) => this.#existing(stem + extension) ?? [])
    const hasExtension = MODULE_EXTENSIONS.some((extension) => path.endsWith(extension))
    const exact = hasExtension ? this.#existing(path) : undefined
    if (exact && !isFolder(exact)) return [exact]
    const files = withExtensions(hasExtension ? path.replace(/\.\w+$/, '') : path)
    return files.length ? files : withExtensions(join(path, 'index'))
  }

  /** Follows an export through constants, imports and re-exports to its value. */
  definitionOf(parsed: ParsedModule, name: string, seen = new Set<string>()): Definition {
    const key = `${parsed.file}#${name}`
    if (seen.has(key)) return undefined
    seen.add(key)
    const through = (imported: Imported): Definition => {
      const next = imported.name === '*' ? undefined : this.follow(parsed, imported.from)
      if (next) this.consulted([next.file], true)
      return next ? this.definitionOf(next, imported.name, seen) : 'unknown'
    }

    const exported = parsed.exports.get(name)
    if (!exported) {
      const found =
        name === 'default' ? [] : parsed.stars.map(({ from }) => through({ from, name }))
      return found.find((each) => typeof each === 'object') ?? found.find(Boolean)
    }
    if (exported.imported) return through(exported.imported)
    const node = new Constants(parsed).resolve(exported.node)
    const imported = node.type === 'Identifier' && parsed.imports.get(node.name)
    return imported ? through(imported) : { parsed, node }
  }

  #existing(path: string): string | undefined {
    const parent = dirname(path)
    if (parent === path) return path
    if (!this.#listings.has(parent)) {
      const real = isFolder(parent) ? parent : this.#existing(parent)
      const names = real && isFolder(real) ? readdirSync(real) : []
      this.#listings.set(
        parent,
        new Map(names.map((name) => [name.normalize(), join(real ?? '', name)])),
      )
    }
    return this.#listings.get(parent)?.get(basename(path).normalize())
  }
}
