import type { Node } from 'oxc-parser'
import { nameOf } from '../compiler/module/parsed-module.js'
import { keyOf } from '../compiler/module/references.js'
import { quote } from '../compiler/output/code.js'
import { SAW } from '../lazy/watch.js'
import { nodesIn, parseModule } from './lazy-calls.js'

export type Insertion = [at: number, text: string]

export function insert(code: string, insertions: Insertion[]): string {
  let from = 0
  const parts = insertions
    .toSorted(([a], [b]) => a - b)
    .map(([at, text]) => {
      const part = code.slice(from, at) + text
      from = at
      return part
    })
  return parts.join('') + code.slice(from)
}

/**
 * Makes a module report when it reads `import.meta.env` or `process.env`. A bundler puts the values
 * in place of some such reads, which would leave nothing to watch when the module runs.
 */
export function markEnvReads(file: string, code: string): string | undefined {
  const program = /\benv\b/.test(code) && parseModule(file, code)
  if (!program) return undefined
  const insertions: Insertion[] = []
  const nodes = nodesIn(program)
  for (const [node, parent] of nodes) {
    if (!isEnv(node)) continue
    const read = parent?.type === 'MemberExpression' && parent.object === node ? parent : node
    if (isWritten(read, nodes.get(read))) continue
    const text = quote(code.slice(read.start, read.end))
    insertions.push([read.start, `${SAW}(${text}, `], [read.end, ')'])
  }
  // Such an import holds the object itself, so its reads cannot be watched.
  if (program.body.some(importsProcessEnv)) {
    insertions.push([code.length, `\n;${SAW}('the env of node:process')`])
  }
  return insertions.length ? insert(code, insertions) : undefined
}

function isEnv(node: Node): boolean {
  if (node.type !== 'MemberExpression' || keyOf(node) !== 'env') return false
  const { object } = node
  return object.type === 'MetaProperty' || (keyOf(object) ?? nameOf(object)) === 'process'
}

function isWritten(node: Node, parent: Node | undefined): boolean {
  return parent?.type === 'AssignmentExpression'
    ? parent.left === node
    : parent?.type === 'UpdateExpression'
}

function importsProcessEnv(node: Node): boolean {
  if (node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') return false
  if (!/^(node:)?process$/.test(node.source?.value ?? '')) return false
  return node.specifiers.some((each) => {
    if (each.type === 'ImportSpecifier') return nameOf(each.imported) === 'env'
    return each.type === 'ExportSpecifier' && nameOf(each.local) === 'env'
  })
}
