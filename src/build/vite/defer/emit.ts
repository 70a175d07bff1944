// The code of the virtual modules. Each export, `_0` and so on, is a function that gives the value
// of one imported name, which keeps the binding live. All of it is hoisted, since in a circle of
// imports a function can be called before its module has run.
import { lines, quote } from '../../compiler/output/code.js'
import type { View } from './namespaces.js'

export const PREFIX = '\0trieway:defer/'
export const LOADER = `${PREFIX}loader`
/** With an index, this names a module that has been resolved for a virtual one already. */
export const TARGET = 'trieway:defer/target/'
/** With the bundler's reference, this stands for a file's path. Vite would make a public URL of it. */
export const CHUNK = 'trieway:defer/chunk/'

/** A Worker that needs nothing late never loads `node:module`, unless only an import can reach it. */
export function loaderCode(hasProcess: boolean): string {
  const module = hasProcess ? `globalThis.process.getBuiltinModule('node:module')` : 'nodeModule'
  return lines(
    hasProcess ? '' : `import * as nodeModule from 'node:module'`,
    'export function load(path, url, name, remedy) {',
    '  try {',
    `    return ${module}.createRequire(url)(path)`,
    '  } catch (cause) {',
    `    const lead = name + ' failed to load on its first use (' + cause + ').'`,
    `    throw new Error(lead + ' To load it at start-up, ' + remedy + '.', { cause })`,
    '  }',
    '}',
  )
}

/** Imports the names, and gives a view in place of each that has one. */
export function accessorCode(bindings: [name: string, view: View | undefined][]): string {
  return lines(
    ...bindings.flatMap(([name, view], i) => {
      const clause = name === '*' ? `* as name${i}` : `{ ${quote(name)} as name${i} }`
      const value = view ? `view${i} ??= ${viewCode(`name${i}`, view)}` : `name${i}`
      return [
        `import ${clause} from '${TARGET}0'`,
        ...(view ? [`var view${i}`] : []),
        `export function _${i}() { return ${value} }`,
      ]
    }),
  )
}

function viewCode(namespace: string, view: View): string {
  const members = [...view].map(([key, inner]) => {
    const member = `${namespace}[${quote(key)}]`
    return inner
      ? `[${quote(key)}]: ${viewCode(member, inner)}`
      : `get ${quote(key)}() { return ${member} }`
  })
  return `{ __proto__: null, ${members.join(', ')} }`
}

/** Has the same exports as the emitted chunk of accessors, and loads that on the first call. */
export function lateCode(count: number, chunk: string, name: string, remedy: string): string {
  const args = [`'${CHUNK}${chunk}'`, 'import.meta.url', quote(name), quote(remedy)]
  return lines(
    `import { load } from ${quote(LOADER)}`,
    'var chunk',
    `function loaded() { return chunk ??= load(${args.join(', ')}) }`,
    ...Array.from(
      { length: count },
      (_, i) => `export function _${i}() { return loaded()._${i}() }`,
    ),
  )
}

export function checkpointCode(count: number): string {
  return lines(...Array.from({ length: count }, (_, i) => `import '${TARGET}${i}'`))
}
