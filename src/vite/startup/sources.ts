import { existsSync, readFileSync } from 'node:fs'
import type { Node } from 'oxc-parser'
import { nameOf, ParsedModule } from '../../compiler/module/parsed-module.js'
import { childrenOf } from '../../compiler/module/references.js'
import { type Context, isFile } from './graph.js'

/** Where an export is declared. */
export interface Origin {
  id: string
  /** Its name in that module, if it has one. */
  local?: string
  /** The modules that hand it on, from the one that was asked. */
  via: string[]
}

/** Every node that can be or hold a value. */
export function nodesIn(root: Node): Node[] {
  const found = [root]
  for (const node of found) for (const child of childrenOf(node)) found.push(child)
  return found
}

/** A Worker's modules as they are on disk, so that a place is one that an editor shows. */
export class Sources {
  readonly #context: Context
  readonly #texts = new Map<string, string>()
  readonly #parsed = new Map<string, ParsedModule | undefined>()
  readonly #resolved = new Map<string, string | undefined>()

  constructor(context: Context) {
    this.#context = context
  }

  /** It is empty for what is no JavaScript or TypeScript file. */
  text(id: string): string {
    if (!this.#texts.has(id)) {
      const isSource = isFile(id) && /\.m?[jt]sx?$/.test(id) && existsSync(id)
      this.#texts.set(id, isSource ? readFileSync(id, 'utf8') : '')
    }
    return this.#texts.get(id) as string
  }

  parse(id: string): ParsedModule | undefined {
    if (!this.#parsed.has(id)) {
      this.#parsed.set(id, this.text(id) ? ParsedModule.read(id) : undefined)
    }
    return this.#parsed.get(id)
  }

  /** An import that only types use need not resolve, so a failure gives nothing. */
  async resolve(specifier: string, importer: string): Promise<string | undefined> {
    const key = `${importer}\0${specifier}`
    if (!this.#resolved.has(key)) {
      const found = await this.#context.resolve(specifier, importer).catch(() => undefined)
      this.#resolved.set(key, found?.id)
    }
    return this.#resolved.get(key)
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
