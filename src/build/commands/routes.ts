import { CONSTRAINED, PLAIN, type Rank } from '../../routing/table/rank.js'
import { buildTrie, type Entry, type TrieNode, tailStart } from '../../routing/table/trie.js'
import { compile } from '../compiler/build.js'
import { warnOfDoubts } from '../compiler/check/app-doubts.js'
import { printable, Report } from '../compiler/diagnostics.js'
import type { AppSettings } from '../compiler/read/app-settings.js'
import type { RouteData } from '../compiler/read/routes-folder.js'
import { formatColumns, printDiagnostics, UsageError } from './output.js'
import { summarise, toCells } from './route-summary.js'

export interface RoutesFlags {
  tree?: boolean
  json?: boolean
}

interface Branch {
  text: string
  branches: Branch[]
}

export function runRoutes(dir: string, { tree, json }: RoutesFlags): number {
  if (tree && json) throw new UsageError('Use either --tree or --json.')
  const compilation = compile(dir)
  const { folder, app, warnings } = compilation
  const report = new Report()
  const hint = 'To have it shown, write access out in the call, or state it in a _middleware.ts.'
  warnOfDoubts(compilation, ['access'], () => hint, report)
  printDiagnostics([...warnings, ...report.finish()])
  if (tree) {
    const { branches } = toBranch('', buildTrie(folder.list.rankedVariants()), app)
    console.log(branches.flatMap((branch) => draw(branch, '', '')).join('\n'))
    return 0
  }
  const summaries = folder.list.rankedRoutes().map((route) => summarise(route, app))
  const heading = ['METHOD', 'PATTERN', 'ACCESS', 'HANDLER', 'SOURCE']
  console.log(
    json ? JSON.stringify(summaries, null, 2) : formatColumns([heading, ...summaries.map(toCells)]),
  )
  return 0
}

/** A node's branches stand in the order in which the matcher tries them. */
function toBranch(text: string, node: TrieNode<RouteData>, app: AppSettings): Branch {
  const leaf = ({ method, variant }: Entry<RouteData>): Branch => {
    const { pattern, access, controller, handler } = summarise(variant.route, app)
    const tail = variant.segments
      .slice(tailStart(variant))
      .map(({ written }) => written)
      .join('/')
    const route = `${method || 'ANY'} ${pattern} => ${controller}#${handler}`
    return {
      text: `${tail && `${tail}  `}[${route}${access === 'public' ? '' : `, ${access}`}]`,
      branches: [],
    }
  }
  const branches = [
    ...node.ends.map(leaf),
    ...[...node.literals.values()].map((child) => toBranch(child.label, child, app)),
    ...node.segments.map(({ rank, node: child }) => toBranch(nameOf(rank), child, app)),
    ...node.tails.map(leaf),
  ]
  return { text, branches }
}

function nameOf({ kind }: Rank): string {
  return kind === PLAIN ? '{plain}' : kind === CONSTRAINED ? '{constrained}' : '{mixed}'
}

function draw({ text, branches }: Branch, joint: string, indent: string): string[] {
  const below = branches.flatMap((branch, i) =>
    i === branches.length - 1
      ? draw(branch, `${indent}└─ `, `${indent}   `)
      : draw(branch, `${indent}├─ `, `${indent}│  `),
  )
  return [joint + printable(text), ...below]
}
