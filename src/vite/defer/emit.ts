// The code of the virtual modules. Each export, `_0` and so on, is a function that gives the value
// of one imported name, which keeps the binding live.
import { posix } from 'node:path'
import MagicString from 'magic-string'
import type { Rollup } from 'vite'
import { lines, quote } from '../../compiler/output/code.js'
import type { Binding } from './late-imports.js'

export const PREFIX = '\0trieway:defer/'
export const LOADER = `${PREFIX}loader`
/** With an index, this names a module that has been resolved for a virtual one already. */
export const TARGET = 'trieway:defer/target/'
/** With the bundler's reference, this stands for a file's path. Vite would make a public URL of it. */
const CHUNK = 'trieway:defer/chunk/'

/** It asks for `node:module` on first use, so that a Worker that needs nothing late never loads it. */
export const LOADER_CODE: string = lines(
  'export function load(path, url, name, remedy) {',
  `  const require = globalThis.process.getBuiltinModule('node:module').createRequire(url)`,
  '  try {',
  '    return require(path)',
  '  } catch (cause) {',
  `    const lead = name + ' failed to load on its first use (' + cause + ').'`,
  `    throw new Error(lead + ' To load it at start-up, ' + remedy + '.', { cause })`,
  '  }',
  '}',
)

/** Imports the names. A binding with `members` is a namespace, of which only those are needed. */
export function accessorCode(bindings: Binding[]): string {
  return lines(
    ...bindings.flatMap(({ name, members }, i) => {
      const clause = name === '*' ? `* as name${i}` : `{ ${quote(name)} as name${i} }`
      const getters = members?.map(
        (key) => `get ${quote(key)}() { return name${i}[${quote(key)}] }`,
      )
      return [
        `import ${clause} from '${TARGET}0'`,
        ...(getters ? [`const view${i} = { __proto__: null, ${getters.join(', ')} }`] : []),
        `export const _${i} = () => ${getters ? 'view' : 'name'}${i}`,
      ]
    }),
  )
}

/** Has the same exports as the emitted chunk of accessors, and loads that on the first call. */
export function lateCode(count: number, chunk: string, name: string, remedy: string): string {
  return lines(
    `import { load } from ${quote(LOADER)}`,
    'let chunk',
    `const loaded = () => (chunk ??= load('${CHUNK}${chunk}', import.meta.url, ${quote(name)}, ${quote(remedy)}))`,
    ...Array.from({ length: count }, (_, i) => `export const _${i} = () => loaded()._${i}()`),
  )
}

export function checkpointCode(count: number): string {
  return lines(...Array.from({ length: count }, (_, i) => `import '${TARGET}${i}'`))
}

/** Puts in the path from this file to each one that it loads late. */
export function fillInPaths(
  code: string,
  file: string,
  fileOf: (chunk: string) => string,
): Rollup.SourceDescription | undefined {
  if (!code.includes(CHUNK)) return undefined
  const text = new MagicString(code)
  for (const found of code.matchAll(new RegExp(`(['"\`])${CHUNK}(.+?)\\1`, 'g'))) {
    const path = posix.relative(posix.dirname(file), fileOf(found[2] as string))
    text.update(found.index, found.index + found[0].length, quote(`./${path}`))
  }
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }).toString() }
}
