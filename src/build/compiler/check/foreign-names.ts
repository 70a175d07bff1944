import { basename, dirname, extname, join, relative, sep } from 'node:path'
import { shownPath, startOf } from '../diagnostics.js'
import { moduleStem } from '../read/scan.js'
import { declarerFor } from './export-names.js'
import type { Project } from './project.js'

interface Respelling {
  /** Whose convention it is. */
  origin: string
  name: string
  /** What else has to change in the module. */
  also?: string
}

/** Files that stand for their folder elsewhere, as `index` does here. */
const INDEXES = new Map([
  ['+server', 'SvelteKit'],
  ['+page', 'SvelteKit'],
  ['+page.server', 'SvelteKit'],
  ['route', 'Next'],
  ['page', 'Next'],
  ['_index', 'Remix'],
])
const METHOD_SUFFIX = /^(.+)\.(get|head|post|put|patch|delete|options)$/

/** Warns of names that mean something to another framework, and are plain text or hidden here. */
export function checkForeignNames({ folder, modules, report }: Project, files: string[]): void {
  const { root, scanned, dependencies } = folder
  const tables = new Set(folder.list.routes.map(({ data }) => data.place.file))
  const explained = report.files()
  for (const file of files) {
    const stem = moduleStem(basename(file))
    const isHiddenIndex = stem === '_index' && !explained.has(file)
    if (!scanned.has(file) && !tables.has(file) && !isHiddenIndex) continue
    const folders = relative(root, dirname(file)).split(sep).filter(Boolean)
    const names = stem ? [...folders, stem] : folders
    const changes = names.map((name, i) => respell(name, i === folders.length))
    const first = changes.find(Boolean)
    if (!first) continue
    const isRoute = tables.has(file) || !!scanned.get(file)?.declaring.size
    if (!isRoute && (dependencies.has(file) || modules.importersOf(file, file).length)) continue
    // Where a route is declared, /page is as likely to be meant.
    const written = names[changes.indexOf(first)]
    if (written === 'page' && isRoute) continue

    const respelt = names.map((name, i) => changes[i]?.name ?? name)
    const path = stem
      ? join(root, ...respelt) + extname(file)
      : join(root, ...respelt, basename(file))
    const effect = isHiddenIndex ? 'hides the file' : 'is plain text in the URL'
    const also = changes.at(-1)?.also ?? ''
    const keep =
      isRoute && stem
        ? ` To keep the URL, declare it in a pattern of an index${extname(file)} above.`
        : ''
    report.warn(
      startOf(file),
      `The name ${written} has a meaning in ${first.origin}, but here it ${effect}.`,
      `Move the file to ${shownPath(path)}${also}.${keep}`,
    )
  }
}

function respell(name: string, isFile: boolean): Respelling | undefined {
  const index = isFile ? INDEXES.get(name) : undefined
  if (index) return { origin: index, name: 'index' }
  const [, bare, method] = (isFile && METHOD_SUFFIX.exec(name)) || []
  if (bare && method) {
    const also = `, and declare its route with ${declarerFor(method)}()`
    return { origin: 'Nuxt', name: respell(bare, false)?.name ?? bare, also }
  }
  if (name === '$') return { origin: 'Remix', name: '[...rest]' }
  if (/(^|\.)\(?\$[A-Za-z_]\w*\)?(\.|$)|\._index$/.test(name)) {
    // These are OData's, and no placeholders.
    if (/^\$(count|ref|value|metadata|batch)$/.test(name)) return undefined
    const path = name
      .replace(/\.(?=\(?\$|_index$)|(?<=\$\w+\)?)\.(?!(json|xml|txt|csv)$)/g, '/')
      .replace(/\(\$(\w+)\)/g, '[[$1]]')
      .replace(/\$(\w+)/g, '[$1]')
      .replace(/_index$/, 'index')
    return { origin: 'Remix', name: path }
  }
  const [, colon, braced = colon] = /^:(\w+)$|^\{(\w+)\}$/.exec(name) ?? []
  return braced ? { origin: 'a pattern', name: `[${braced}]` } : undefined
}
