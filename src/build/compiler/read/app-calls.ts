import { dirname, join, resolve } from 'node:path'
import type { CallExpression, Node } from 'oxc-parser'
import type { Place } from '../diagnostics.js'
import { triewayExport } from '../module/declarer.js'
import { loadsOf } from '../module/import-graph.js'
import type { Modules } from '../module/modules.js'
import { nameOf, type ParsedModule, unwrap } from '../module/parsed-module.js'
import { freeReferences } from '../module/references.js'

/** A call of `createApp` or `dispatcher`. */
export interface AppCall {
  parsed: ParsedModule
  call: CallExpression
  place: Place
  isEmbedded: boolean
  /** The modules that are as near to the entry as this one, or nearer. The entry is first. */
  searched: ParsedModule[]
}

const TABLE = /\/_compiled(\.js)?$/

/** The calls that serve a folder's table in the entry, or else in the nearest modules it imports. */
export function findAppCalls(entry: ParsedModule, root: string, modules: Modules): AppCall[] {
  const searched = new Set([entry])
  for (let level = [entry]; level.length; ) {
    const found = level.flatMap((parsed) => callsIn(parsed, root, modules))
    if (found.length) return found.map((each) => ({ ...each, searched: [...searched] }))
    level = level
      .flatMap((parsed) =>
        [...loadsOf(parsed).keys()]
          .filter((from) => from && !TABLE.test(from))
          .flatMap((from) => modules.follow(parsed, from) ?? []),
      )
      .filter((next) => !searched.has(next) && searched.add(next))
  }
  return []
}

function callsIn(
  parsed: ParsedModule,
  root: string,
  modules: Modules,
): Omit<AppCall, 'searched'>[] {
  const isTable = (node: Node | undefined): boolean => {
    const from = (node && parsed.imports.get(nameOf(unwrap(node)))?.from) ?? ''
    const table = join(root, '_compiled.js')
    if (from[0] === '.')
      return resolve(dirname(parsed.file), from.replace(/(\.js)?$/, '.js')) === table
    // Before the first build, an alias leads to no file.
    return TABLE.test(from) && (modules.follow(parsed, from)?.file ?? table) === table
  }
  const isTrieway = (name: string): boolean => parsed.imports.get(name)?.from === 'trieway'
  return freeReferences(parsed.program, isTrieway).flatMap(({ node, parents }) => {
    const call = parents.find((parent) => parent.type === 'CallExpression')
    const callee = call && triewayExport(parsed, call.callee)
    if (!call || callee?.id !== node || !/^(createApp|dispatcher)$/.test(callee.name)) return []
    const isEmbedded = callee.name === 'dispatcher'
    return isTable(call.arguments[0])
      ? { parsed, call, place: parsed.placeOf(call), isEmbedded }
      : []
  })
}
