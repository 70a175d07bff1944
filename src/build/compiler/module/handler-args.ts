import type { Node } from 'oxc-parser'
import { isFunction, nameOf, type ParsedModule, unwrap } from './parsed-module.js'
import { keyOf } from './references.js'
import { parentsIn, usesOf } from './syntax-tree.js'

/** What a handler that is written in place does with its second parameter. */
export interface HandlerArgs {
  /** The parameter as it is written, without its type. */
  written: string
  /** The names that the handler reads from it. */
  used: string[]
  /** Absent without a type. For a type that is written out, the type of each name that it requires. */
  stated?: Map<string, string>
}

export function readHandlerArgs(parsed: ParsedModule, target: Node): HandlerArgs | undefined {
  const { text } = parsed
  const handler = unwrap(target)
  const param: Node | undefined =
    isFunction(handler) && 'params' in handler ? (handler.params as Node[])[1] : undefined
  if (param?.type !== 'ObjectPattern' && param?.type !== 'Identifier') return undefined
  // Whoever silences the type checker on this line knows of the mismatch.
  const lineStart = text.lastIndexOf('\n', param.start)
  const lineAbove = text.slice(text.lastIndexOf('\n', lineStart - 1) + 1, Math.max(lineStart, 0))
  if (/@ts-(expect-error|ignore)/.test(lineAbove)) return undefined
  const annotation = param.typeAnnotation as Node | null | undefined
  const written = text
    .slice(param.start, annotation?.start ?? param.end)
    .trim()
    .replace(/\s+/g, ' ')
  const lookups =
    param.type === 'ObjectPattern' ? param.properties : lookupsIn(parsed, handler, param.name)
  const used = [...new Set(lookups.flatMap((each) => keyOf(each) ?? []))]
  if (annotation?.type !== 'TSTypeAnnotation') return { written, used }

  const type = annotation.typeAnnotation
  const members = (type.type === 'TSTypeLiteral' ? type.members : []).flatMap(
    (each): [string, string][] => {
      const own =
        each.type === 'TSPropertySignature' && !each.optional && each.typeAnnotation?.typeAnnotation
      return own ? [[nameOf(each.key), text.slice(own.start, own.end)]] : []
    },
  )
  return { written, used, stated: new Map(members) }
}

/** Each `args.name` in a function's body, and each property of a pattern that `args` is given to. */
function lookupsIn(parsed: ParsedModule, handler: Node, name: string): Node[] {
  return usesOf(parsed, name, handler).flatMap((node): Node[] => {
    const parent = parentsIn(parsed).get(node)
    if (parent?.type === 'MemberExpression' && parent.object === node) return [parent]
    return parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern'
      ? parent.id.properties
      : []
  })
}
