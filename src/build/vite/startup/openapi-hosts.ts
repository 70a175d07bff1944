import type { Node } from 'oxc-parser'
import { formatPlace, type Place, type Report } from '../../compiler/diagnostics.js'
import {
  isFunction,
  nameOf,
  type ParsedModule,
  unwrap,
} from '../../compiler/module/parsed-module.js'
import { ancestorsIn, keyOf, nodesIn } from '../../compiler/module/references.js'
import { packageOf } from '../owners.js'
import { type Graph, reach } from './graph.js'
import { type LazyCall, loadsOf } from './lazy-calls.js'
import { showSome } from './names.js'
import type { Sources } from './sources.js'

const MAKES_DOCUMENT = /\b(doc|doc31|getOpenAPIDocument|getOpenAPI31Document)\b/

/** A call that makes an OpenAPI document. */
interface Document {
  place: Place
  /** Whether its module also makes the app, and is not handed one. */
  isOfOwnApp: boolean
  /** The modules that are imported for it. */
  loaded: string[]
}

/** Warns of each document of `@hono/zod-openapi` that is made without some lazy sub-apps. */
export async function checkDocuments(
  calls: LazyCall[],
  graph: Graph,
  sources: Sources,
  report: Report,
): Promise<void> {
  const usesOpenApi = (id: string): boolean => sources.text(id).includes('@hono/zod-openapi')
  if (!calls.length || ![...graph.context.getModuleIds()].some(usesOpenApi)) return
  const documents = await findDocuments(graph, sources)
  const loaded = new Set(documents.flatMap((each) => each.loaded))

  const lost = new Map<Document, string[]>()
  for (const { id: file, place, host, prefix, loads } of calls) {
    const homes = loads.map(({ id }) => id)
    const hostClass = host && classOf(host, sources.parse(file) as ParsedModule)
    if (hostClass === 'Hono' || homes.some((id) => loaded.has(id))) continue
    if (![...reach(graph.context, homes)].some(usesOpenApi)) continue
    // An app that is handed around, as to a `describe(app)` at start-up, may be this host.
    const document =
      documents.find((each) => reach(graph.context, [each.place.file]).has(file)) ??
      documents.find(
        (each) => !(each.isOfOwnApp && hostClass) && graph.atStart.has(each.place.file),
      )
    if (document) lost.set(document, [...(lost.get(document) ?? []), prefix ?? formatPlace(place)])
  }
  for (const [{ place }, mounts] of lost) {
    report.warn(
      place,
      `This OpenAPI document lacks the routes that lazy() mounts at ${showSome(mounts)}, since OpenAPIHono copies definitions only from a sub-app that has loaded.`,
      'Make the document in a handler that imports the sub-apps. See node_modules/trieway/docs/reference/lazy.md#openapihono',
    )
  }
}

async function findDocuments(graph: Graph, sources: Sources): Promise<Document[]> {
  const documents: Document[] = []
  for (const id of [...graph.uploaded.keys()].sort()) {
    const parsed = !packageOf(id) && MAKES_DOCUMENT.test(sources.text(id)) && sources.parse(id)
    if (!parsed) continue
    for (const node of nodesIn(parsed.program)) {
      if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') continue
      const method = keyOf(node.callee) ?? ''
      // Other libraries have a `doc()` too, which takes no settings after the path.
      if (!MAKES_DOCUMENT.test(method) || (method === 'doc' && node.arguments.length < 2)) continue
      const around = ancestorsIn(parsed.program, node).find(isFunction)
      const waits = around && nodesIn(around).some(({ type }) => type === 'AwaitExpression')
      const isOnDemand = waits && method.startsWith('get')
      const loads = isOnDemand ? await loadsOf(around, parsed, sources) : []
      // It waits for something that cannot be read here, which may well be the sub-apps.
      if (isOnDemand && !loads.length) continue
      documents.push({
        place: parsed.placeOf(node.callee.property),
        isOfOwnApp: classOf(node.callee.object, parsed) !== undefined,
        loaded: loads.map((origin) => origin.id),
      })
    }
  }
  return documents
}

/** The class of an app, where the module makes it with `new`. */
function classOf(app: Node, parsed: ParsedModule): string | undefined {
  const node = unwrap(app)
  if (node.type === 'NewExpression') return parsed.imports.get(nameOf(node.callee))?.name
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
    return classOf(node.callee.object, parsed)
  }
  if (node.type !== 'Identifier') return undefined
  const value = nodesIn(parsed.program)
    .filter((each) => each.type === 'VariableDeclarator')
    .findLast(({ id, end }) => nameOf(id) === node.name && end <= node.start)?.init
  return value ? classOf(value, parsed) : undefined
}
