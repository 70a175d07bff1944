import {
  formatPlace,
  type Place,
  type Report,
  shownPath,
  startOf,
} from '../../compiler/diagnostics.js'
import { Manifests, manifestFileOf, packageOf } from '../owners.js'
import { type Graph, reach } from './graph.js'
import type { LazyCall } from './lazy-calls.js'
import { showChain, showSome } from './names.js'
import { findNeeds, type Need, type Needs } from './needs.js'
import type { Origin, Sources } from './sources.js'

/** A lazy sub-app that start-up loads. */
interface Early {
  call: LazyCall
  origin: Origin
}

/** The import that brings sub-apps in. Without `names`, nothing uses what it brings. */
interface Cause extends Omit<Need, 'names'> {
  names?: string[]
  subApps: Early[]
}

/** Warns once for each cause that puts lazy sub-apps in start-up. */
export async function checkEarlyLoads(
  calls: LazyCall[],
  graph: Graph,
  sources: Sources,
  report: Report,
): Promise<void> {
  // A loader may import helpers too. If any of its imports waits, that one may be the sub-app.
  const early = calls
    .filter(({ loads }) => loads.length && loads.every(({ id }) => graph.atStart.has(id)))
    .map((call) => ({ call, origin: call.loads[0] as Origin }))
  if (!early.length) return
  const imported = reach(graph.context, [graph.entry])
  const homes = early.map(({ origin }) => origin.id)
  const needs = await findNeeds(homes, graph, sources)

  const causes = new Map<string, Cause>()
  for (const subApp of early.filter(({ origin }) => imported.has(origin.id))) {
    const cause = causeOf(subApp.origin.id, homes, needs, graph)
    const key = cause.names ? `${cause.importer}\0${cause.imported}` : cause.importer
    if (!causes.has(key)) causes.set(key, { ...cause, subApps: [] })
    causes.get(key)?.subApps.push(subApp)
  }
  for (const cause of causes.values()) {
    const chain = showChain([...graph.chainTo(cause.importer), cause.imported])
    const what = cause.names || cause.subApps.length === 1 ? 'This import' : 'This module'
    report.warn(
      await placeOfImport(cause.importer, cause.imported, sources),
      `${what} loads ${describe(cause.subApps)} at start-up, through ${chain}.`,
      cause.names ? remedyForUse(cause, sources) : await remedyForBarrel(cause, graph, sources),
    )
  }

  const inlined = early.filter(({ origin }) => !imported.has(origin.id))
  if (!inlined[0] || hasInlinedRoutes(graph)) return
  report.warn(
    inlined[0].call.place,
    `The bundler put ${describe(inlined)} in the files that are compiled at start-up.`,
    "Remove inlineDynamicImports, codeSplitting or manualChunks from Vite's output options.",
  )
}

/** The routes plugin warns of that, and the cause is the same. */
function hasInlinedRoutes({ context, atStart }: Graph): boolean {
  return [...atStart.keys()]
    .filter((id) => id.endsWith('/_compiled.js'))
    .flatMap((id) => context.getModuleInfo(id)?.dynamicallyImportedIds ?? [])
    .some((id) => atStart.has(id) && !context.getModuleInfo(id)?.importers.length)
}

function causeOf(
  id: string,
  homes: string[],
  { needed, opened }: Needs,
  graph: Graph,
): Omit<Cause, 'subApps'> {
  let cause = needed.get(id)
  // Where one sub-app imports another, the cause is what brings the first one in.
  for (let at = cause?.importer; at; at = needed.get(at)?.importer) {
    if (homes.includes(at)) cause = needed.get(at) ?? cause
  }
  if (cause) return cause
  const chain = graph.chainTo(id)
  const last = chain.slice(0, -1).findLastIndex((each) => opened.has(each))
  return { importer: chain[last] ?? graph.entry, imported: chain[last + 1] ?? id }
}

function describe(subApps: Early[]): string {
  const names = subApps.map(({ call, origin }) =>
    call.prefix && call.prefix !== '/' ? call.prefix : shownPath(origin.id),
  )
  const what = names.length > 1 ? `${names.length} lazy sub-apps` : 'a lazy sub-app'
  return `${what} (${showSome(names)})`
}

function remedyForUse({ names = [], subApps }: Cause, sources: Sources): string {
  if (!names.length) return 'Remove it, or move what has to run at start-up to a module of its own.'
  const home = shownPath(sources.writtenFileOf((subApps[0] as Early).origin))
  return `Start-up uses ${showSome(names)} from it. Move what it needs out of ${home} to a module of its own, and reach a sub-app only by import() in its loader.`
}

async function remedyForBarrel(
  { importer: barrel, subApps }: Cause,
  graph: Graph,
  sources: Sources,
): Promise<string> {
  const steps: string[] = []
  const manifests = new Manifests()
  const kept = subApps
    .map(({ origin }) => origin.id)
    .filter((id) => manifests.mayHaveSideEffects(id))
  if (kept.length) {
    const files = kept.map((id) => shownPath(manifestFileOf(id) ?? 'package.json'))
    const how = kept.some(packageOf) ? " (in the package's source, or with a patch)" : ''
    steps.push(
      `Set "sideEffects": false in ${showSome(files)}${how}, if no module there has to run just for being imported.`,
    )
  }
  // A barrel that stays at start-up keeps all that an import() of it asks for.
  const through = subApps.find(({ origin }) => origin.via.includes(barrel))
  if (through) {
    const { call, origin } = through
    const own = sources.writtenFileOf(origin)
    const entries = own === origin.id ? '' : ' The prebuilt library needs an entry point for each.'
    steps.push(
      `${steps.length ? 'Also have' : 'Have'} each loader import its sub-app's own module, such as ${shownPath(own)} at ${formatPlace(call.place)}.${entries}`,
    )
  }
  const user = graph.chainTo(barrel).at(-2)
  const other = user
    ? `have ${formatPlace(await placeOfImport(user, barrel, sources))} take what it needs from a module that imports no sub-app.`
    : 'remove the import.'
  return [...steps, steps.length ? `Or ${other}` : `To keep it out, ${other}`].join(' ')
}

async function placeOfImport(importer: string, id: string, sources: Sources): Promise<Place> {
  const parsed = sources.parse(importer)
  for (const node of parsed?.program.body ?? []) {
    if (!parsed || !('source' in node) || !node.source) continue
    if ((node.type === 'ImportDeclaration' ? node.importKind : node.exportKind) === 'type') continue
    if ((await sources.resolve(node.source.value, importer)) === id) return parsed.placeOf(node)
  }
  return startOf(importer)
}
