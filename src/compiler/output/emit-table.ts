import type { PackedTarget } from '../../dispatch/compiled.js'
import { FORMAT_VERSION } from '../../format/packed-table.js'
import { packTable } from '../../table/pack.js'
import type { Variant } from '../../table/route.js'
import { capturesOf } from '../../table/segments.js'
import type { RouteData, RoutesFolder } from '../read/routes-folder.js'
import { HEADER, lines, pathFrom, quote, specifierOf } from './code.js'

/** The text of `_compiled.js`. */
export function emitTable(
  folder: RoutesFolder,
  middlewareOf: (variant: Variant<RouteData>) => string[],
): string {
  const { root, list, types, plugins, scanned } = folder
  const modules = new Map<string, number>()
  const moduleIndex = (file: string): number => {
    if (!modules.has(file)) modules.set(file, modules.size)
    return modules.get(file) as number
  }

  const targetOf = (variant: Variant<RouteData>): PackedTarget => {
    const { place, access, target, declaration, page } = variant.route.data
    const middleware = middlewareOf(variant).map(moduleIndex)
    const record: PackedTarget = [
      target.controller,
      target.handler,
      moduleIndex(target.file),
      access ?? 0,
      middleware.length ? middleware : 0,
      declaration ? [moduleIndex(place.file), declaration.index] : 0,
    ]
    if (page) record.push(page)
    while (record.length > 3 && record.at(-1) === 0) record.pop()
    return record
  }
  const { width, methods, trie, records } = packTable(list, targetOf)

  const inUse = new Set(
    list.routes
      .flatMap(({ variants }) => capturesOf(variants[0]?.segments ?? []))
      .map(({ type }) => type),
  )
  const typeNames = types?.names.filter((name) => inUse.has(name)) ?? []
  const from = (file: string): string => quote(specifierOf(root, file))
  const cases = [...modules].map(([file, index]) => {
    const items = [
      quote(pathFrom(root, file)),
      `() => import(${from(file)})`,
      scanned.get(file)?.fingerprint,
    ]
    return `      case ${index}: return [${items.filter((item) => item !== undefined).join(', ')}]`
  })

  return lines(
    HEADER,
    ...(types
      ? typeNames.map((name, i) => `import { ${name} as type${i} } from ${from(types.file)}`)
      : []),
    ...plugins.map(
      ({ file, isDefault }, i) => `import ${isDefault ? '' : '* as '}plugin${i} from ${from(file)}`,
    ),
    '',
    'export default {',
    `  format: ${FORMAT_VERSION},`,
    `  hasPrivate: ${list.routes.some(({ data }) => data.access === 'private')},`,
    `  types: {${typeNames.map((name, i) => `[${quote(name)}]: type${i}`).join(', ')}},`,
    `  plugins: [${plugins.map(({ name }, i) => `[${quote(name)}, plugin${i}]`).join(', ')}],`,
    // One function, which the engine compiles on first use, instead of a closure for each module.
    '  module(index) {',
    '    switch (index) {',
    cases.join('\n'),
    '    }',
    '  },',
    `  methods: [${methods.map(quote).join(', ')}],`,
    `  width: ${width},`,
    `  trie: ${quote(trie)},`,
    `  records: ${quote(records)},`,
    '}',
  )
}
