import {
  type App,
  eagerEntry,
  exchangeWith,
  handSplitEntry,
  indexesOf,
  routeModules,
  subApps,
} from '../modular-app.ts'
import { uploadFromInit, uploadFromWrangler } from '../project.ts'
import type { Column } from '../results.ts'
import { type Code, ladenWith, type Subject, timeColdStarts, timeFirstUses } from './isolates.ts'

export const FLOOR = 'The floor: Hono with that one module'
const LADEN_FLOOR = "The floor, with Trieway's files unused in its upload"

/** A Hono app of one module, built as a project from `init` is. */
export function buildFloor(app: App, index: number): Code {
  return uploadFromInit({ ...subApps({ ...app, size: index + 1 }), ...eagerEntry([index]) })
}

/** The app as each contender would upload it. */
export function buildContenders(app: App): Map<string, Code> {
  const indexes = indexesOf(app)
  return new Map([
    ['Trieway', uploadFromInit(routeModules(app))],
    ['Hono, everything imported', uploadFromWrangler({ ...subApps(app), ...eagerEntry(indexes) })],
    ['Hono, split by hand', uploadFromInit({ ...subApps(app), ...handSplitEntry(indexes) })],
  ])
}

/** The subjects that send a request to each of these modules. */
export function subjectsOf(uploads: Map<string, Code>, indexes: number[]): Map<string, Subject> {
  const exchanges = indexes.map(exchangeWith)
  return new Map([...uploads].map(([name, code]) => [name, { code, exchanges }]))
}

/** Cold starts whose first request is for the given module. */
export function measureModularColdStart(
  app: App,
  contenders: Map<string, Code>,
  index: number,
  rounds: number,
): Promise<Column> {
  const floor = buildFloor(app, index)
  const laden = ladenWith(floor, contenders.get('Trieway') as Code)
  const uploads = new Map([...contenders, [FLOOR, floor], [LADEN_FLOOR, laden]])
  return timeColdStarts(subjectsOf(uploads, [index]), rounds)
}

/** The first use of a further module with schemas, once the library has been loaded. */
export function measureFirstUse(contenders: Map<string, Code>, rounds: number): Promise<Column> {
  return timeFirstUses(subjectsOf(contenders, [0, 2, 4, 6, 8]), rounds)
}
