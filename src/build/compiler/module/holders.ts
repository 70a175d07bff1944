// The expressions, anywhere in a project, that give the value of a top-level name or of an export.
import type { Node } from 'oxc-parser'
import { loadsOf } from './import-graph.js'
import type { ParsedModule } from './parsed-module.js'
import { keyOf } from './references.js'
import { remember } from './remember.js'
import { parentsIn, usesOf } from './syntax-tree.js'

export interface Holder {
  parsed: ParsedModule
  node: Node
  name: string
  /** The keys that lead from the expression to the value, as they do from a module's namespace. */
  prefix: string[]
}

export type Source = { local: string } | { exported: string }

/** Holders by the key that they look up in the value. One table of paths can have thousands. */
type ByKey = Map<string | undefined, Holder[]>

/** A namespace can export itself. */
const MAX_PREFIX = 8

const found = new WeakMap<ParsedModule, Map<string, ByKey>>()

/** Given a key, it leaves out those that only look up another. `near` is any module of the project. */
export function holdersOf(
  parsed: ParsedModule,
  source: Source,
  key: string | undefined,
  near: string,
): Holder[] {
  const ofModule = remember(found, parsed, () => new Map())
  const byKey = remember(ofModule, JSON.stringify(source), () => {
    const grouped: ByKey = new Map()
    for (const each of gather(parsed, source, near))
      remember(grouped, keyUsedBy(each), () => []).push(each)
    return grouped
  })
  if (key === undefined) return [...byKey.values()].flat()
  return [...(byKey.get(key) ?? []), ...(byKey.get(undefined) ?? [])]
}

function keyUsedBy({ parsed, node, prefix }: Holder): string | undefined {
  const parents = parentsIn(parsed)
  let inner = node
  for (let depth = 0; ; depth++) {
    const outer = parents.get(inner)
    const key =
      outer?.type === 'MemberExpression' && outer.object === inner ? keyOf(outer) : undefined
    if (!outer || key === undefined || depth === prefix.length) return key
    inner = outer
  }
}

function gather(start: ParsedModule, source: Source, near: string): Holder[] {
  const holders: Holder[] = []
  const seen = new Set<string>()

  const local = (parsed: ParsedModule, name: string, prefix: string[]): void => {
    for (const node of usesOf(parsed, name)) holders.push({ parsed, node, name, prefix })
    for (const [exportName, { node, imported }] of parsed.exports) {
      if (!imported && node.type === 'Identifier' && node.name === name)
        exported(parsed, exportName, prefix)
    }
  }

  const exported = (module: ParsedModule, name: string, prefix: string[]): void => {
    const state = JSON.stringify([module.file, name, prefix])
    if (seen.has(state) || prefix.length > MAX_PREFIX) return
    seen.add(state)
    const prefixFor = (imported: string): string[] | undefined =>
      imported === '*' ? [name, ...prefix] : imported === name ? prefix : undefined

    for (const { parsed, from } of module.links?.importersOf(module.file, near) ?? []) {
      module.links?.consulted([parsed.file], true)
      for (const [localName, imported] of parsed.imports) {
        const inner = imported.from === from && prefixFor(imported.name)
        if (inner) local(parsed, localName, inner)
      }
      for (const [exportName, { imported }] of parsed.exports) {
        const inner = imported?.from === from && prefixFor(imported.name)
        if (inner) exported(parsed, exportName, inner)
      }
      if (parsed.stars.some((star) => star.from === from)) exported(parsed, name, prefix)
      for (const node of loadsOf(parsed).get(from) ?? []) {
        holders.push({ parsed, node, name, prefix: [name, ...prefix] })
      }
    }
  }

  if ('local' in source) local(start, source.local, [])
  else exported(start, source.exported, [])
  return holders
}
