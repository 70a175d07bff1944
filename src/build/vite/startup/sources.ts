import { existsSync, readFileSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { dirname, resolve } from 'node:path'
import type { Place } from '../../compiler/diagnostics.js'
import { nameOf, ParsedModule } from '../../compiler/module/parsed-module.js'
import { remember } from '../../compiler/module/remember.js'
import { type Context, isFile } from './graph.js'

/** Where an export is declared. */
export interface Origin {
  id: string
  /** Its name in that module, if it has one. */
  local?: string
  /** The modules that hand it on, from the one that was asked. */
  via: string[]
}

/** A Worker's modules as they are on disk, so that a place is one that an editor shows. */
export class Sources {
  readonly #context: Context
  readonly #texts = new Map<string, string>()
  readonly #parsed = new Map<string, ParsedModule | undefined>()
  readonly #maps = new Map<string, SourceMap | undefined>()
  readonly #resolved = new Map<string, Promise<string | undefined>>()

  constructor(context: Context) {
    this.#context = context
  }

  /** It is empty for what is no JavaScript or TypeScript file. */
  text(id: string): string {
    return remember(this.#texts, id, () => {
      const isSource = isFile(id) && /\.m?[jt]sx?$/.test(id) && existsSync(id)
      return isSource ? readFileSync(id, 'utf8') : ''
    })
  }

  parse(id: string): ParsedModule | undefined {
    return remember(this.#parsed, id, () => (this.text(id) ? ParsedModule.read(id) : undefined))
  }

  /** A prebuilt library is mended in its source, if a source map beside it leads there. */
  writtenPlaceOf(place: Place): Place {
    const map = remember(this.#maps, place.file, () => readSourceMap(`${place.file}.map`))
    const origin = map?.findOrigin(place.line, place.column)
    if (!origin || !('fileName' in origin)) return place
    const file = resolve(dirname(place.file), origin.fileName)
    return existsSync(file) ? { file, line: origin.lineNumber, column: origin.columnNumber } : place
  }

  /** The file in which an export was written. */
  writtenFileOf({ id, local = '' }: Origin): string {
    const parsed = this.parse(id)
    const value = parsed?.bindings.get(local)?.value
    return parsed && value ? this.writtenPlaceOf(parsed.placeOf(value)).file : id
  }

  /** An import that only types use need not resolve, so a failure gives nothing. */
  resolve(specifier: string, importer: string): Promise<string | undefined> {
    return remember(this.#resolved, `${importer}\0${specifier}`, async () => {
      const found = await this.#context.resolve(specifier, importer).catch(() => undefined)
      return found?.id
    })
  }

  /** Follows an export through the modules that hand it on. `*` is the module itself. */
  async originOf(id: string, name: string, via: string[] = []): Promise<Origin | undefined> {
    if (via.includes(id)) return undefined
    const parsed = this.parse(id)
    if (name === '*' || !parsed) return { id, via }
    const found = parsed.exports.get(name)
    const local = found && nameOf(found.node)
    const imported = found?.imported ?? parsed.imports.get(local ?? '')
    if (found && !imported) return { id, local, via }

    const stars = name === 'default' ? [] : parsed.stars.map(({ from }) => ({ from, name }))
    for (const each of imported ? [imported] : stars) {
      const next = await this.resolve(each.from, id)
      const canTell = next && (imported || this.parse(next))
      const origin = canTell && (await this.originOf(next, each.name, [...via, id]))
      if (origin) return origin
    }
    return undefined
  }
}

function readSourceMap(file: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(file, 'utf8')))
  } catch {
    return undefined
  }
}
