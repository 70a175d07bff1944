// A module is at start-up either because code there uses it, or only because a barrel names it.
// The two have different remedies, and a bundler's graph does not tell them apart.

import type { Node } from 'oxc-parser'
import { nameOf, type ParsedModule } from '../../compiler/module/parsed-module.js'
import { freeReferences, keyOf } from '../../compiler/module/references.js'
import { manifestFileOf } from '../owners.js'
import { type Graph, reach } from './graph.js'
import type { Sources } from './sources.js'

/** Why start-up needs a module. */
export interface Need {
  importer: string
  /** The module that the import names, which may hand the names on from the needed one. */
  imported: string
  /** It is empty for an import that only runs the module. */
  names: string[]
}

export interface Needs {
  /** By module, the first import that needs it. */
  needed: Map<string, Need>
  /** The entry, the needed modules, and the barrels that names come through. */
  opened: Set<string>
}

interface Use {
  from: string
  /** The export, or `*` for the module as a whole. */
  name: string
  local?: string
}

/** Follows the names that are used from the entry on, as far as they can lead to the goals. */
export async function findNeeds(goals: string[], graph: Graph, sources: Sources): Promise<Needs> {
  const relevant = reach(graph.context, goals, 'importers')
  const ownManifest = manifestFileOf(graph.entry)
  const needed = new Map<string, Need>()
  const opened = new Set([graph.entry])
  const pending = new Set([graph.entry])
  const add = (id: string, need: Need): void => {
    if (!relevant.has(id) || id === graph.entry) return
    const known = needed.get(id)
    if (!known) needed.set(id, need)
    else if (known.importer === need.importer) known.names.push(...need.names)
    opened.add(id)
    pending.add(id)
  }

  for (const importer of pending) {
    const parsed = sources.parse(importer)
    if (!parsed) {
      for (const imported of graph.context.getModuleInfo(importer)?.importedIds ?? []) {
        add(imported, { importer, imported, names: [] })
      }
      continue
    }
    const code = graph.atStart.get(importer)?.code ?? ''
    const isEntry = importer === graph.entry
    // In a library, an import without names is mostly what its bundler left of a barrel.
    const isOwn = manifestFileOf(importer) === ownManifest
    const uses = [
      ...usesIn(parsed),
      ...(isEntry ? exportsOf(parsed) : []),
      ...(isOwn ? bareImportsOf(parsed) : []),
    ]
    for (const { from, name, local } of uses) {
      const imported = await sources.resolve(from, importer)
      if (!imported || !relevant.has(imported)) continue
      const origin = await sources.originOf(imported, name)
      if (!origin) continue
      for (const id of origin.via) opened.add(id)
      // A bundler keeps the declared name, and makes one up only for a default export.
      const isShaken = local && name !== 'default' && origin.local && !code.includes(origin.local)
      if (isShaken && !isEntry && !code.includes(local)) continue
      add(origin.id, { importer, imported, names: name === '*' ? [] : [local ?? name] })
    }
  }
  return { needed, opened }
}

/** The imports that the module's code uses, and does not just export again. */
function usesIn({ program, imports, text, file }: ParsedModule): Use[] {
  const references = freeReferences(program, (name) => imports.has(name))
    .filter(({ parents }) => !parents[0]?.type.startsWith('Export'))
    .map(({ node, parents }) => ({ local: node.name, member: keyOf(parents[0] as Node) }))
  // A component in JSX is no plain identifier.
  const components = [...imports.keys()]
    .filter((local) => file.endsWith('x') && text.includes(`<${local}`))
    .map((local) => ({ local, member: undefined }))
  return [...references, ...components].flatMap(({ local, member }) => {
    const { from, name } = imports.get(local) as Use
    return name === '*' && member ? { from, name: member, local: member } : { from, name, local }
  })
}

/** The runtime uses all that the entry exports. */
function exportsOf({ exports, imports, stars }: ParsedModule): Use[] {
  return [
    ...[...exports.values()].flatMap(
      ({ node, imported }) => imported ?? imports.get(nameOf(node)) ?? [],
    ),
    ...stars.map(({ from }) => ({ from, name: '*' })),
  ]
}

function bareImportsOf({ program }: ParsedModule): Use[] {
  return program.body.flatMap((node) =>
    node.type === 'ImportDeclaration' && !node.specifiers.length
      ? { from: node.source.value, name: '*' }
      : [],
  )
}
