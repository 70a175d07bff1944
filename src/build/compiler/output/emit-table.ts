import { FORMAT_VERSION, type PackedTable } from '../../../routing/format/packed-table.js'
import { simpleHonoPath } from '../../../routing/match/describe.js'
import { isBare } from '../../../routing/match/variant.js'
import { honoPathOf } from '../../../routing/table/hono-path.js'
import { packTable } from '../../../routing/table/pack.js'
import { packVariant } from '../../../routing/table/pack-variant.js'
import type { Variant } from '../../../routing/table/route.js'
import { RouteList } from '../../../routing/table/route-list.js'
import { capturesOf } from '../../../routing/table/segments.js'
import { fingerprint } from '../../../runtime/declare/fingerprint.js'
import { type PackedTarget, stemOf } from '../../../runtime/load/compiled.js'
import type { Renames } from '../../../runtime/load/table.js'
import { folderRoute } from '../read/middleware.js'
import type { PluginModule } from '../read/plugins.js'
import type { RouteData, RoutesFolder } from '../read/routes-folder.js'
import { HEADER, lines, pathFrom, quote, specifierOf } from './code.js'

/** The text of `_compiled.js`. */
export function emitTable(folder: RoutesFolder): string {
  const { root, list, types, plugins, middleware } = folder
  const modules = new Map(middleware.map(({ file }, i) => [file, i]))
  const moduleIndex = (file: string): number => {
    if (!modules.has(file)) modules.set(file, modules.size)
    return modules.get(file) as number
  }
  const packed = packTable(list, (variant) => targetOf(folder, variant, moduleIndex))

  const inUse = new Set(
    [...list.routes, ...middleware.flatMap(({ path }) => path ?? [])]
      .flatMap(({ variants }) => capturesOf(variants[0]?.segments ?? []))
      .map(({ type }) => type),
  )
  const typeNames = types?.names.filter((name) => inUse.has(name)) ?? []
  const features = featuresOf(folder)
  const from = (file: string): string => quote(specifierOf(root, file))
  const cases = [...modules].map(([file, index]) => {
    const items = [
      quote(pathFrom(root, file)),
      `() => import(${from(file)})`,
      ...expectationsOf(folder, file, index),
    ]
    return `      case ${index}: return [${items.join(', ')}]`
  })

  return lines(
    HEADER,
    ...(features.length ? [`import { ${features.join(', ')} } from 'trieway/runtime'`] : []),
    ...(types
      ? typeNames.map((name, i) => `import { ${name} as type${i} } from ${from(types.file)}`)
      : []),
    ...plugins.map(
      ({ file, isDefault }, i) => `import ${isDefault ? '' : '* as '}plugin${i} from ${from(file)}`,
    ),
    '',
    `const types = {${typeNames.map((name, i) => `[${quote(name)}]: type${i}`).join(', ')}}`,
    '',
    'export default {',
    `  format: ${FORMAT_VERSION},`,
    `  hasPrivate: ${list.routes.some(({ data }) => (data.access ?? 'public') !== 'public')},`,
    '  types,',
    `  plugins: [${plugins.map(emitPlugin).join(', ')}],`,
    // One function, which the engine compiles on first use, instead of a closure for each module.
    '  module(index) {',
    '    switch (index) {',
    cases.join('\n'),
    '    }',
    '  },',
    '  features: {',
    ...features.flatMap((name) => (name === 'folders' ? emitFolders(folder) : `    ${name},`)),
    '  },',
    ...emitPacked(packed, '  '),
    '}',
  )
}

function emitPlugin({ name, required = [] }: PluginModule, index: number): string {
  return `[${quote(name)}, plugin${index}, [${required.map(quote).join(', ')}]]`
}

function targetOf(
  { root, covers }: RoutesFolder,
  variant: Variant<RouteData>,
  moduleIndex: (file: string) => number,
): PackedTarget {
  const { route } = variant
  const { place, access, target, row, page } = route.data
  const folders = (covers.get(variant) ?? []).map(({ middleware, renames }): [number, Renames?] =>
    renames === undefined
      ? [moduleIndex(middleware.file)]
      : [moduleIndex(middleware.file), renames],
  )
  const path = honoPathOf(route)
  const module = moduleIndex(target.file)
  // A row loads its module even if it needs nothing from there, in case it has gained a guard since
  // the build.
  const isElsewhere = row.index !== undefined && place.file !== target.file
  const record: PackedTarget = [
    target.handler,
    module,
    row.index ?? null,
    access ?? null,
    folders.length ? folders : null,
    isElsewhere ? moduleIndex(place.file) : null,
    target.controller === stemOf(pathFrom(root, target.file)) ? null : target.controller,
    page ?? null,
    path === simpleHonoPath(route.pattern) ? null : path,
    row.required?.length ? row.required : null,
  ]
  while (record.at(-1) === null) record.pop()
  return record
}

/** What the build has read in a module, for the Worker to hold against the module that it loads. */
function expectationsOf(
  { scanned, middleware, moduleAccess }: RoutesFolder,
  file: string,
  index: number,
): (string | number)[] {
  const own = middleware[index]
  const hash = own ? fingerprint([]) : scanned.get(file)?.fingerprint
  const stated = own ? own.stated : moduleAccess.get(file)
  return hash === undefined ? [] : stated ? [hash, quote(stated.access)] : [hash]
}

/** The parts of `trieway/runtime` that the table needs. */
function featuresOf({ list, middleware, scanned }: RoutesFolder): string[] {
  const rows = [...scanned.values()].flatMap((module) => module.rows)
  const isUsed = (...names: string[]): boolean =>
    rows.some((row) => row.hasUnreadOptions || row.options?.some((name) => names.includes(name)))
  const text = isUsed('query', 'form', 'header', 'cookie')
  const needs = {
    constraints: !list.routes.every(({ variants }) =>
      variants.every((each) => isBare(packVariant(each, 0).record)),
    ),
    folders: middleware.length > 0,
    responses: isUsed('responses') || middleware.some((each) => each.hasResponses),
    schemas: text || isUsed('json'),
    text,
  }
  return Object.entries(needs).flatMap(([name, isNeeded]) => (isNeeded ? name : []))
}

function emitFolders({ middleware, typeNames }: RoutesFolder): string[] {
  const paths = new RouteList<number>()
  const rows = middleware.map(({ path, directory, group, stated, hasErrorHook }, i) => {
    // A group itself holds its own routes, and no path. Two folders may hold the same paths.
    for (const pattern of group === directory
      ? []
      : [path?.pattern ?? '/', `${path?.pattern ?? ''}/*`]) {
      paths.routes.push(folderRoute(pattern, typeNames, i))
    }
    const names = capturesOf(path?.variants[0]?.segments ?? []).map(({ name }) => quote(name))
    return `      [${quote(path ? honoPathOf(path) : '')}, ${stated ? quote(stated.access) : 0}, ${hasErrorHook}, [${names.join(', ')}]${group ? ', true' : ''}],`
  })
  const packed = packTable(paths, ({ route }) => route.data)
  return [
    '    folders: folders([',
    rows.join('\n'),
    '    ], {',
    ...emitPacked(packed, '      '),
    '    }, types),',
  ]
}

function emitPacked({ methods, width, trie, records }: PackedTable, indent: string): string[] {
  return [
    `methods: [${methods.map(quote).join(', ')}],`,
    `width: ${width},`,
    `trie: ${quote(trie)},`,
    `records: ${quote(records)},`,
  ].map((line) => indent + line)
}
