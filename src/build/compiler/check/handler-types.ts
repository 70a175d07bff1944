// TypeScript cannot see a file's name, so the handlers below [id] state the type of their args. It
// cannot check that statement either, so the build does.
import { parsePattern } from '../../../routing/pattern/parse.js'
import type { Route } from '../../../routing/table/route.js'
import { describeRoute } from '../../../routing/table/route-list.js'
import { type Capture, capturesOf } from '../../../routing/table/segments.js'
import type { Report } from '../diagnostics.js'
import type { HandlerArgs } from '../module/handler-args.js'
import type { RoutesFolder } from '../read/routes-folder.js'

export function checkHandlerTypes({ list, scanned, types }: RoutesFolder, report: Report): void {
  const rows = new Map(
    [...scanned.values()].flatMap((module) => module.rows).map((row) => [row.place, row]),
  )
  const typeOf = ({ type = '' }: Capture): string => {
    if (types?.names.includes(type)) return `Types['${type}']`
    return type === 'Int' || type === 'Num' ? 'number' : 'string'
  }

  for (const route of list.routes) {
    const { place } = route.data
    const { handlerArgs: args, statedPattern } = rows.get(place) ?? {}
    const isTyped = /\.m?tsx?$/.test(place.file)
    if (!args || !isTyped || statedPattern !== undefined || route.fileIndex !== undefined) continue
    const captures = capturesOf(route.variants[0]?.segments ?? [])
    const problem = args.stated
      ? misstated(args.stated, route, captures, typeOf)
      : unstated(args, route)
    if (!problem) continue

    const members = captures
      .filter(({ name }) => args.used.includes(name))
      .map((capture) => {
        const { name } = capture
        const isSure = route.variants.every(({ segments }) =>
          capturesOf(segments).includes(capture),
        )
        return `${/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : `'${name}'`}${isSure ? '' : '?'}: ${typeOf(capture)}`
      })
      .join('; ')
    const names = captures.map(({ name }) => name)
    const hint =
      args.used.length && args.used.every((name) => names.includes(name))
        ? `Write (c, ${args.written}: { ${members} }) => { ... }${members.includes('Types[') ? `, with Types from 'trieway'` : ''}.`
        : `Its args are ${names.join(', ') || 'empty'}. Correct the handler, or the file's name.`
    report.warn(place, problem, hint)
  }
}

function unstated({ used }: HandlerArgs, { mount }: Route<unknown>): string | undefined {
  const parts = mount ? parsePattern(mount).flatMap((segment) => segment.parts) : []
  const name = used.find((each) =>
    parts.some((part) => typeof part !== 'string' && part.name === each),
  )
  return (
    name &&
    `${name} comes from a file's name, which TypeScript cannot see, so this handler fails the type check.`
  )
}

function misstated(
  stated: Map<string, string>,
  route: Route<unknown>,
  captures: Capture[],
  typeOf: (capture: Capture) => string,
): string | undefined {
  for (const [name, written] of stated) {
    const capture = captures.find((each) => each.name === name)
    if (!capture)
      return `The handler's type has ${name}, but ${describeRoute(route)} has no such placeholder.`
    const types = [written, typeOf(capture)]
    if (types.includes('string') && types.includes('number')) {
      return `The handler takes ${name} for a ${written}, but ${describeRoute(route)} gives a ${types[1]}.`
    }
  }
  return undefined
}
