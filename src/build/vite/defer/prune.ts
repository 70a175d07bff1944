import { basename } from 'node:path'
import type { Rollup } from 'vite'

/**
 * Removes the files that only these entries need, unless other code still asks for one. That leaves
 * out each checkpoint, and each late import whose every use has been tree-shaken.
 */
export function pruneEntries(bundle: Rollup.OutputBundle, emitted: ReadonlySet<string>): void {
  const reach = (names: Iterable<string>): Set<string> => {
    const found = new Set(names)
    for (const name of found) {
      const chunk = bundle[name]
      if (chunk?.type !== 'chunk') continue
      const required = [...emitted].filter((each) => chunk.code.includes(basename(each)))
      for (const each of [...chunk.imports, ...chunk.dynamicImports, ...required]) found.add(each)
    }
    return found
  }
  const otherEntries = Object.values(bundle)
    .filter((file) => file.type === 'chunk' && file.isEntry && !emitted.has(file.fileName))
    .map(({ fileName }) => fileName)
  const needed = reach(otherEntries)
  for (const name of reach(emitted)) {
    if (needed.has(name)) continue
    delete bundle[name]
    delete bundle[`${name}.map`]
  }
}
